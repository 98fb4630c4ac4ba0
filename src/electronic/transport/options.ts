import type { MatrixLike } from "../../linalg/sparse/convert.js";
import type { RectangularLike } from "../../linalg/sparse/rectangular.js";
import { typed } from "../../support/tables.js";
import type { OptionTable, CommonOptions, OptionsIn } from "../run/option-table.js";
import type { Energy } from "../run/options.js";
import { K_MESH_OPTIONS } from "../system/k-mesh.js";

/** The blocks of H, or of S, that make a lead. Its cells count from 0, away from the device. */
export interface LeadBlocks {
  /** Within one cell. */
  readonly cell: MatrixLike;
  /** ⟨cell m|H|cell m + 1⟩. */
  readonly hopping: MatrixLike;
  /** ⟨device|H|cell 0⟩, with a row for each site of the device. */
  readonly coupling: RectangularLike;
}

/** A lead as matrices. It needs `overlap` if the device has one. */
export interface LeadMatrices extends LeadBlocks {
  readonly overlap?: LeadBlocks;
}

/** Matrices, or a face of the system's crystal: "-x", or "+y:10..19" for some cells of one. */
export type Lead = LeadMatrices | string;

const [ENERGIES, CIRCUIT] = ["Energies", "Conductance"];

export const TRANSMISSION_OPTIONS = {
  leads: { kind: "data", holds: typed<readonly Lead[]>(), required: true, help: "The leads" },
  conservationLaws: {
    kind: "data",
    holds: typed<readonly (MatrixLike | null)[]>(),
    help: "For each lead null, or a matrix that it conserves. A small one repeats over the cell",
  },
  energies: {
    kind: "energy",
    holds: typed<ArrayLike<Energy>>(),
    repeats: true,
    flag: "energy",
    group: ENERGIES,
    help: "An energy, which is also the leads' Fermi level",
  },
  from: { kind: "energy", group: ENERGIES, help: "In place of a list: the first energy" },
  to: { kind: "energy", group: ENERGIES, help: "The last energy" },
  points: { kind: "count", group: ENERGIES, help: "The number of energies" },
  ...K_MESH_OPTIONS,
  ldos: { kind: "switch", flag: false, changesAnswer: false, help: "Return the density of states" },
  injected: { kind: "switch", flag: false, changesAnswer: false, help: "Return each lead's part" },
  currents: { kind: "switch", flag: false, changesAnswer: false, help: "Return bond currents" },
  temperature: {
    kind: "temperature",
    group: CIRCUIT,
    help: "Of the leads, as in 4K; needs H's unit [zero]",
  },
  kT: { kind: "energy", flag: "kt", group: CIRCUIT, help: "kT, in place of a temperature" },
  bias: {
    kind: "energy",
    holds: typed<Energy | ArrayLike<Energy>>(),
    repeats: true,
    group: CIRCUIT,
    help: "Added to the Fermi level: once for each lead, or once for ±half on two leads",
  },
  resistances: {
    kind: "text",
    holds: typed<readonly (string | readonly number[])[]>(),
    repeats: true,
    flag: "resistance",
    group: CIRCUIT,
    help: "i,j,k,l: (V_k − V_l)/I for a current from lead i to lead j",
  },
  tol: {
    kind: "number",
    default: 1e-5,
    group: CIRCUIT,
    help: "The relative error of integrals over energy",
  },
  spin: {
    kind: [1, 2],
    default: 1,
    group: CIRCUIT,
    help: "The spin degeneracy of conductances, lead currents and densities of states",
  },
} as const satisfies OptionTable;

/** Give `energies`, or `from`, `to` and `points`. */
export interface TransmissionOptions
  extends OptionsIn<typeof TRANSMISSION_OPTIONS>, CommonOptions {}

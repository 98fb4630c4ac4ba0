import type { NdArray } from "ndarray";
import type { MatrixLike } from "../../linalg/sparse/convert.js";
import type { RectangularLike } from "../../linalg/sparse/rectangular.js";
import type { BondCurrents } from "../currents.js";
import type { OptionTable } from "../run/option-table.js";
import type { Energy, RunControls, RunSummary } from "../run/options.js";
import type { BareMatrixOptions } from "../system/hamiltonian.js";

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

/** The part of a lead in which its conservation law has one eigenvalue. */
export interface ConservedBlock {
  readonly lead: number;
  /** Null for a lead with no law, which is one block. */
  readonly value: number | null;
}

/** Give `energies`, or `from`, `to` and `points`. */
export interface TransmissionOptions extends BareMatrixOptions, RunControls {
  readonly leads: readonly Lead[];
  /** For each lead null, or a Hermitian matrix that it conserves. A small one is repeated over the cell. */
  readonly conservationLaws?: readonly (MatrixLike | null)[];
  readonly energies?: ArrayLike<Energy>;
  readonly from?: Energy;
  readonly to?: Energy;
  readonly points?: number;
  /** Return the local density of states. */
  readonly ldos?: boolean;
  /** Return the part of it that each lead injects. */
  readonly injected?: boolean;
  /** Return the bond currents of the waves from each lead. */
  readonly currents?: boolean;
  /** The leads' temperature, with each energy as their Fermi level. By default, zero. */
  readonly temperature?: number | string;
  readonly kT?: Energy;
  /** What is added to each lead's Fermi level. One value V for two leads means V/2 and −V/2. */
  readonly bias?: Energy | ArrayLike<Energy>;
  /** Each is [i, j, k, l] or "i,j,k,l": (V_k − V_l)/I for a current from lead i to lead j. */
  readonly resistances?: readonly (string | readonly number[])[];
  /** The relative error of integrals over energy. */
  readonly tol?: number;
  /** Multiplies densities of states, conductances and lead currents, but not transmissions. */
  readonly spin?: 1 | 2;
}

/** An energy that has no sound answer of its own. */
export interface MarkedEnergy {
  /** Its place among the energies. */
  readonly index: number;
  readonly reason: "band edge" | "end state" | "bound state" | "not conserved";
  /** The lead with the band edge or the end state. */
  readonly lead: number | null;
  /** The results are for the energy plus this. Null if that did not help, and they are NaN. */
  readonly offset: number | null;
}

/** What `transmission` returns. Lists run over the energies first. */
export interface TransmissionResult extends RunSummary {
  readonly energies: Float64Array;
  /** [energy][lead]: the number of modes that come in. */
  readonly modes: number[][];
  /** [energy][a][b]: from lead b to lead a, and the reflection where a = b. */
  readonly transmission: number[][][];
  /** [energy][a][b]: I_a = Σ_b G_ab V_b, in e²/h, for currents into the device. */
  readonly conductance: number[][][];
  /** [energy][lead]: particles into the device under `bias`, in H's unit over h. */
  readonly leadCurrents?: number[][];
  /** [energy][each one asked for], in h/e². NaN where those leads are not connected. */
  readonly resistances?: number[][];
  /** With `conservationLaws`: the leads' blocks, lead by lead and by ascending eigenvalue. */
  readonly blocks?: ConservedBlock[];
  /** As `modes`, `transmission` and `conductance`, with those blocks in place of leads. */
  readonly blockModes?: number[][];
  readonly blockTransmission?: number[][][];
  readonly blockConductance?: number[][][];
  /** Shaped [energies, …lattice]. */
  readonly ldos?: NdArray<Float64Array>;
  /** Shaped [energies, leads, …lattice]. */
  readonly injected?: NdArray<Float64Array>;
  /** [energy][lead], with a unit of current coming in through each of that lead's modes. */
  readonly currents?: BondCurrents[][];
  readonly marked: MarkedEnergy[];
  /** The largest |Σ_a transmission[a][b] − modes[b]|. */
  readonly conservation: number;
  /** The estimated relative error of the integrals over energy; null if there are none. */
  readonly integrationError: number | null;
  readonly kT: number;
  readonly spin: 1 | 2;
}

const [ENERGIES, CIRCUIT] = ["Energies", "Conductance"];

export const TRANSMISSION_OPTIONS = {
  leads: { kind: "data", required: true, help: "The leads" },
  conservationLaws: { kind: "data", help: "For each lead, a matrix that it conserves" },
  energies: {
    kind: "energy",
    repeats: true,
    flag: "energy",
    group: ENERGIES,
    help: "An energy; may be repeated",
  },
  from: { kind: "energy", group: ENERGIES, help: "In place of a list: the first energy" },
  to: { kind: "energy", group: ENERGIES, help: "The last energy" },
  points: { kind: "count", group: ENERGIES, help: "The number of energies" },
  ldos: { kind: "switch", flag: false, changesAnswer: false, help: "Return the density of states" },
  injected: { kind: "switch", flag: false, changesAnswer: false, help: "Return each lead's part" },
  currents: { kind: "switch", flag: false, changesAnswer: false, help: "Return bond currents" },
  temperature: { kind: "temperature", group: CIRCUIT, help: "As in 4K; needs H's unit [zero]" },
  kT: { kind: "energy", flag: "kt", group: CIRCUIT, help: "kT, in place of a temperature" },
  bias: {
    kind: "energy",
    repeats: true,
    group: CIRCUIT,
    help: "Added to the Fermi level: once for each lead, or once for ±half on two leads",
  },
  resistances: {
    kind: "text",
    repeats: true,
    flag: "resistance",
    group: CIRCUIT,
    help: "i,j,k,l: (V_k − V_l)/I for a current from lead i to lead j; may be repeated",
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
    help: "The spin degeneracy of conductances and densities of states",
  },
} as const satisfies OptionTable<TransmissionOptions>;

import type { ResultIn } from "../../linalg/result-table.js";
import { typed } from "../../support/tables.js";
import type { BondCurrents } from "../currents.js";
import { RUN_FIELDS, SHARED } from "../run/result.js";

const ROWS = { list: { list: "number" } } as const;
const TABLES = { list: ROWS } as const;

const BLOCK = {
  lead: { kind: "whole", help: "Its lead, counting from 0" },
  value: { kind: "number", orNull: true, help: "Null for a lead with no law, which is one block" },
} as const;

/** The part of a lead in which its conservation law has one eigenvalue. */
export interface ConservedBlock extends ResultIn<typeof BLOCK> {}

const MARK = {
  index: { kind: "whole", help: "Its place among the energies" },
  reason: { kind: ["band edge", "end state", "bound state", "not conserved"], help: "The cause" },
  lead: { kind: "whole", orNull: true, help: "The lead with the band edge or the end state" },
  offset: {
    kind: "number",
    orNull: true,
    help: "The results are for the energy plus this. Null if that did not help, and they are NaN",
  },
} as const;

/** An energy that has no sound answer of its own. */
export interface MarkedEnergy extends ResultIn<typeof MARK> {}

export const TRANSMISSION_RESULT = {
  energies: SHARED.energies,
  modes: { kind: ROWS, help: "[energy][lead]: the number of modes that come in" },
  transmission: {
    kind: TABLES,
    help: "[energy][a][b]: from lead b to lead a, and the reflection where a = b",
  },
  conductance: {
    kind: TABLES,
    help: "[energy][a][b]: I_a = Σ_b G_ab V_b, in e²/h, for currents into the device",
  },
  leadCurrents: {
    kind: ROWS,
    asked: true,
    help: "[energy][lead]: particles into the device under `bias`, in H's unit over h",
  },
  resistances: {
    kind: ROWS,
    asked: true,
    help: "[energy][each one asked for], in h/e². NaN where those leads are not connected",
  },
  blocks: {
    kind: { list: { fields: BLOCK } },
    asked: true,
    help: "With conservation laws: the leads' blocks, lead by lead and by ascending eigenvalue",
  },
  blockModes: { kind: ROWS, asked: true, help: "As `modes`, with blocks in place of leads" },
  blockTransmission: { kind: TABLES, asked: true, help: "As `transmission`, between blocks" },
  blockConductance: { kind: TABLES, asked: true, help: "As `conductance`, between blocks" },
  ldos: { kind: "array", asked: true, help: "[energies, …lattice]; Mulliken's with an overlap" },
  injected: { kind: "array", asked: true, help: "Each lead's part: [energies, leads, …lattice]" },
  currents: {
    kind: "data",
    holds: typed<BondCurrents[][]>(),
    asked: true,
    help: "[energy][lead], with a unit of current coming in through each of that lead's modes",
  },
  marked: { kind: { list: { fields: MARK } }, help: "Energies with no sound answer of their own" },
  conservation: { kind: "number", help: "The largest |Σ_a transmission[a][b] − modes[b]|" },
  integrationError: {
    kind: "number",
    orNull: true,
    help: "The estimated relative error of the integrals over energy, if there are any",
  },
  kT: SHARED.kT,
  spin: SHARED.spin,
  kPoints: SHARED.kPoints,
  ...RUN_FIELDS,
} as const;

/** What `transmission` returns. Lists run over the energies first. */
export interface TransmissionResult extends ResultIn<typeof TRANSMISSION_RESULT> {}

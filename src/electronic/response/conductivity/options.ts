import { STATE_OPTIONS } from "../../density/options.js";
import type { CommonOptions, OptionsIn, OptionTable } from "../../run/option-table.js";
import { K_MESH_OPTIONS } from "../../system/k-mesh.js";

const { group } = STATE_OPTIONS.mu;

export const CONDUCTIVITY_OPTIONS = {
  mu: { kind: "energy", repeats: true, group, help: "A chemical potential, in place of a grid" },
  from: { kind: "energy", group, help: "The first chemical potential" },
  to: { kind: "energy", group, help: "The last chemical potential" },
  points: { kind: "count", group, help: "The number of chemical potentials" },
  temperature: STATE_OPTIONS.temperature,
  kT: STATE_OPTIONS.kT,
  spin: STATE_OPTIONS.spin,
  broadening: {
    kind: "energy",
    required: true,
    group: "Response",
    help: "η, the half width of the Lorentzian that each level becomes",
  },
  frequencies: {
    kind: "energy",
    repeats: true,
    flag: "frequency",
    group: "Response",
    help: "An ħω at which to give the optical conductivity too, for one μ",
  },
  spinCurrent: {
    kind: "switch",
    group: "Response",
    help: "Give the current of σ_z/2 in place of the charge's. Needs spinors",
  },
  volume: {
    kind: "number",
    group: "Response",
    help: "The sample's length, area or volume [that of its cells]",
  },
  ...K_MESH_OPTIONS,
  method: {
    kind: ["auto", "poles", "dense", "chebyshev"],
    default: "auto",
    group: "Method",
    help: "poles (selected inversion), dense (levels), auto (the cheaper), or chebyshev with --vectors",
  },
  vectors: {
    kind: "count",
    group: "Method",
    help: "Take a random trace with so many vectors, 2 or more",
  },
  tol: {
    kind: "number",
    default: 1e-5,
    group: "Method",
    help: "The error to allow, 1e-8 to 0.01: a share of the largest component, or of 1 if that is more",
  },
} as const satisfies OptionTable;

/** Give `mu`, as one energy or a list, or `points` values from `from` to `to`, both included. */
export interface ConductivityOptions
  extends Omit<OptionsIn<typeof CONDUCTIVITY_OPTIONS>, "mu">, CommonOptions {
  readonly mu?: number | string | readonly (number | string)[];
}

import type { ResultIn } from "../../../linalg/result-table.js";
import { RUN_FIELDS, SHARED } from "../../run/result.js";

const TENSORS = { list: { list: { list: "number" } } } as const;

export const CONDUCTIVITY_RESULT = {
  mu: { kind: "numbers", help: "The chemical potentials" },
  conductivity: {
    kind: TENSORS,
    help: "σ_ab at each μ, as [μ][a][b], in e²/h times a length to the power 2 − `dimension`",
  },
  frequencies: { kind: "numbers", asked: true, help: "The ħω that were asked for" },
  optical: { kind: TENSORS, asked: true, help: "Re σ_ab at each of them, as [ω][a][b]" },
  standardError: { kind: TENSORS, asked: true, help: "With `vectors`, that of `conductivity`" },
  opticalStandardError: { kind: TENSORS, asked: true, help: "With `vectors`, that of `optical`" },
  axes: { kind: { list: "text" }, help: "The Cartesian axes that a and b count, such as x and y" },
  dimension: { kind: "whole", help: "1 for a wire, 2 for a sheet and 3 for a solid" },
  volume: { kind: "number", help: "The sample's length, area or volume" },
  lengthUnit: {
    kind: ["angstrom", "cell"],
    help: "A model with no lattice vectors has cells of side 1",
  },
  spinCurrent: { kind: "switch", help: "Whether the current is that of σ_z/2" },
  kT: SHARED.kT,
  broadening: SHARED.broadening,
  spin: SHARED.spin,
  method: { kind: ["poles", "dense", "chebyshev"], help: "The one that ran" },
  kPoints: SHARED.kPoints,
  ...RUN_FIELDS,
} as const;

/** J_a = Σ σ_ab E_b. */
export interface ConductivityResult extends ResultIn<typeof CONDUCTIVITY_RESULT> {}

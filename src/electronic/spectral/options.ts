import { KPOINT_OPTIONS } from "../bands/options.js";
import type { OptionTable, CommonOptions, OptionsIn } from "../run/option-table.js";
import { LINE_OPTIONS } from "../spectrum/line-options.js";

const group = "Energies";

export const SPECTRAL_OPTIONS = {
  ...KPOINT_OPTIONS,
  from: { kind: "energy", required: true, group, help: "The first energy" },
  to: { kind: "energy", required: true, group, help: "The last energy" },
  energies: { kind: "count", required: true, group, help: "The number of energies" },
  ...LINE_OPTIONS,
  tol: {
    kind: "number",
    group,
    help: "The most error in any value [1e-12 of a line's peak, for each orbital]",
  },
} as const satisfies OptionTable;

/** K-points are in units of the reciprocal vectors of the cell that the sample repeats. */
export interface SpectralOptions extends OptionsIn<typeof SPECTRAL_OPTIONS>, CommonOptions {}

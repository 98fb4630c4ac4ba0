import { DENSITY_OPTIONS, STATE_OPTIONS } from "../density/options.js";
import type { CommonOptions, OptionsIn, OptionTable } from "../run/option-table.js";

export const MARKER_OPTIONS = {
  mu: { ...STATE_OPTIONS.mu, required: true },
  temperature: STATE_OPTIONS.temperature,
  kT: STATE_OPTIONS.kT,
  method: {
    ...DENSITY_OPTIONS.method,
    kind: ["auto", "poles", "dense", "purify"],
    help: "Of the two densities: poles, dense, purify (with a gap) or auto (the cheapest)",
  },
  tol: {
    ...DENSITY_OPTIONS.tol,
    default: 1e-6,
    help: "The most error that the densities may bring to any site's marker",
  },
} as const satisfies OptionTable;

/** Give `mu`, and one of `temperature` and `kT`. */
export interface MarkerOptions extends OptionsIn<typeof MARKER_OPTIONS>, CommonOptions {}

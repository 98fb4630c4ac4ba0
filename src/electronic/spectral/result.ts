import type { ResultIn } from "../../linalg/result-table.js";
import { PATH_FIELDS } from "../bands/result.js";
import { RUN_FIELDS, SHARED } from "../run/result.js";
import { LINE_FIELDS } from "../spectrum/line-options.js";

export const SPECTRAL_RESULT = {
  ...PATH_FIELDS,
  energies: SHARED.energies,
  spectrum: {
    kind: "array",
    help: "A(k, E), in states per unit of energy in one cell, shaped [k-points, energies]",
  },
  ...LINE_FIELDS,
  moments: { kind: "whole", help: "The length of the Chebyshev series" },
  errorBound: { kind: "number", help: "The most error in any value" },
  ...RUN_FIELDS,
} as const;

/** What `spectral` returns. */
export interface SpectralResult extends ResultIn<typeof SPECTRAL_RESULT> {}

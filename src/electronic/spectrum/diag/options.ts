import type { Shift } from "../../../linalg/pencil.js";
import { typed } from "../../../support/tables.js";
import type { OptionTable, CommonOptions, OptionsIn } from "../../run/option-table.js";
import { COMPRESSION_OPTION, PAIRS_OPTION } from "../../run/shared-options.js";

export const DIAG_OPTIONS = {
  shifts: {
    kind: "complex energy",
    holds: typed<readonly (number | (Exclude<Shift, number> & { readonly unit?: string }))[]>(),
    repeats: true,
    flag: "shift",
    group: "Shifts",
    help: 'z, as in -0.1, 0.1+0.003i or "10+3i meV" [0]',
  },
  tol: { kind: "number", group: "Method", help: "The most error in any element of G [exact]" },
  compression: { ...COMPRESSION_OPTION, group: "Method" },
  elements: { kind: "switch", flag: false, help: "Return G on the pattern of H and S" },
  pairs: PAIRS_OPTION,
} as const satisfies OptionTable;

/** The options of the calculation "diag", which is `selectedInverse` for a system. */
export interface DiagOptions extends OptionsIn<typeof DIAG_OPTIONS>, CommonOptions {}

import type { OptionTable, CommonOptions, OptionsIn } from "../../run/option-table.js";

/** The options of `countBelow`. */
export interface CountOptions extends CommonOptions {}

export const COUNT_OPTIONS = {
  below: {
    kind: "energy",
    required: true,
    group: "Energy",
    help: "Count the eigenvalues strictly below this, with no spin factor",
  },
} as const satisfies OptionTable;

/** The options of the calculation "count", among which is the energy. */
export interface CountBelowOptions extends OptionsIn<typeof COUNT_OPTIONS>, CommonOptions {}

import type { OptionTable, CommonOptions, OptionsIn } from "../../run/option-table.js";

const group = "Levels";

export const STATES_OPTIONS = {
  near: {
    kind: "energy",
    required: true,
    group,
    help: "The energy that the levels lie nearest to. It may be a level, or outside the spectrum",
  },
  count: {
    kind: "count",
    required: true,
    group,
    help: "The number of levels, with no spin factor. A degenerate one counts each time",
  },
  method: {
    kind: ["auto", "lanczos", "dense"],
    default: "auto",
    group,
    help: "lanczos (shift and invert), dense, or auto (the cheaper)",
  },
} as const satisfies OptionTable;

/** The options of `states`. */
export interface StatesOptions extends OptionsIn<typeof STATES_OPTIONS>, CommonOptions {}

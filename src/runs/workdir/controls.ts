import { ENGINE_OPTIONS, RUN_CONTROLS } from "../../electronic/run/options.js";
import { typed, type Optional } from "../../support/tables.js";

export const CONTROL_NAMES = {
  ...ENGINE_OPTIONS,
  ...RUN_CONTROLS,
  /** As for `ldos`. So may any option that only selects what a calculation returns. */
  local: typed<boolean>(),
  /** Turns each inversion into tasks, over about this many subtrees. The directory remembers it. */
  split: typed<number>(),
};

/** What may change from one run of a work directory to the next. */
export interface WorkDirControls extends Optional<typeof CONTROL_NAMES> {}

import type { EngineOptions, RunControls } from "../../electronic/run/options.js";
import type { Names } from "../../support/option-names.js";

/** What may change from one run of a work directory to the next. */
export interface WorkDirControls
  extends Omit<EngineOptions, "wrapRunner" | "journal">, RunControls {
  /** As for `ldos`. So may any option that only selects what a calculation returns. */
  readonly local?: boolean;
  /** Turns each inversion into tasks, over about this many subtrees. The directory remembers it. */
  readonly split?: number;
}

export const CONTROL_NAMES: Names<WorkDirControls> = {
  threads: true,
  backend: true,
  memory: true,
  scratch: true,
  split: true,
  local: true,
  onProgress: true,
  onWarning: true,
  signal: true,
};

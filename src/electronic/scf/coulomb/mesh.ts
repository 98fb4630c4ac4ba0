import type { Vector } from "../../system/frame.js";

/** Points at whole multiples of three steps. A periodic axis repeats after its `size` steps. */
export interface Mesh {
  readonly steps: readonly Vector[];
  readonly size: readonly number[];
  readonly periodic: readonly boolean[];
}

export const AXES = [0, 1, 2];

import type { ResultIn } from "../../../linalg/result-table.js";
import { RUN_FIELDS } from "../../run/result.js";

export const STATES_RESULT = {
  energies: { kind: "numbers", help: "Ascending" },
  vectors: {
    kind: "vectors",
    help: "One for each energy, S-orthonormal, with its largest element real and positive",
  },
  near: { kind: "number", help: "The energy that was asked for" },
  residual: {
    kind: "number",
    help: "The largest ‖Hψ − εSψ‖/‖Sψ‖, which without an overlap bounds each energy's error",
  },
  leftOut: { kind: "whole", help: "Levels as near as the furthest, for which there was no room" },
  method: { kind: ["lanczos", "dense"], help: "The one that ran" },
  counts: { kind: "whole", help: "Eigenvalue counts, which prove that no nearer level was missed" },
  solves: { kind: "whole", help: "Right-hand sides solved for" },
  ...RUN_FIELDS,
} as const;

/** What `states` returns. */
export interface StatesResult extends ResultIn<typeof STATES_RESULT> {}

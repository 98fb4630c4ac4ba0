import type { ResultIn } from "../../../linalg/result-table.js";
import { RUN_FIELDS } from "../../run/result.js";

export const COUNT_RESULT = {
  count: { kind: "whole", help: "Eigenvalues strictly below `below`, with no spin factor" },
  below: { kind: "number", help: "The energy" },
  ...RUN_FIELDS,
} as const;

/** What `countBelow` returns. */
export interface CountBelowResult extends ResultIn<typeof COUNT_RESULT> {}

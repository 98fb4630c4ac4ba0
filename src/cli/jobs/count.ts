import { countBelow } from "../../electronic/index.js";
import type { CountBelowResult } from "../../electronic/options.js";
import type { CountFlags } from "../count.js";
import type { Job } from "../job.js";
import { energyText, runRows } from "../table.js";

export const countJob: Job<CountFlags, CountBelowResult> = {
  run: (system, { below }, controls) => countBelow(system, below, controls),
  outputs: {},
  json: (result) => result,
  tables: (result) => [
    [
      ["count", result.count],
      ["below", energyText(result.below, result.unit)],
      ["sites", result.sites],
      ...runRows(result),
    ],
  ],
};

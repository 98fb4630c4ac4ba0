import type { CountBelowResult } from "../../../electronic/spectrum/count/result.js";
import type { Report } from "../../report.js";
import { energyText, runRows } from "../../table.js";

export const countReport: Report<CountBelowResult> = {
  outputs: {},
  tables: (result) => [
    [
      ["count", result.count],
      ["below", energyText(result.below, result.unit)],
      ["sites", result.sites],
      ...runRows(result),
    ],
  ],
};

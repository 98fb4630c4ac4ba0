import type { CountBelowResult } from "../../../electronic/spectrum/count/result.js";
import { energyText } from "../../../io/writers/energy-text.js";
import type { Report } from "../../report.js";
import { runRows } from "../../table.js";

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

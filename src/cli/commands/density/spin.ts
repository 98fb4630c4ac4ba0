import type { NdArray } from "ndarray";
import type { DensityResult } from "../../../electronic/density/result.js";
import { onlySites } from "../../../electronic/system/atoms.js";
import { spinorRows } from "../../../electronic/system/spin.js";
import { saveColumns } from "../../../io/output.node.js";
import type { Columns } from "../../../io/writers/csv.js";
import type { Output } from "../../outputs.js";

function columnsOf({ spinDensity }: DensityResult): Columns {
  const { data } = spinDensity as NdArray<Float64Array>;
  const [sx, sy, sz] = [0, 1, 2].map((axis) => data.filter((_, k) => k % 3 === axis));
  return { sx, sy, sz };
}

/** A row for each spinor, at the place of its up row. */
export const spinOutput: Output<DensityResult> = {
  needs: "spinDensity",
  sites: columnsOf,
  rowsOf: (_, system) => onlySites(system, [...spinorRows(system).up]),
  write: (path, result) => saveColumns(path, columnsOf(result)),
};

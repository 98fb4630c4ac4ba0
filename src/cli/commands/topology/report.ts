import type { TopologyResult } from "../../../electronic/topology/result.js";
import { saveArray } from "../../../io/output.node.js";
import { digits, energyText } from "../../../io/writers/energy-text.js";
import { curvatureOf, z2Text } from "../../../io/writers/invariants.js";
import { isCsv, pictureOutput, saveRows } from "../../outputs.js";
import type { Report } from "../../report.js";
import { runRows } from "../../table.js";
import { cellText } from "../bands/cell-text.js";

export const topologyReport: Report<TopologyResult> = {
  outputs: {
    out: { write: saveCurvature },
    plot: pictureOutput(async (result, _, controls) => {
      const { plotCurvature } = await import("../../../io/pictures/topology.js");
      return plotCurvature(result, controls);
    }),
    "plot-loops": pictureOutput(async (result, _, { size }) => {
      const { plotWilsonLoops } = await import("../../../io/pictures/topology.js");
      return plotWilsonLoops(result, { size });
    }),
  },

  tables: (result) => {
    const { chern, z2, gap, gapAt, indirectGap, unit } = result;
    const where = gapAt.map((x) => digits(Number(x.toFixed(3)))).join(",");
    const overlap = indirectGap > 0 ? "" : ": the bands overlap, so the crystal is a metal";
    return [
      [
        [Array.isArray(chern) ? "Chern numbers" : "Chern number", [chern].flat().join(", ")],
        ["Z₂", z2 ? z2Text(z2) : null],
        ["direct gap", `${energyText(gap, unit, 5)} at k = ${where}`],
        ["indirect gap", `${energyText(indirectGap, unit, 3)}${overlap}`],
        ["bands", `${result.bands} of ${result.sites}`],
        ["cell", cellText(result.cell)],
        ...runRows(result),
      ],
    ];
  },
};

async function saveCurvature(path: string, result: TopologyResult): Promise<void> {
  const { data, shape } = curvatureOf(result);
  if (!isCsv(path)) return saveArray(path, { re: data }, shape);
  const headings = [...result.plane.map((axis) => `k${axis}`), "curvature"];
  return saveRows(path, headings, data.length, (at) => [
    (Math.floor(at / shape[1]) + 0.5) / shape[0],
    ((at % shape[1]) + 0.5) / shape[1],
    data[at],
  ]);
}

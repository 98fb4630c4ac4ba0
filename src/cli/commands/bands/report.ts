import type { BandsResult } from "../../../electronic/bands/result.js";
import { saveArray } from "../../../io/output.node.js";
import { counted, digits, unitName } from "../../../io/writers/energy-text.js";
import type { RunFlags } from "../../definition.js";
import { kpointsOfFlags } from "../../kpoint-flags.js";
import { isCsv, saveRows, pictureOutput } from "../../outputs.js";
import type { Report } from "../../report.js";
import { runRows, type Row } from "../../table.js";
import { cellText } from "./cell-text.js";

/** A longer list of k-points, or of bands, is printed in part. */
const [MOST_ROWS, MOST_BANDS] = [24, 12];

export const bandsReport: Report<BandsResult, RunFlags> = {
  options: kpointsOfFlags,

  outputs: {
    out: { extensions: [".npy", ".csv"], write: saveEnergies },
    plot: pictureOutput(async (result, { crystal, geometry }, controls) => {
      const { plotBands } = await import("../../../io/pictures/bands.js");
      const lengthUnit = crystal?.vectors && (geometry?.lengthUnit ?? "Å");
      const subtitle = `${counted(result.sites, "band")} at ${counted(result.kpoints.length, "k-point")}`;
      return plotBands(result, { subtitle, lengthUnit, ...controls });
    }),
  },

  tables: (result) => {
    const { kpoints, labels, sites, unit } = result;
    const listed = kpoints.slice(0, MOST_ROWS).map((_, index) => ({ label: `${index}`, index }));
    const rows = (labels.length > 0 ? labels : listed).map(({ label, index }): Row => {
      const levels = levelsAt(result, index).map((level) => digits(Number(level.toFixed(12)), 7));
      if (sites > MOST_BANDS) levels.splice(MOST_BANDS / 2, sites - MOST_BANDS, "…");
      return [label, kpoints[index].map((x) => digits(x, 4)).join(","), ...levels];
    });
    const isPart = rows.length < kpoints.length || sites > MOST_BANDS;
    return [
      [["point", "k", unit ? `energies (${unitName(unit)})` : "energies"], ...rows],
      [
        ["cell", cellText(result.cell)],
        ["bands", sites],
        ["k-points", `${kpoints.length}${isPart ? " (--out or --json gives every energy)" : ""}`],
        ...runRows(result),
      ],
    ];
  },
};

function levelsAt({ energies, sites }: BandsResult, point: number): number[] {
  return [...energies.data.subarray(point * sites, (point + 1) * sites)];
}

function saveEnergies(path: string, result: BandsResult): Promise<void> {
  const { energies, kpoints, distances, sites } = result;
  if (!isCsv(path)) return saveArray(path, { re: energies.data }, energies.shape);
  const perBand = Array.from({ length: sites }, (_, band) => `band_${band}`);
  return saveRows(path, ["k1", "k2", "k3", "distance", ...perBand], kpoints.length, (point) => [
    ...kpoints[point],
    distances[point],
    ...levelsAt(result, point),
  ]);
}

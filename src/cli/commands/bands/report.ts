import type { BandsResult } from "../../../electronic/bands/result.js";
import { saveArray } from "../../../io/output.node.js";
import { counted, digits, unitName } from "../../../io/writers/energy-text.js";
import { ComputationError } from "../../../support/errors.js";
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
    out: { write: saveEnergies },
    "out-vectors": { extensions: [".npy"], needs: "vectors", write: saveVectors },
    "out-weights": { write: saveWeights },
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
        [
          "weights",
          result.columns
            ? `${counted(result.columns.length, "column")} (--out-weights, --json or --plot gives them)`
            : null,
        ],
        ["k-points", `${kpoints.length}${isPart ? " (--out or --json gives every energy)" : ""}`],
        ...runRows(result),
      ],
    ];
  },
};

function levelsAt({ energies, sites }: BandsResult, point: number): number[] {
  return [...energies.data.subarray(point * sites, (point + 1) * sites)];
}

function saveVectors(path: string, { vectors, kpoints, sites }: BandsResult): Promise<void> {
  if (!vectors) throw new ComputationError("the run gave no vectors");
  return saveArray(path, vectors, [kpoints.length, sites, sites]);
}

function saveWeights(path: string, result: BandsResult): Promise<void> {
  const { weights, spins, columns = [], energies, kpoints, distances, sites } = result;
  if (!weights) throw new ComputationError("the run gave no weights");
  if (!isCsv(path)) return saveArray(path, { re: weights.data }, weights.shape);
  const headings = ["k1", "k2", "k3", "distance", "band", "energy", ...columns];
  if (spins) headings.push("sigma_x", "sigma_y", "sigma_z");
  return saveRows(path, headings, energies.size, (row) => [
    ...kpoints[Math.floor(row / sites)],
    distances[Math.floor(row / sites)],
    row % sites,
    energies.data[row],
    ...weights.data.subarray(row * columns.length, (row + 1) * columns.length),
    ...(spins?.data.subarray(3 * row, 3 * row + 3) ?? []),
  ]);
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

import { maxIndex } from "d3-array";
import type { SpectralResult } from "../../../electronic/spectral/result.js";
import { saveArray } from "../../../io/output.node.js";
import { digits, energyText } from "../../../io/writers/energy-text.js";
import type { RunFlags } from "../../definition.js";
import { kpointsOfFlags } from "../../kpoint-flags.js";
import { isCsv, saveRows, pictureOutput } from "../../outputs.js";
import type { Report } from "../../report.js";
import { runRows, type Row } from "../../table.js";

/** A longer list of k-points is printed in part. */
const MOST_ROWS = 24;

export const spectralReport: Report<SpectralResult, RunFlags> = {
  options: kpointsOfFlags,
  mayOnlyMultiply: () => true,

  outputs: {
    out: { extensions: [".npy", ".csv"], write: saveSpectrum },
    plot: pictureOutput(async (result, _, controls) =>
      (await import("../../../io/pictures/spectral.js")).plotSpectral(result, controls),
    ),
  },

  tables: (result) => {
    const { kpoints, labels, energies, spectrum, unit } = result;
    const listed = kpoints.slice(0, MOST_ROWS).map((_, index) => ({ label: `${index}`, index }));
    const rows = (labels.length > 0 ? labels : listed).map(({ label, index }): Row => {
      const values = spectrum.data.subarray(index * energies.length, (index + 1) * energies.length);
      const at = maxIndex(values);
      const k = kpoints[index].map((x) => digits(x, 4)).join(",");
      return [label, k, digits(values[at], 6), energyText(energies[at], unit, 6)];
    });
    return [
      [["point", "k", "highest peak", "at the energy"], ...rows],
      [
        ["sites", result.sites],
        ["points", `${kpoints.length} × ${energies.length} (--out gives every value)`],
        ["broadening", energyText(result.broadening, unit)],
        ["line shape", result.lineShape],
        ["moments", result.moments],
        ...runRows(result),
      ],
    ];
  },
};

function saveSpectrum(
  path: string,
  { spectrum, kpoints, distances, energies }: SpectralResult,
): Promise<void> {
  if (!isCsv(path)) return saveArray(path, { re: spectrum.data }, spectrum.shape);
  return saveRows(
    path,
    ["k1", "k2", "k3", "distance", "energy", "spectrum"],
    spectrum.size,
    (row) => {
      const k = Math.floor(row / energies.length);
      return [...kpoints[k], distances[k], energies[row % energies.length], spectrum.data[row]];
    },
  );
}

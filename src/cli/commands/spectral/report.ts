import { maxIndex } from "d3-array";
import type { SpectralResult } from "../../../electronic/spectral/result.js";
import { digits, energyText } from "../../../io/writers/energy-text.js";
import type { RunFlags } from "../../definition.js";
import { kpointsOfFlags } from "../../kpoint-flags.js";
import { pictureOutput } from "../../outputs.js";
import type { Report } from "../../report.js";
import { spectraOutput } from "../../spectra.js";
import { runRows, type Row } from "../../table.js";

/** A longer list of k-points is printed in part. */
const MOST_ROWS = 24;

export const spectralReport: Report<SpectralResult, RunFlags> = {
  options: kpointsOfFlags,
  mayOnlyMultiply: () => true,

  outputs: {
    out: spectraOutput(["spectrum"]),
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

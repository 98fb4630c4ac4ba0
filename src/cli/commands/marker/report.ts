import type { MarkerResult } from "../../../electronic/marker/result.js";
import { saveArray } from "../../../io/output.node.js";
import { stateCaption } from "../../../io/pictures/caption.js";
import { counted, digits, energyText } from "../../../io/writers/energy-text.js";
import { pictureOutput, siteAxes } from "../../outputs.js";
import type { Report } from "../../report.js";
import { rangeText, runRows } from "../../table.js";

export const markerReport: Report<MarkerResult> = {
  factorEntryBytes: 16,

  outputs: {
    out: {
      sites: ({ marker }) => ({ marker: marker.data }),
      write: (path, { marker: { data, shape } }, system) =>
        saveArray(path, { re: data }, shape, { axes: siteAxes(system), name: "marker" }),
    },
    plot: pictureOutput(async (result, system, controls) => {
      const { plotMarker } = await import("../../../io/pictures/marker.js");
      return plotMarker(system, result.marker, { subtitle: stateCaption(result), ...controls });
    }),
  },

  tables: (result) => [
    [
      ["sites", result.sites],
      ["Chern number", digits(Number(result.chern.toFixed(7)), 8)],
      ["mean over", counted(result.innerCells, "cell")],
      ["marker", rangeText(result.marker.data)],
      ["flux", `±${digits(result.flux, 4)} quanta in each cell`],
      ["kT", energyText(result.kT, result.unit)],
      ["mu", energyText(result.mu, result.unit)],
      ["method", result.method],
      [
        "error bound",
        result.errorBound === null ? null : `${digits(result.errorBound, 2)} on each site`,
      ],
      ...runRows(result),
    ],
  ],
};

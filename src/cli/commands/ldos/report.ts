import type { LdosResult } from "../../../electronic/spectrum/ldos/result.js";
import { saveArray } from "../../../io/output.node.js";
import {
  digits,
  energyText,
  energyHeading,
  statesHeading,
} from "../../../io/writers/energy-text.js";
import { ComputationError, InputError } from "../../../support/errors.js";
import type { RunFlags } from "../../definition.js";
import { isCsv, rowsAsColumns, saveRows, targetsOf, pictureOutput } from "../../outputs.js";
import type { Report } from "../../report.js";
import { meshRow, runRows, type Row } from "../../table.js";

const EVERY_SITE = "a file with positions holds every site, so it takes no --site or --sum-by";

export const ldosReport: Report<LdosResult, RunFlags> = {
  factorEntryBytes: 16,

  options: (flags) => {
    const isPlaced = targetsOf(ldosReport.outputs, flags).some((target) => target.isPlaced);
    if (isPlaced && (flags.site ?? flags["sum-by"]) !== undefined) throw new InputError(EVERY_SITE);
    return {};
  },

  outputs: {
    out: {
      extensions: [".npy", ".csv"],
      needs: "local",
      write: saveLocal,
      sites: localColumns,
    },
    plot: pictureOutput(async (result, _, { range, log, size }, { map }: RunFlags) => {
      const { plotLdos } = await import("../../../io/pictures/ldos.js");
      // Beside a map, the range is the map's alone.
      return plotLdos(result, { log, size, range: map ? undefined : range });
    }),
    map: pictureOutput(async (result, system, controls) => {
      const { plotLdosMap } = await import("../../../io/pictures/ldos.js");
      return plotLdosMap(system, result, controls);
    }, "map"),
  },

  tables: (result) => [
    [
      [energyHeading(result.unit), statesHeading(result.unit), ...(result.columns ?? [])],
      ...Array.from(result.energies, (energy, k): Row => [
        digits(energy),
        result.total[k],
        ...chosenAt(result, k),
      ]),
    ],
    [
      ["sites", result.sites],
      meshRow(result),
      ["spin degeneracy", result.spin],
      ["broadening", energyText(result.broadening, result.unit)],
      ["method", result.method],
      ...runRows(result),
    ],
  ],
};

/** The chosen sites or sums at one energy, if there are any. */
function chosenAt({ local, columns = [] }: LdosResult, point: number): number[] {
  return columns.map((_, column) => local?.get(point, column) ?? NaN);
}

function localColumns({ local, columns, sites }: LdosResult): ReturnType<typeof rowsAsColumns> {
  if (!local) throw new ComputationError("the run gave no local density of states");
  if (columns) throw new InputError(EVERY_SITE);
  return rowsAsColumns("ldos", local.data, sites);
}

async function saveLocal(path: string, result: LdosResult): Promise<void> {
  const { sites, energies, total, local } = result;
  if (!local) throw new ComputationError("the run gave no local density of states");
  if (!isCsv(path)) return saveArray(path, { re: local.data }, local.shape);
  const perSite = result.columns ?? Array.from({ length: sites }, (_, site) => `site_${site}`);
  await saveRows(path, ["energy", "total", ...perSite], energies.length, (k) => [
    energies[k],
    total[k],
    ...local.data.subarray(k * perSite.length, (k + 1) * perSite.length),
  ]);
}

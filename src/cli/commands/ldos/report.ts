import type { LdosResult } from "../../../electronic/spectrum/ldos/result.js";
import { saveArray, savePicture } from "../../../io/output.node.js";
import { ldosHeadings } from "../../../io/writers/energy-text.js";
import { ComputationError, InputError } from "../../../support/errors.js";
import type { RunFlags } from "../../definition.js";
import { isCsv, rowsAsColumns, saveRows, targetsOf } from "../../outputs.js";
import { controlsOfFlags } from "../../plot-flags.js";
import type { Report } from "../../report.js";
import { digits, energyText, runRows, type Row } from "../../table.js";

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
    plot: {
      extensions: [".png", ".svg"],
      write: async (path, result, _, flags: { readonly map?: string }) => {
        const { plotLdos } = await import("../../../io/pictures/ldos.js");
        // Beside a map, the range is the map's alone.
        const { range, log, size } = controlsOfFlags(flags);
        const controls = { log, size, range: flags.map ? undefined : range };
        await savePicture(path, plotLdos(result, controls));
      },
    },
    map: {
      extensions: [".png", ".svg"],
      needs: "map",
      write: async (path, result, system, flags) => {
        const { plotLdosMap } = await import("../../../io/pictures/ldos.js");
        await savePicture(path, plotLdosMap(system, result, controlsOfFlags(flags)));
      },
    },
  },

  tables: (result) => [
    [
      [...ldosHeadings(result.unit), ...(result.columns ?? [])],
      ...Array.from(result.energies, (energy, k): Row => [
        digits(energy),
        result.total[k],
        ...chosenAt(result, k),
      ]),
    ],
    [
      ["sites", result.sites],
      ["spin degeneracy", result.spin],
      ["broadening", energyText(result.broadening, result.unit)],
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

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
  mayOnlyMultiply: ({ method = "auto", vectors, site, "line-shape": lineShape }) =>
    method === "chebyshev" ||
    (method === "auto" && ((vectors ?? site) !== undefined || lineShape === "gaussian")),

  options: (flags) => {
    const isPlaced = targetsOf(ldosReport.outputs, flags).some((target) => target.isPlaced);
    if (isPlaced && (flags.site ?? flags["sum-by"]) !== undefined) throw new InputError(EVERY_SITE);
    if (isPlaced && flags.vectors !== undefined)
      throw new InputError("a file with positions holds every site, so it takes no --vectors");
    return withheld(flags);
  },
  withheld,

  outputs: {
    out: {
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
      [
        energyHeading(result.unit),
        ...(result.total ? [statesHeading(result.unit)] : []),
        ...(result.standardError ? ["standard error"] : []),
        ...(result.columns ?? []),
        ...errorColumns(result),
      ],
      ...Array.from(result.energies, (energy, k): Row => [
        digits(energy),
        ...totalsAt(result, k),
        ...(result.columns ? localAt(result, k) : []),
      ]),
    ],
    [
      ["sites", result.sites],
      meshRow(result),
      ["spin degeneracy", result.spin],
      ["broadening", energyText(result.broadening, result.unit)],
      ["line shape", result.lineShape === "gaussian" ? "gaussian" : null],
      ["method", result.method],
      ["moments", result.moments ?? null],
      ["random vectors", result.vectors ?? null],
      ...runRows(result),
    ],
  ],
};

/** A random trace writes its total in place of each site's share. */
function withheld({ vectors }: Readonly<Record<string, unknown>>): Record<string, false> {
  return vectors === undefined ? {} : { local: false };
}

function totalsAt({ total, standardError }: LdosResult, point: number): number[] {
  return [total, standardError].flatMap((values) => values?.[point] ?? []);
}

/** The sites or sums at one energy, and then their errors. */
function localAt({ local, localError, energies }: LdosResult, point: number): number[] {
  const width = (local?.size ?? 0) / energies.length;
  return [local, localError].flatMap((array) => [
    ...(array?.data.subarray(point * width, (point + 1) * width) ?? []),
  ]);
}

function errorColumns({ localError, columns = [] }: LdosResult): string[] {
  return localError ? columns.map((name) => `${name}_error`) : [];
}

function localColumns({ local, columns, sites }: LdosResult): ReturnType<typeof rowsAsColumns> {
  if (!local) throw new ComputationError("the run gave no local density of states");
  if (columns) throw new InputError(EVERY_SITE);
  return rowsAsColumns("ldos", local.data, sites);
}

/** A random trace with no columns has only its total and the error of that. */
async function saveLocal(path: string, result: LdosResult): Promise<void> {
  const { sites, energies, total, standardError, local } = result;
  if (!local && !standardError)
    throw new ComputationError("the run gave no local density of states");
  if (!isCsv(path)) {
    if (local) return saveArray(path, { re: local.data }, local.shape);
    const re = Float64Array.from([...energies.keys()].flatMap((k) => totalsAt(result, k)));
    return saveArray(path, { re }, [energies.length, 2]);
  }
  const perSite =
    result.columns ?? Array.from({ length: local ? sites : 0 }, (_, site) => `site_${site}`);
  const totals = [...(total ? ["total"] : []), ...(standardError ? ["standard_error"] : [])];
  await saveRows(
    path,
    ["energy", ...totals, ...perSite, ...errorColumns(result)],
    energies.length,
    (k) => [energies[k], ...totalsAt(result, k), ...localAt(result, k)],
  );
}

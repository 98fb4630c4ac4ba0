import { span } from "../../../linalg/dense/matrix.js";
import { InputError } from "../../../support/errors.js";
import { checkChoice } from "../../../support/option-names.js";
import { shown } from "../../../support/quote.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { siteGroups, type Grouping } from "../../system/site-groups.js";
import { LDOS_OPTIONS, type LdosOptions } from "./options.js";

/** Some sites, or sums over sites, in place of them all. */
export interface Selection {
  readonly columns: string[];
  readonly sites?: readonly number[];
  /** Of sums: the column of each site. */
  readonly columnOf?: Int32Array;
  /** One value for each column, from one for each site. */
  reduce(values: Float64Array): Float64Array;
}

export function selectionOf(
  system: Hamiltonian,
  { sites, sumBy }: LdosOptions,
): Selection | undefined {
  if (sites !== undefined && sumBy !== undefined) {
    throw new InputError("give chosen sites or sums over sites, not both");
  }
  if (sites !== undefined) return chosenSites(Array.from(sites), system.matrix.size);
  return sumBy === undefined ? undefined : sums(system, sumBy);
}

function chosenSites(sites: number[], size: number): Selection {
  if (sites.length === 0) throw new InputError("sites must be a list of one site at least");
  for (const site of sites) {
    if (Number.isInteger(site) && site >= 0 && site < size) continue;
    throw new InputError(`there is no site ${shown(site)}: they count from 0 to ${size - 1}`);
  }
  return {
    sites,
    columns: sites.map((site) => `site_${site}`),
    reduce: (values) => Float64Array.from(sites, (site) => values[site]),
  };
}

function sums(system: Hamiltonian, by: Grouping): Selection {
  checkChoice("sumBy", by, LDOS_OPTIONS.sumBy.kind);
  const { columns, columnOf } = siteGroups(system, by, span(0, system.matrix.size));
  return {
    columns,
    columnOf,
    reduce(values) {
      const totals = new Float64Array(columns.length);
      for (let site = 0; site < values.length; site++) totals[columnOf[site]] += values[site];
      return totals;
    },
  };
}

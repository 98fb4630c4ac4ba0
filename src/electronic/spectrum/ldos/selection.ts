import { InputError } from "../../../support/errors.js";
import { shown } from "../../run/values.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { siteLabel } from "../../system/site-labels.js";
import type { LdosOptions } from "./options.js";

/** Some sites, or sums over sites, in place of them all. */
export interface Selection {
  readonly columns: string[];
  /** One value for each column, from one for each site. */
  reduce(values: Float64Array): Float64Array;
}

export function selectionOf(
  system: Hamiltonian,
  { sites, sumBy }: LdosOptions,
): Selection | undefined {
  if (sites !== undefined && sumBy !== undefined) {
    throw new InputError("give chosen sites or a sum by orbital or species, not both");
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
    columns: sites.map((site) => `site_${site}`),
    reduce: (values) => Float64Array.from(sites, (site) => values[site]),
  };
}

/** The columns come in the order of their first sites, or of the orbitals in the cell. */
function sums(system: Hamiltonian, by: string): Selection {
  if (by !== "orbital" && by !== "species") {
    throw new InputError(`the sum is by "orbital" or by "species", got ${shown(by)}`);
  }
  if (by === "orbital" && !system.geometry?.lattice) {
    throw new InputError(
      "a sum by orbital needs a unit cell, and this system is one finished matrix",
    );
  }
  const orbitalOf = new Map<string, number>();
  const names = Array.from({ length: system.matrix.size }, (_, site) => {
    const { orbital, name, species } = siteLabel(system, site);
    const label =
      by === "species"
        ? species
        : name && species
          ? `${species}_${name}`
          : (name ?? `orbital_${orbital}`);
    if (label === undefined) {
      throw new InputError(
        `a sum by species needs atoms from a structure file, and site ${site} has none`,
      );
    }
    orbitalOf.set(label, Math.min(orbitalOf.get(label) ?? orbital, orbital));
    return label;
  });
  const columns = [...orbitalOf].sort((a, b) => a[1] - b[1]).map(([label]) => label);
  const places = new Map(columns.map((label, column) => [label, column]));
  const columnOf = Int32Array.from(names, (label) => places.get(label) ?? 0);
  return {
    columns,
    reduce(values) {
      const totals = new Float64Array(columns.length);
      for (let site = 0; site < values.length; site++) totals[columnOf[site]] += values[site];
      return totals;
    },
  };
}

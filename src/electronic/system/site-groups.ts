import { InputError } from "../../support/errors.js";
import { sitesByAtom } from "./atoms.js";
import type { Hamiltonian } from "./hamiltonian.js";
import { siteLabel } from "./site-labels.js";

export type Grouping = "orbital" | "shell" | "species" | "atom";

/** Sites that are summed together. */
export interface SiteGroups {
  readonly columns: string[];
  /** The column of each site. */
  readonly columnOf: Int32Array;
}

/** The start of a name such as s*, px, 3dxy or dx2-y2. */
const SHELL = /^\d*(?:s\*|[spdf])(?=[xyz]*(?![a-z]))/;

/** The columns come in the order of the orbitals in the cell. Atoms count from 0 among these sites. */
export function siteGroups(system: Hamiltonian, by: Grouping, sites: Int32Array): SiteGroups {
  if (by === "orbital" && !system.geometry?.lattice) {
    throw new InputError(
      "a sum by orbital needs a unit cell, and this system is one finished matrix",
    );
  }
  const atomOf = by === "atom" ? sitesByAtom(system).atomOf : undefined;
  const atoms = new Map<number, string>();
  const ranks = new Map<string, number>();
  const names = Array.from(sites, (site) => {
    const { orbital, name, species } = siteLabel(system, site);
    let label = species;
    if (atomOf) {
      label = atoms.get(atomOf[site]) ?? `${species ?? "atom"}_${atoms.size}`;
      atoms.set(atomOf[site], label);
    } else if (by !== "species") {
      const own = by === "shell" ? shellOf(site, name) : name;
      label = own && species ? `${species}_${own}` : (own ?? `orbital_${orbital}`);
    }
    if (label === undefined) {
      throw new InputError(
        `a sum by species needs atoms from a structure file, and site ${site} has none`,
      );
    }
    ranks.set(label, atomOf ? 0 : Math.min(ranks.get(label) ?? orbital, orbital));
    return label;
  });
  const columns = [...ranks].sort((a, b) => a[1] - b[1]).map(([label]) => label);
  const places = new Map(columns.map((label, column) => [label, column]));
  return { columns, columnOf: Int32Array.from(names, (label) => places.get(label) ?? 0) };
}

function shellOf(site: number, name = ""): string {
  const [shell] = SHELL.exec(name) ?? [];
  if (shell) return shell;
  throw new InputError(
    `a sum by shell needs orbitals with names such as s, px or dxy, and that of site ${site} ` +
      (name ? `is "${name}"` : "has none"),
  );
}

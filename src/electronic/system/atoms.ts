import { geometryOf } from "../../linalg/geometry.js";
import { emptyMatrix } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import type { Hamiltonian } from "./hamiltonian.js";
import { outlineOf } from "./site-labels.js";

/** Atoms are numbered in the order of their first sites. */
export interface SitesByAtom {
  readonly atomOf: Int32Array;
  readonly firstSites: readonly number[];
}

/** An atom is what the source calls one, or else the sites at one position. */
export function sitesByAtom({ matrix, geometry, crystal }: Hamiltonian): SitesByAtom {
  const { orbitals = matrix.size, slots } = geometry?.lattice ?? {};
  const named = crystal?.orbitals.map(({ atom }) => atom);
  const positions = crystal?.unplaced ? undefined : geometry?.positions;
  let keyOf: (site: number) => number | string;
  if (named?.length === orbitals && !named.includes(undefined)) {
    const inCell = named.reduce((most: number, atom) => Math.max(most, Number(atom) + 1), 0);
    keyOf = (site) => {
      const slot = slots ? slots[site] : site;
      return Math.floor(slot / orbitals) * inCell + Number(named[slot % orbitals]);
    };
  } else if (positions) keyOf = (site) => positions.subarray(3 * site, 3 * site + 3).join();
  else throw new InputError("a sum by atom needs a structure, or the positions of the sites");

  const [numbers, firstSites] = [new Map<number | string, number>(), [] as number[]];
  const atomOf = new Int32Array(matrix.size).map((_, site) => {
    const key = keyOf(site);
    if (!numbers.has(key)) numbers.set(key, firstSites.push(site) - 1);
    return numbers.get(key) as number;
  });
  return { atomOf, firstSites };
}

export function sumByAtom({ atomOf, firstSites }: SitesByAtom, values: Float64Array): Float64Array {
  const sums = new Float64Array(firstSites.length);
  atomOf.forEach((atom, site) => (sums[atom] += values[site]));
  return sums;
}

/** The system with one site for each atom and no couplings, to write sums beside their places. */
export function atomsAsSites(system: Hamiltonian): Hamiltonian {
  return onlySites(system, sitesByAtom(system).firstSites);
}

/** The same for any sites that stand for their groups. */
export function onlySites(system: Hamiltonian, firstSites: readonly number[]): Hamiltonian {
  const { lattice } = system.geometry ?? {};
  const size = firstSites.length;
  const outline = outlineOf(system);
  const ofAtoms = <T>(list?: readonly T[]): T[] | undefined =>
    list && firstSites.map((site) => list[site]);
  return {
    matrix: emptyMatrix(size),
    geometry: geometryOf(Int32Array.from(firstSites), system.geometry ?? {}),
    species: ofAtoms(system.species),
    outline: {
      vectors: outline?.vectors,
      species: lattice ? outline?.species : ofAtoms(outline?.species),
    },
  };
}

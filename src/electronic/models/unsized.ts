import type { Crystal } from "../system/crystal.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { upRowOf } from "../system/spin.js";
import { COMPUTED_TERMS, forEachInto, listedSource } from "./term-source.js";

/** A bond below this share of the strongest is a tail, such as one half-way across a large cell. */
const STRONG = 0.1;

/** One cell of a crystal that was given no size, marked if it cannot stand for the crystal. */
export function markedIfUnsized(cell: Hamiltonian): Hamiltonian {
  const { crystal, geometry, phases } = cell;
  const periodic = phases?.periodic ?? geometry?.lattice?.periodic ?? [];
  const isTooSmall = crystal && periodic.includes(true) && reachesImages(crystal, periodic);
  return isTooSmall ? { ...cell, unsized: true } : cell;
}

/**
 * Whether a site is coupled to an image of itself, or strongly to two images of another site, as in
 * a honeycomb's cell.
 */
function reachesImages(crystal: Crystal, periodic: readonly boolean[]): boolean {
  const { orbitals } = crystal;
  const up = upRowOf(crystal.spin, orbitals.length);
  const siteOf = (orbital: number): number => orbitals[orbital].atom ?? -1 - up(orbital);
  return (["hamiltonian", "overlap"] as const).some((part) => {
    const computed = COMPUTED_TERMS.get(crystal)?.[part];
    const couplings = computed ? undefined : crystal[part];
    const terms = computed ?? (couplings && listedSource(couplings, orbitals.length));
    if (!terms) return false;
    let [isOwn, strongest, doubled] = [false, 0, 0];
    // The strongest bond from each other site to the orbital in hand, and its cell.
    const bonds = new Map<number, { cell: number; strength: number }>();
    for (let orbital = 0; orbital < orbitals.length && !isOwn; orbital++) {
      bonds.clear();
      forEachInto(terms, orbital, ({ dx, dy, dz, from, re, im }) => {
        if ((dx && !periodic[0]) || (dy && !periodic[1]) || (dz && !periodic[2])) return;
        const [site, strength] = [siteOf(from), im ? Math.hypot(re, im) : Math.abs(re)];
        const cell = (dx * 2 ** 17 + dy) * 2 ** 17 + dz;
        if (site === siteOf(orbital)) {
          isOwn ||= cell !== 0 && strength > 0;
          return;
        }
        strongest = Math.max(strongest, strength);
        const known = bonds.get(site) ?? { cell, strength: 0 };
        if (known.cell !== cell) doubled = Math.max(doubled, Math.min(strength, known.strength));
        if (strength > known.strength) bonds.set(site, { cell, strength });
      });
    }
    return isOwn || doubled > STRONG * strongest;
  });
}

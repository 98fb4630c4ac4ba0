import { cached } from "../../support/cached.js";
import { ListedTerm, type Crystal } from "../system/crystal.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { upRowOf } from "../system/spin.js";
import { COMPUTED_TERMS, listedSource } from "./term-source.js";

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
  const numbers = new Map<number, number>();
  const sites = Int32Array.from(orbitals, ({ atom }, orbital) =>
    cached(numbers, atom ?? -1 - up(orbital), () => numbers.size),
  );
  return (["hamiltonian", "overlap"] as const).some((part) => {
    const computed = COMPUTED_TERMS.get(crystal)?.[part];
    const couplings = computed ? undefined : crystal[part];
    const terms = computed ?? (couplings && listedSource(couplings, orbitals.length));
    if (!terms) return false;
    let [strongest, doubled] = [0, 0];
    // For each site: the last orbital that it was bonded to, and the strongest such bond with its cell.
    const bondedTo = new Int32Array(numbers.size).fill(-1);
    const [strengths, cells] = [0, 1].map(() => new Float64Array(numbers.size));
    for (let orbital = 0; orbital < orbitals.length; orbital++) {
      const run = terms.into(orbital);
      for (let k = run.first; k < run.end; k++) {
        const { dx, dy, dz, from, re, im } = new ListedTerm(run, run.order[k]);
        if ((dx && !periodic[0]) || (dy && !periodic[1]) || (dz && !periodic[2])) continue;
        const site = sites[from];
        const strength = im ? Math.hypot(re, im) : Math.abs(re);
        const cell = (dx * 2 ** 17 + dy) * 2 ** 17 + dz;
        if (site === sites[orbital]) {
          if (cell !== 0 && strength > 0) return true;
          continue;
        }
        strongest = Math.max(strongest, strength);
        const known = bondedTo[site] === orbital ? strengths[site] : 0;
        if (cells[site] !== cell) doubled = Math.max(doubled, Math.min(strength, known));
        if (strength <= known) continue;
        bondedTo[site] = orbital;
        strengths[site] = strength;
        cells[site] = cell;
      }
    }
    return doubled > STRONG * strongest;
  });
}

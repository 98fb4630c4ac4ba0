import { InputError } from "../../support/errors.js";
import { termsOf, type Crystal } from "../system/crystal.js";
import type { Hamiltonian } from "../system/hamiltonian.js";

/** On-site energies within this share of the largest hopping are one, as a fit leaves them. */
const SAME_LEVEL = 1e-3;

/**
 * The electrons of a sample with `perCell` in each whole cell. A missing site takes its share along.
 * Unlike sites have unknown shares, which cancel only if each kind has lost the same fraction.
 */
export function electronsOfCells(
  { geometry, crystal, matrix }: Hamiltonian,
  perCell: number,
): number {
  if (!geometry?.lattice) {
    throw new InputError("electrons per cell need a lattice, and this system has none");
  }
  const { orbitals, slots } = geometry.lattice;
  if (slots && perCell > 0) {
    const kinds = crystal ? kindsOf(crystal) : Array.from({ length: orbitals }, (_, k) => k);
    const surplus = new Float64Array(orbitals);
    for (const kind of kinds) surplus[kind] -= slots.length;
    for (const slot of slots) surplus[kinds[slot % orbitals]] += orbitals;
    if (surplus.some((excess) => excess !== 0)) {
      throw new InputError(
        `the cell's sites differ, and the sample lacks more of one kind than of another, so the ` +
          `electrons per cell do not say how many are left: give --electrons (electrons)`,
      );
    }
  }
  return perCell * (matrix.size / orbitals);
}

/** For each orbital of the cell, one that stands for all of its species and on-site energy. */
function kindsOf({ orbitals, hamiltonian }: Crystal): number[] {
  const levels = new Float64Array(orbitals.length);
  let hopping = 0;
  for (const { dx, dy, dz, from, to, re, im } of termsOf(hamiltonian)) {
    if (from === to && !dx && !dy && !dz) levels[from] += re;
    else hopping = Math.max(hopping, Math.hypot(re, im));
  }
  const kinds = new Array<number>(orbitals.length);
  const latest = new Map<string | undefined, number>();
  for (const k of [...levels.keys()].sort((a, b) => levels[a] - levels[b])) {
    const { species } = orbitals[k];
    const like = latest.get(species);
    const isLike = like !== undefined && levels[k] - levels[like] <= SAME_LEVEL * hopping;
    latest.set(species, (kinds[k] = isLike ? like : k));
  }
  return kinds;
}

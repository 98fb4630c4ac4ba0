import { InputError } from "../../support/errors.js";
import { uniformSequence } from "./random.js";
import type { LatticeOptions } from "./spec.js";
import { isVector, type Supercell } from "./supercell.js";

/**
 * 1 at each vacant slot of the complete lattice. `atoms` gives, for each orbital of the cell, the
 * first orbital of its atom: an atom goes as a whole.
 */
export function vacantSlots(
  { vacancies, seed }: Pick<LatticeOptions, "vacancies" | "seed">,
  supercell: Supercell,
  atoms: Int32Array,
): Uint8Array {
  const vacant = new Uint8Array(supercell.slotCount);
  if (vacancies === undefined) return vacant;
  const leader = (slot: number): number =>
    slot - (slot % atoms.length) + atoms[slot % atoms.length];
  if (Array.isArray(vacancies)) {
    listedVacancies(vacancies, supercell).forEach((gone, slot) => (vacant[leader(slot)] |= gone));
  } else {
    const perCell = atoms.filter((first, orbital) => first === orbital).length;
    const { fraction } = (vacancies ?? {}) as { fraction: number };
    const drawn = randomVacancies(fraction, (vacant.length / atoms.length) * perCell, seed);
    for (let slot = 0, atom = 0; slot < vacant.length; slot++) {
      if (leader(slot) === slot) vacant[slot] = drawn[atom++];
    }
  }
  return vacant.map((_, slot) => vacant[leader(slot)]);
}

function listedVacancies(sites: readonly (readonly number[])[], supercell: Supercell): Uint8Array {
  const { dimension, size, orbitals, slotCount } = supercell;
  const vacant = new Uint8Array(slotCount);
  const cells = size.slice(0, dimension);
  for (const site of sites) {
    const hasOrbital = orbitals.length > 1 || site?.length > dimension;
    const shape = hasOrbital ? [...cells, orbitals.length] : cells;
    const isInside = (index: number, axis: number): boolean =>
      Number.isInteger(index) && index >= 0 && index < shape[axis];
    if (!isVector(site, shape.length) || !site.every(isInside)) {
      throw new InputError(
        `the vacancy ${JSON.stringify(site)} is no site of a lattice of shape ` +
          `[${shape.join(",")}], counting from 0`,
      );
    }
    vacant[site.reduce((slot, index, axis) => slot * shape[axis] + index, 0)] = 1;
  }
  return vacant;
}

/** Selection sampling: exactly round(fraction × slots) sites, each such set equally likely. */
function randomVacancies(fraction: number, slotCount: number, seed?: number): Uint8Array {
  if (typeof fraction !== "number" || !(fraction >= 0 && fraction < 1)) {
    throw new InputError(
      `vacancies must be a list of sites or {fraction} with 0 ≤ fraction < 1, got ${fraction}`,
    );
  }
  const uniform = uniformSequence(seed);
  // The sequence's first numbers are the disorder's.
  for (let slot = 0; slot < slotCount; slot++) uniform();
  const vacant = new Uint8Array(slotCount);
  for (let slot = 0, wanted = Math.round(fraction * slotCount); wanted > 0; slot++) {
    if (uniform() * (slotCount - slot) < wanted) {
      vacant[slot] = 1;
      wanted--;
    }
  }
  return vacant;
}

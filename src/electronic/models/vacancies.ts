import { InputError } from "../../linalg/errors.js";
import { uniformSequence } from "./random.js";
import type { LatticeOptions } from "./spec.js";
import { isVector, type Supercell } from "./supercell.js";

/** The slots of the complete lattice that keep their site, ascending; undefined if all do. */
export function occupiedSlots(
  { vacancies, seed }: LatticeOptions,
  supercell: Supercell,
): Int32Array | undefined {
  if (vacancies === undefined) return undefined;
  const vacant = Array.isArray(vacancies)
    ? listedVacancies(vacancies, supercell)
    : randomVacancies((vacancies as { fraction: number })?.fraction, supercell.slotCount, seed);
  const slots = Int32Array.from(vacant.keys()).filter((slot) => !vacant[slot]);
  if (slots.length === 0) throw new InputError("the vacancies leave no site");
  return slots.length < supercell.slotCount ? slots : undefined;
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

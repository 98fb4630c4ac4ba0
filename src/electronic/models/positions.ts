import { completed, norm, volumeOf } from "../system/frame.js";
import type { Lattice } from "../../linalg/geometry.js";
import { InputError } from "../../support/errors.js";
import type { Crystal } from "../system/crystal.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { isVector, padded } from "./supercell.js";

export const UNIT_VECTORS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The cell (x, y, z) of a slot of the lattice, with 0 on absent axes. */
export function cellOf(slot: number, size: Lattice["size"], orbitals: number): number[] {
  const ny = size[1] ?? 1;
  const nz = size[2] ?? 1;
  const cell = Math.floor(slot / orbitals);
  return [Math.floor(cell / (ny * nz)), Math.floor(cell / nz) % ny, cell % nz];
}

/** Cartesian x, y, z of each site of a piece of the crystal. */
export function sitePositions(
  { vectors = UNIT_VECTORS, orbitals }: Crystal,
  { size, slots }: Lattice,
): Float64Array {
  const sites = slots?.length ?? size.reduce((product, cells) => product * cells, orbitals.length);
  const positions = new Float64Array(3 * sites);
  for (let site = 0; site < sites; site++) {
    const slot = slots ? slots[site] : site;
    const cell = cellOf(slot, size, orbitals.length);
    const { position, offset } = orbitals[slot % orbitals.length];
    for (let k = 0; k < 3; k++) {
      let sum = offset?.[k] ?? 0;
      for (let axis = 0; axis < vectors.length; axis++)
        sum += (cell[axis] + position[axis]) * vectors[axis][k];
      positions[3 * site + k] = sum;
    }
  }
  return positions;
}

export function checkVectors(given: readonly (readonly number[])[], dimension: number): number[][] {
  const isCartesian = (vector: unknown): boolean => [1, 2, 3].some((n) => isVector(vector, n));
  if (!Array.isArray(given) || given.length !== dimension || !given.every(isCartesian)) {
    throw new InputError(
      `a model with ${dimension} axes needs ${dimension} lattice vectors of up to three numbers, ` +
        `got ${JSON.stringify(given)}`,
    );
  }
  const vectors = given.map((vector) => padded<number>(vector, 0));
  const frame = completed(vectors);
  if (!(volumeOf(frame) > 1e-6 * norm(frame[0]) * norm(frame[1]) * norm(frame[2]))) {
    throw new InputError(`the lattice vectors ${JSON.stringify(given)} are linearly dependent`);
  }
  return vectors;
}

/** The coordinates that a potential gets: the sites' positions, or else their cells. */
export function coordinatesOf({ matrix, geometry }: Hamiltonian): Float64Array {
  const { positions, lattice } = geometry ?? {};
  if (positions) return positions;
  if (!lattice) throw new InputError("the sites have no positions: give them with --positions");
  const cells = new Float64Array(3 * matrix.size);
  for (let site = 0; site < matrix.size; site++) {
    cells.set(cellOf(lattice.slots?.[site] ?? site, lattice.size, lattice.orbitals), 3 * site);
  }
  return cells;
}

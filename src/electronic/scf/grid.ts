import { dot } from "../system/frame.js";
import type { Hamiltonian } from "../system/hamiltonian.js";

/** The distance between points along each axis, in bohr, if the system is a continuum in space. */
export function gridSpacings({ geometry, crystal }: Hamiltonian): number[] | undefined {
  const { lattice, lengthUnit } = geometry ?? {};
  const vectors = crystal?.vectors;
  const isGrid = lengthUnit === "bohr" && lattice?.orbitals === 1 && !lattice.slots;
  if (!isGrid || vectors?.length !== 3) return undefined;
  const isSquare = vectors.every((vector, axis) => dot(vector, vectors[(axis + 1) % 3]) === 0);
  return isSquare ? vectors.map((vector) => Math.hypot(...vector)) : undefined;
}

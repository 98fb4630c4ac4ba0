/** The mesh, the orbitals' places and the planes' orientation for a cell. */
import type { PeriodicCell } from "../../linalg/dense/bloch-solver.js";
import { cellOf, UNIT_VECTORS } from "../models/positions.js";
import type { Supercell } from "../models/supercell.js";
import type { Crystal } from "../system/crystal.js";
import { completed, cross, dot, duals, norm, scaled, type Vector } from "../system/frame.js";

/** The least points along each axis: more where they are cheap, and three for each cell that a term spans. */
export function leastSides({ size, h, s }: PeriodicCell, periodic: readonly boolean[]): number[] {
  const spans = [0, 0, 0];
  for (const { places } of s ? [h, s] : [h]) {
    for (let p = 0; p < places.length; p += 5) {
      for (let axis = 0; axis < 3; axis++) spans[axis] = Math.max(spans[axis], places[p + axis]);
    }
  }
  const usual = (size <= 16 ? 48 : 24) / (periodic.includes(false) ? 1 : 2);
  return spans.map((span, axis) => (periodic[axis] ? Math.max(usual, 6 * Math.ceil(span / 2)) : 1));
}

/** The cell's reciprocal vectors over 2π. In place of an open axis's stands the sheet's normal. */
export function reciprocalOf(
  { vectors = UNIT_VECTORS }: Crystal,
  { size, periodic }: Supercell,
): Vector[] {
  return duals(
    completed(vectors.map((v, axis) => (periodic[axis] ? scaled(v, size[axis]) : undefined))),
  );
}

/** Each row's place along the cell's lattice vectors. */
export function placesOf(
  { vectors = UNIT_VECTORS, orbitals }: Crystal,
  sample: Supercell,
  slots: readonly number[],
  reciprocal: readonly Vector[],
): Float64Array {
  const places = slots.flatMap((slot) => {
    const { position, offset = [0, 0, 0] } = orbitals[slot % orbitals.length];
    const at = cellOf(slot, sample.size, orbitals.length);
    const r = offset.map((x, k) =>
      vectors.reduce((sum, v, axis) => sum + (at[axis] + position[axis]) * v[k], x),
    );
    return reciprocal.map((b) => dot(b, r));
  });
  return Float64Array.from(places);
}

/**
 * The area of the zone in the plane of two axes. It is negative where they turn clockwise about
 * the normal: +z for a sheet that is not upright, and the third lattice vector in a solid.
 */
export function signedArea(
  reciprocal: readonly Vector[],
  [a, b]: readonly number[],
  isSheet: boolean,
): number {
  const normal = cross(reciprocal[a], reciprocal[b]);
  const isLying = isSheet && Math.abs(normal[2]) > 1e-6 * norm(normal);
  const side = isLying ? normal[2] : dot(normal, reciprocal[3 - a - b]);
  return Math.sign(side) * (2 * Math.PI) ** 2 * norm(normal);
}

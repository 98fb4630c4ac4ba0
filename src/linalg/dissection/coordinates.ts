import type { Geometry, Lattice } from "../geometry.js";

/** One coordinate of every vertex. */
export interface Axis {
  readonly values: Float64Array;
  /** On a periodic axis the values are whole numbers below this. It is 0 on an open axis. */
  readonly period: number;
}

/** The coordinates of the given sites: their cells on a lattice, or else their positions. */
export function axesOf({ lattice, positions }: Geometry, sites: Int32Array): Axis[] {
  // A few large cells say little about where a site is.
  const cells = lattice ? lattice.size.reduce((product, side) => product * side, 1) : 0;
  if (lattice && (!positions || cells >= lattice.orbitals)) return latticeAxes(lattice, sites);
  if (!positions) return [];
  return [0, 1, 2].map((axis) => {
    const values = new Float64Array(sites.length);
    for (let v = 0; v < sites.length; v++) values[v] = positions[3 * sites[v] + axis];
    return { values, period: 0 };
  });
}

function latticeAxes({ size, periodic, orbitals, slots }: Lattice, sites: Int32Array): Axis[] {
  return size.map((side, axis) => {
    const stride = size.slice(axis + 1).reduce((product, later) => product * later, orbitals);
    const values = new Float64Array(sites.length);
    for (let v = 0; v < sites.length; v++) {
      values[v] = Math.floor((slots ? slots[sites[v]] : sites[v]) / stride) % side;
    }
    return { values, period: periodic[axis] ? side : 0 };
  });
}

/** The coordinates of a part's vertices along one axis, from 0 to `extent`. */
export interface Span {
  readonly offsets: Float64Array;
  readonly extent: number;
}

/** A part that lies across the end of a periodic axis is rotated, so that it comes in one piece. */
export function spanOf({ values, period }: Axis, vertices: Int32Array): Span {
  const offsets = new Float64Array(vertices.length);
  for (let k = 0; k < vertices.length; k++) offsets[k] = values[vertices[k]];
  const extent = shiftToZero(offsets);
  if (!(period > 0 && extent > period / 2)) return { offsets, extent };

  const seam = thinnestPlane(offsets, period);
  for (let k = 0; k < offsets.length; k++) if (offsets[k] <= seam) offsets[k] += period;
  return { offsets, extent: shiftToZero(offsets) };
}

/** Subtracts the least value from all, and returns the greatest. */
function shiftToZero(values: Float64Array): number {
  let least = Infinity;
  let greatest = -Infinity;
  for (let k = 0; k < values.length; k++) {
    if (values[k] < least) least = values[k];
    if (values[k] > greatest) greatest = values[k];
  }
  if (least !== 0) for (let k = 0; k < values.length; k++) values[k] -= least;
  return greatest - least;
}

/** The last plane with the fewest vertices. */
function thinnestPlane(offsets: Float64Array, period: number): number {
  const count = new Int32Array(period);
  for (let k = 0; k < offsets.length; k++) count[offsets[k]]++;
  return count.lastIndexOf(count.reduce((least, next) => Math.min(least, next)));
}

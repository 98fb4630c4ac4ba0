import type { Geometry, Lattice } from "../geometry.js";
import type { Groups } from "./graph.js";

/** One coordinate of every vertex, in whole numbers from 0. */
export interface Axis {
  readonly values: Int32Array;
  /** The value that wraps round to 0, or 0 on an open axis. */
  readonly period: number;
}

export interface Coordinates {
  /** None, where nothing is known. */
  readonly axes: readonly Axis[];
  /** Whether they number a lattice's cells. Positions say nothing of its axes or its periods. */
  readonly cells: boolean;
}

/** Positions are rounded to a grid with this many steps across the system. */
const GRID_STEPS = 2 ** 28;

/** Where each vertex is: at the first of its `sites`. */
export function coordinatesOf({ lattice, positions }: Geometry, sites: Groups): Coordinates {
  // A few large cells say less about a site than its position does.
  if (lattice && (!positions || product(lattice.size) >= lattice.orbitals)) {
    return { axes: lattice.size.map((_, axis) => cellAxis(lattice, axis, sites)), cells: true };
  }
  return { axes: positions ? gridAxes(positions, sites) : [], cells: false };
}

function cellAxis(lattice: Lattice, axis: number, { start, members }: Groups): Axis {
  const { size, periodic, orbitals, slots } = lattice;
  const stride = orbitals * product(size.slice(axis + 1));
  const side = size[axis];
  const values = new Int32Array(start.length - 1);
  for (let v = 0; v < values.length; v++) {
    const site = members[start[v]];
    values[v] = (((slots ? slots[site] : site) / stride) | 0) % side;
  }
  return { values, period: periodic[axis] ? side : 0 };
}

/** One grid step serves all three axes, which keeps angles. What is not finite rounds to 0. */
function gridAxes(positions: Float64Array, { start, members }: Groups): Axis[] {
  const least = [Infinity, Infinity, Infinity];
  const greatest = [-Infinity, -Infinity, -Infinity];
  positions.forEach((value, k) => {
    if (!Number.isFinite(value)) return;
    least[k % 3] = Math.min(least[k % 3], value);
    greatest[k % 3] = Math.max(greatest[k % 3], value);
  });
  const step = Math.max(...greatest.map((value, axis) => value - least[axis])) / GRID_STEPS;
  return least.map((origin, axis) => {
    const values = new Int32Array(start.length - 1);
    for (let v = 0; v < values.length; v++) {
      values[v] = Math.round((positions[3 * members[start[v]] + axis] - origin) / step);
    }
    return { values, period: 0 };
  });
}

function product(factors: readonly number[]): number {
  return factors.reduce((total, factor) => total * factor, 1);
}

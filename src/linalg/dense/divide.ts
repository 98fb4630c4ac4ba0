/**
 * Cuppen's divide and conquer for a real symmetric tridiagonal matrix. Without the coupling β between
 * its halves it is Q·D·Qᵀ, so it is Q(D + ρzzᵀ)Qᵀ, and its vectors are Q times those of the bracket.
 */
import { corner, type Core, type View } from "../kernels/core.js";
import { OVERWRITE } from "../kernels/kernels.js";
import { span } from "./matrix.js";
import { Secular } from "./secular.js";
import { columnsIn, diagonalizeTridiagonal } from "./tridiagonal.js";

/** The highest level whose vector is wanted, given all of them in ascending order. */
export type Ceiling = (values: Float64Array) => number;

/** Matrices up to this size take QR steps. */
const LEAF = 40;
/** The halves in which a column of Q is not zero. */
const [UPPER, LOWER, BOTH] = [1, 2, 3];

/** Real square matrices: Q, and room for two more. */
export interface Squares {
  readonly q: View;
  readonly packed: View;
  readonly u: View;
}

/**
 * Replaces the diagonal by the eigenvalues, in no order, and gives Q their vectors up to the ceiling.
 * `couplings[k]` joins k − 1 and k, and is not negative. The entries must be of order 1 at most.
 */
export function divideAndConquer(
  core: Core,
  diagonal: Float64Array,
  couplings: Float64Array,
  squares: Squares,
  ceiling?: Ceiling,
): void {
  const { length: size } = diagonal;
  const { q } = squares;
  core.clear(size, size, 0, q);
  if (size <= LEAF) {
    for (let k = 0; k < size; k++) core.heap[corner(q, k, k).at] = 1;
    return diagonalizeTridiagonal(diagonal, couplings.slice(), columnsIn(core, q, size));
  }
  const half = size >> 1;
  const beta = couplings[half];
  diagonal[half - 1] -= beta;
  diagonal[half] -= beta;
  for (const [from, to] of [
    [0, half],
    [half, size],
  ]) {
    const own = { ...squares, q: corner(q, from, from) };
    divideAndConquer(core, diagonal.subarray(from, to), couplings.subarray(from, to), own);
  }
  // ‖z‖ = 1, and ρ = 2β.
  const z = diagonal.map(
    (_, k) => Math.SQRT1_2 * core.heap[corner(q, k < half ? half - 1 : half, k).at],
  );
  conquer(core, diagonal, z, 2 * beta, squares, ceiling);
}

function conquer(
  core: Core,
  d: Float64Array,
  z: Float64Array,
  rho: number,
  { q, packed, u }: Squares,
  ceiling?: Ceiling,
): void {
  const [size, half] = [d.length, d.length >> 1];
  const halves = new Uint8Array(size).fill(UPPER, 0, half).fill(LOWER, half);
  const moving = deflate(core, d, z, rho, q, halves);
  if (moving.length === 0) return;
  const [poles, weights] = [d, z].map((all) =>
    new Float64Array(moving.length).map((_, j) => all[moving[j]]),
  );
  const secular = new Secular(core, poles, weights, rho);
  moving.forEach((k, i) => (d[k] = secular.root(i)));
  const highest = ceiling?.(d.slice().sort()) ?? Infinity;
  const count = moving.filter((k) => d[k] <= highest).length;
  if (count === 0) return;

  // Columns that are zero in one half go together, and so stay out of that half's product.
  const places = new Int32Array(moving.length);
  let next = 0;
  const [upperOnly, withUpper] = [UPPER, BOTH, LOWER].map((kind) => {
    moving.forEach((k, j) => {
      if (halves[k] === kind)
        core.copy(size, 1, 0, corner(q, 0, k), corner(packed, 0, (places[j] = next++)));
    });
    return next;
  });
  for (let i = 0; i < count; i++) secular.writeVector(i, places, core.heap, corner(u, 0, i).at);
  // The products go to Q's first columns, whose settled ones change places with moving ones.
  const free = moving.filter((k) => k >= moving.length);
  const isMoving = new Set(moving);
  for (let k = 0; k < moving.length; k++) {
    if (isMoving.has(k)) continue;
    const to = free.pop() as number;
    core.copy(size, 1, 0, corner(q, 0, k), corner(q, 0, to));
    d[to] = d[k];
  }
  moving.forEach((_, i) => (d[i] = secular.root(i)));
  for (const [row, rows, from, to] of [
    [0, half, 0, withUpper],
    [half, size - half, upperOnly, next],
  ]) {
    const target = corner(q, row, 0);
    if (from === to) core.clear(rows, count, 0, target);
    else
      core.multiply(
        rows,
        count,
        to - from,
        OVERWRITE,
        corner(packed, row, from),
        corner(u, from, 0),
        target,
      );
  }
}

/**
 * The columns that the coupling moves, by ascending level. One with no part in z is settled as it is,
 * and so is one of two with equal levels, once they are turned so that the other has all of z.
 */
function deflate(
  core: Core,
  d: Float64Array,
  z: Float64Array,
  rho: number,
  q: View,
  halves: Uint8Array,
): number[] {
  const order = span(0, d.length).sort((a, b) => d[a] - d[b]);
  const negligible = 2 * Number.EPSILON * Math.max(-d[order[0]], d[order[d.length - 1]], rho, 1e-3);
  const moving: number[] = [];
  for (const k of order) {
    if (rho * Math.abs(z[k]) <= negligible) continue;
    const before = moving.at(-1) ?? k;
    const length = Math.sqrt(z[before] ** 2 + z[k] ** 2);
    const [cos, sin, distance] = [z[k] / length, -z[before] / length, d[k] - d[before]];
    if (before !== k && Math.abs(distance * cos * sin) <= negligible) {
      turn(columnOf(core, q, before, d.length), columnOf(core, q, k, d.length), cos, sin);
      d[before] += distance * sin * sin;
      d[k] -= distance * sin * sin;
      z[k] = length;
      halves[k] |= halves[before];
      moving.pop();
    }
    moving.push(k);
  }
  return moving;
}

function turn(upper: Float64Array, lower: Float64Array, cos: number, sin: number): void {
  for (let k = 0; k < upper.length; k++) {
    const above = upper[k];
    const below = lower[k];
    upper[k] = cos * above + sin * below;
    lower[k] = cos * below - sin * above;
  }
}

function columnOf({ heap }: Core, { at, stride }: View, k: number, rows: number): Float64Array {
  return heap.subarray(at + k * stride, at + k * stride + rows);
}

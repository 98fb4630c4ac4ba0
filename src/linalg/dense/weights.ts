/** What the vectors of a pencil say of its rows. */
import type { Algebra } from "./algebra.js";
import { eigenpairs } from "./eigen.js";
import { scaled, type Dense } from "./matrix.js";

/** Rows that are summed together. */
export interface RowGroups {
  readonly count: number;
  readonly groupOf: Int32Array;
  /** The up row and the down row of each spinor, if ⟨σ⟩ is wanted too. */
  readonly pairs?: Int32Array;
}

/** Levels that differ by less than this share of the largest are one level. */
const DEGENERATE = 1e-12;

/** Adds Mulliken's Re c̄_i (Sc)_i to `weights`, shaped [levels, groups]. */
export function addWeights(c: Dense, sc: Dense, groups: RowGroups, weights: Float64Array): void {
  const { count, groupOf } = groups;
  for (let j = 0, at = 0; j < c.columns; j++) {
    for (let i = 0; i < c.rows; i++, at++) {
      weights[j * count + groupOf[i]] += c.re[at] * sc.re[at] + c.im[at] * sc.im[at];
    }
  }
}

/** Adds Re c†σSc to `spins`, shaped [levels, 3]. */
export function addSpins(c: Dense, sc: Dense, pairs: Int32Array, spins: Float64Array): void {
  const real = (p: number, q: number): number => c.re[p] * sc.re[q] + c.im[p] * sc.im[q];
  const imaginary = (p: number, q: number): number => c.re[p] * sc.im[q] - c.im[p] * sc.re[q];
  for (let j = 0; j < c.columns; j++) {
    for (let p = 0; p < pairs.length; p += 2) {
      const up = pairs[p] + j * c.rows;
      const down = pairs[p + 1] + j * c.rows;
      spins[3 * j] += real(up, down) + real(down, up);
      spins[3 * j + 1] += imaginary(up, down) - imaginary(down, up);
      spins[3 * j + 2] += real(up, up) - real(down, down);
    }
  }
}

/** Gives each of a degenerate level's rows of `values` their mean, which no choice of vectors changes. */
export function shareAmongEqual(levels: Float64Array, values: Float64Array): void {
  const width = values.length / levels.length;
  const apart = DEGENERATE * Math.max(-levels[0], levels[levels.length - 1]);
  for (let first = 0, end = 1; first < levels.length; first = end++) {
    while (end < levels.length && levels[end] - levels[end - 1] <= apart) end++;
    for (let column = 0; end > first + 1 && column < width; column++) {
      let sum = 0;
      for (let j = first; j < end; j++) sum += values[j * width + column];
      for (let j = first; j < end; j++) values[j * width + column] = sum / (end - first);
    }
  }
}

/** S^½·C: the same states among Löwdin's orthogonal orbitals. */
export function orthogonalized(algebra: Algebra, s: Dense, c: Dense): Dense {
  const { values, vectors } = eigenpairs(algebra, s);
  const along = scaled(algebra.inner(vectors, c), (row) => Math.sqrt(values[row]));
  return algebra.product(vectors, along);
}

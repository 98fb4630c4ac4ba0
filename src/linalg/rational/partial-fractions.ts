import type { Complex } from "../complex.js";
import { ridgeSolver } from "../dense/qr.js";

/** r(x) = constant + Σ Re(weight/(x − pole)). A pole has Im > 0 and stands for a conjugate pair. */
export interface PartialFractions {
  readonly constant: number;
  readonly poles: readonly Complex[];
  readonly weights: readonly Complex[];
}

export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

export type RealFunction = (x: number) => number;

export function evaluate({ constant, poles, weights }: PartialFractions, x: number): number {
  let sum = constant;
  for (let k = 0; k < poles.length; k++) {
    const offset = x - poles[k].re;
    const height = poles[k].im;
    sum += (weights[k].re * offset - weights[k].im * height) / (offset * offset + height * height);
  }
  return sum;
}

/** Bounds the sum of the terms' moduli on the real axis, which is what scales their rounding. */
export function termSum({ constant, poles, weights }: PartialFractions): number {
  const peaks = weights.map(({ re, im }, k) => Math.hypot(re, im) / poles[k].im);
  return peaks.reduce((sum, peak) => sum + peak, Math.abs(constant));
}

/** The largest |r − f| on the grid. NaN counts as infinite. */
export function largestError(r: PartialFractions, f: RealFunction, grid: Float64Array): number {
  let largest = 0;
  for (const x of grid) largest = Math.max(largest, Math.abs(evaluate(r, x) - f(x)));
  return Number.isNaN(largest) ? Infinity : largest;
}

/** Columns Re and Im of (Im pole)/(x − pole) for each pole, all at most 1; then the constant. */
export function basisColumns(poles: readonly Complex[], grid: Float64Array): Float64Array[] {
  const columns: Float64Array[] = [];
  for (const pole of poles) {
    const re = new Float64Array(grid.length);
    const im = new Float64Array(grid.length);
    for (let i = 0; i < grid.length; i++) {
      const t = (grid[i] - pole.re) / pole.im;
      im[i] = 1 / (1 + t * t);
      re[i] = t * im[i];
    }
    columns.push(re, im);
  }
  return [...columns, new Float64Array(grid.length).fill(1)];
}

/** The combination of `basisColumns` with these coefficients. */
export function fromCoefficients(poles: readonly Complex[], c: Float64Array): PartialFractions {
  const weights = poles.map(({ im }, k) => ({ re: im * c[2 * k], im: -im * c[2 * k + 1] }));
  return { constant: c[2 * poles.length], poles, weights };
}

/** The map from a function to its least-squares fit with fixed poles. */
export function weightFitter(
  poles: readonly Complex[],
  grid: Float64Array,
): (f: RealFunction) => PartialFractions {
  const solve = ridgeSolver(basisColumns(poles, grid), 1e-15);
  return (f) => fromCoefficients(poles, solve(grid.map(f)));
}

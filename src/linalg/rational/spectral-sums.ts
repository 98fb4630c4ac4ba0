import type { Complex } from "../complex.js";
import { ridgeSolver } from "../dense/qr.js";
import { dot } from "../sum.js";
import { basisColumns, type RealFunction } from "./partial-fractions.js";

/** About the rounding of a measured sum, per point: a larger coefficient would amplify it. */
const RIDGE = 1e-14;

/** What is known of a set of real points x, such as the eigenvalues of a matrix. */
export interface Moments {
  readonly count: number;
  /** Σ x. */
  readonly sum: number;
  /** Σ 1/(x − pole) for each pole. */
  readonly reciprocals: readonly Complex[];
  /** Σ ln(x − pole) for each pole, with principal logarithms. */
  readonly logarithms: readonly Complex[];
  /** The error of these sums, for each point, if it is more than rounding. */
  readonly noise?: number;
}

/**
 * The map from a function g to Σ g(x) over the points, which `grid` must span.
 *
 * It fits g by 1, x, and both parts of 1/(x − pole) and of ln(x − pole), whose sums are known. That
 * is twice the freedom of a rational fit, so poles made for one function serve its relatives too.
 *
 * If the points `areSpread`, the fit is by least squares in x itself. Its error is then larger, but
 * cancels over points of smooth density.
 */
export function spectralSums(
  poles: readonly Complex[],
  grid: Float64Array,
  { count, sum, reciprocals, logarithms, noise = 0 }: Moments,
  areSpread = false,
): (g: RealFunction) => number {
  const [first, last] = [grid[0], grid[grid.length - 1]];
  const columns = [...basisColumns(poles, grid), grid.map((x) => (x - first) / (last - first))];
  const sums = poles.flatMap(({ im }, k) => [im * reciprocals[k].re, im * reciprocals[k].im]);
  sums.push(count, (sum - count * first) / (last - first));
  poles.forEach(({ re, im }, k) => {
    columns.push(grid.map((x) => Math.log(Math.hypot(x - re, im) / im)));
    sums.push(logarithms[k].re - count * Math.log(im));
    columns.push(grid.map((x) => Math.atan2(-im, x - re)));
    sums.push(logarithms[k].im);
  });
  const scales = areSpread ? rootsOfSpacing(grid) : grid.map(() => 1);
  const scaled = columns.map((column) => column.map((value, i) => scales[i] * value));
  const solve = ridgeSolver(scaled, Math.max(RIDGE, noise) * Math.sqrt(grid.length));
  const known = Float64Array.from(sums);
  return (g) => dot(solve(grid.map((x, i) => scales[i] * g(x))), known);
}

/** The square root of the length that each point stands for. */
function rootsOfSpacing(grid: Float64Array): Float64Array {
  const last = grid.length - 1;
  return grid.map((_, i) =>
    Math.sqrt(Math.abs(grid[Math.min(i + 1, last)] - grid[Math.max(i - 1, 0)])),
  );
}

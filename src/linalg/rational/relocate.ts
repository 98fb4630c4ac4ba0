import type { Complex } from "../complex.js";
import { QR } from "../dense/qr.js";
import { basisColumns, fromCoefficients, type RealFunction } from "./partial-fractions.js";
import { zerosOf } from "./zeros.js";

export interface RelocationOptions {
  /** The least distance of a pole from the real axis. */
  readonly clearance: number;
  /** About the error aimed at. Without it σ hides the error by vanishing where that is largest. */
  readonly damping: number;
  /** Further poles of each p_j, which stay where they are. */
  readonly held?: readonly Complex[];
}

/**
 * One step of relaxed vector fitting: better common poles for several functions.
 *
 * With σ and each p_j rational on the present poles, it minimises Σ_j |σ f_j − p_j|² + |damping σ|²
 * on the grid, under Σ σ(x) = 1. The old poles cancel in f_j ≈ p_j/σ, and the zeros of σ take their
 * place. They come back as conjugate pairs, nearest to the origin first.
 */
export function relocatePoles(
  poles: readonly Complex[],
  functions: readonly RealFunction[],
  grid: Float64Array,
  { clearance, damping, held = [] }: RelocationOptions,
): Complex[] {
  const numerator = new QR(basisColumns([...held, ...poles], grid));
  const basis = basisColumns(poles, grid);
  const samples = functions.map((f) => grid.map(f));

  const product = new Float64Array(grid.length);
  const misfit = basis.map((column) => {
    const stacked = new Float64Array((samples.length + 1) * grid.length);
    stacked.set(column.map((value) => damping * value));
    let rows = grid.length;
    for (const sample of samples) {
      for (let i = 0; i < grid.length; i++) product[i] = sample[i] * column[i];
      const remainder = numerator.remainder(product);
      stacked.set(remainder, rows);
      rows += remainder.length;
    }
    return stacked.subarray(0, rows);
  });
  const sums = Float64Array.from(basis, (column) => column.reduce((sum, value) => sum + value));
  const sigma = new QR(misfit).solveNormal(sums);
  const largest = Math.max(...sigma.map(Math.abs));
  const scaled = sigma.map((value) => value / largest);

  return conjugatePairs(zerosOf(fromCoefficients(poles, scaled)))
    .map(({ re, im }) => ({ re, im: Math.max(im, clearance) }))
    .sort((a, b) => Math.hypot(a.re, a.im) - Math.hypot(b.re, b.im));
}

/**
 * One of each conjugate pair. Two real zeros would cost two inversions where a pair costs one,
 * so they give way to the top of the circle that has them as its diameter.
 */
function conjugatePairs(zeros: Complex[]): Complex[] {
  const elevation = ({ re, im }: Complex): number => im / Math.hypot(re, im);
  zeros.sort((a, b) => elevation(b) - elevation(a));
  const pairs = zeros.slice(0, zeros.length / 2).filter((zero) => elevation(zero) > 1e-6);
  const real = zeros.slice(pairs.length, zeros.length - pairs.length).sort((a, b) => a.re - b.re);
  for (let k = 0; k < real.length; k += 2) {
    pairs.push({ re: (real[k].re + real[k + 1].re) / 2, im: (real[k + 1].re - real[k].re) / 2 });
  }
  return pairs;
}

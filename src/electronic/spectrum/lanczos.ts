import { joined } from "../../linalg/complex.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { uniformSequence } from "../models/random.js";

/** A symmetric tridiagonal matrix. */
interface Jacobi {
  readonly diagonal: number[];
  readonly beside: number[];
}

/**
 * Jacobi's matrix for the direct sum of Hermitian matrices and a fixed vector of signs, in two sweeps
 * over memory a step. The vector has a run for each matrix, in which a complex one has its two parts.
 */
export function lanczos(
  blocks: readonly { h: SparseMatrix; weight: number }[],
  steps: number,
): Jacobi {
  const { size } = blocks[0].h;
  const run = blocks.some(({ h }) => h.im) ? 2 * size : size;
  const random = uniformSequence();
  let current = joined(blocks.map(({ weight }) => signs(random, Math.sqrt(weight), size, run)));
  let next: Float64Array = new Float64Array(current.length);
  // The vectors are not normalised: these are the lengths of `current` and of the one before it.
  let [length, before] = [
    Math.sqrt(size * blocks.reduce((sum, { weight }) => sum + weight, 0)),
    Infinity,
  ];
  const { diagonal, beside }: Jacobi = { diagonal: [], beside: [] };
  for (;;) {
    const [scale, keep] = [1 / length, -length / before];
    let product = 0;
    for (const [k, { h }] of blocks.entries()) {
      const [x, y] = [current, next].map((vector) => vector.subarray(k * run));
      product += h.im
        ? addStackedProduct(h, h.im, scale, x, keep, y)
        : addProduct(h, scale, x, keep, y);
    }
    const alpha = scale * product;
    if (diagonal.push(alpha) === steps) return { diagonal, beside };
    const beta = subtractAndMeasure(next, scale * alpha, current);
    if (!(beta > 1e-10 * (Math.abs(alpha) + (beside.at(-1) ?? 0)))) return { diagonal, beside };
    beside.push(beta);
    [current, next, length, before] = [next, current, beta, length];
  }
}

/** So many random signs times `modulus`, and then zeros. */
function signs(random: () => number, modulus: number, count: number, length: number): Float64Array {
  const vector = new Float64Array(length);
  for (let i = 0, bits = 0; i < count; i++, bits >>>= 1) {
    if (i % 32 === 0) bits = (random() * 2 ** 32) >>> 0;
    vector[i] = modulus * (2 * (bits & 1) - 1);
  }
  return vector;
}

/** y = scale · A x + keep · y, and returns y · x. */
// prettier-ignore
function addProduct({ size, rowStart, columns, re }: SparseMatrix, scale: number, x: Float64Array,
  keep: number, y: Float64Array): number {
  let projection = 0;
  for (let row = 0, e = 0; row < size; row++) {
    let sum = 0;
    for (const end = rowStart[row + 1]; e < end; e++) sum += re[e] * x[columns[e]];
    projection += x[row] * (y[row] = scale * sum + keep * y[row]);
  }
  return projection;
}

/** The same, for vectors whose imaginary parts follow their real ones. */
// prettier-ignore
function addStackedProduct({ size, rowStart, columns, re }: SparseMatrix, im: Float64Array,
  scale: number, x: Float64Array, keep: number, y: Float64Array): number {
  let projection = 0;
  for (let row = 0, e = 0; row < size; row++) {
    let sumRe = 0;
    let sumIm = 0;
    for (const end = rowStart[row + 1]; e < end; e++) {
      const j = columns[e];
      sumRe += re[e] * x[j] - im[e] * x[size + j];
      sumIm += re[e] * x[size + j] + im[e] * x[j];
    }
    projection += x[row] * (y[row] = scale * sumRe + keep * y[row]);
    projection += x[size + row] * (y[size + row] = scale * sumIm + keep * y[size + row]);
  }
  return projection;
}

/** a −= factor · b, and returns |a|. */
function subtractAndMeasure(a: Float64Array, factor: number, b: Float64Array): number {
  let square = 0;
  for (let i = 0; i < a.length; i++) {
    const rest = (a[i] -= factor * b[i]);
    square += rest * rest;
  }
  return Math.sqrt(square);
}

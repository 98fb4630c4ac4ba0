import type { Algebra } from "./algebra.js";
import { addAt, combine, select, span, zeros, type Dense } from "./matrix.js";

/** Larger matrices are halved, so that their work is in products. */
const SMALL = 48;

/** X = R⁻¹ for A = R†R: the upper triangular X with X†·A·X = 1. Undefined unless A is positive definite. */
export function inverseCholesky(a: Dense, algebra?: Algebra): Dense | undefined {
  if (!algebra || a.rows <= SMALL) return byColumns(a);
  const [first, second] = [span(0, a.rows >> 1), span(a.rows >> 1, a.rows)];
  const leading = inverseCholesky(select(a, first, first), algebra);
  if (!leading) return undefined;
  const r = algebra.inner(leading, select(a, first, second));
  const complement = combine([1, select(a, second, second)], [-1, algebra.inner(r, r)]);
  const trailing = inverseCholesky(complement, algebra);
  if (!trailing) return undefined;
  const x = zeros(a.rows, a.rows);
  addAt(x, first, first, leading);
  addAt(x, first, second, algebra.product(leading, r, trailing), -1);
  addAt(x, second, second, trailing);
  return x;
}

function byColumns(a: Dense): Dense | undefined {
  const n = a.rows;
  const x = zeros(n, n);
  for (let j = 0; j < n; j++) {
    // Gram-Schmidt in A's metric: x_j = e_j − Σ x_k (x_k† A e_j).
    let square = a.re[j + j * n];
    x.re[j + j * n] = 1;
    for (let k = 0; k < j; k++) {
      let re = 0;
      let im = 0;
      for (let p = k * n, q = j * n, end = p + k; p <= end; p++, q++) {
        re += x.re[p] * a.re[q] + x.im[p] * a.im[q];
        im += x.re[p] * a.im[q] - x.im[p] * a.re[q];
      }
      square -= re * re + im * im;
      for (let p = k * n, q = j * n, end = p + k; p <= end; p++, q++) {
        x.re[q] -= x.re[p] * re - x.im[p] * im;
        x.im[q] -= x.re[p] * im + x.im[p] * re;
      }
    }
    if (!(square > 0)) return undefined;
    for (let q = j * n, scale = 1 / Math.sqrt(square); q <= j + j * n; q++) {
      x.re[q] *= scale;
      x.im[q] *= scale;
    }
  }
  return x;
}

import { corner, type View } from "../kernels/core.js";
import { LOWER, NEGATE, TRANSPOSE_B } from "../kernels/kernels.js";
import type { Algebra } from "./algebra.js";
import { adjoint, zeros, type Dense } from "./matrix.js";
import { completeHermitian, product, timesTriangle, triangleTimes } from "./products.js";

/** Larger matrices are halved, so that their work is in products. */
const SMALL = 16;

/** Replaces S = L·L†, given by its lower triangle, by W = L⁻¹. False unless S is positive definite. */
export function invertFactor(algebra: Algebra, s: View, size: number): boolean {
  const { workspace } = algebra;
  if (size <= SMALL) {
    const x = inverseCholesky(adjoint(algebra.read(s, size, size)));
    if (x) algebra.write(adjoint(x), s);
    return x !== undefined;
  }
  const half = 8 * Math.round(size / 16);
  const [rest, below, trailing] = [size - half, corner(s, half, 0), corner(s, half, half)];
  return algebra.scoped(() => {
    if (!invertFactor(algebra, s, half)) return false;
    const l = workspace.push(rest, half);
    timesTriangle(workspace, half, rest, TRANSPOSE_B, below, s, l);
    product(workspace, rest, rest, half, TRANSPOSE_B | LOWER | NEGATE, l, l, trailing);
    if (!invertFactor(algebra, trailing, rest)) return false;
    // W₂₁ = −W₂₂·L₂₁·W₁₁
    timesTriangle(workspace, half, rest, 0, l, s, below);
    triangleTimes(workspace, rest, half, 0, trailing, below, l);
    workspace.core.copy(rest, half, NEGATE, l, below);
    workspace.core.clear(half, rest, 0, corner(s, 0, half));
    return true;
  }, s.imag === 0);
}

/** H ← W·H·W†. Its levels are those of the pencil, and W† turns its vectors into the pencil's. */
export function removeOverlap({ workspace }: Algebra, h: View, w: View, size: number): void {
  const half = workspace.push(size, size);
  triangleTimes(workspace, size, size, LOWER, w, h, half);
  timesTriangle(workspace, size, size, TRANSPOSE_B | LOWER, half, w, h);
  completeHermitian(workspace.core, size, h);
  workspace.top = half.at;
}

/** For a small A, by its upper triangle: the upper triangular X with X†·A·X = 1, if A is positive definite. */
export function inverseCholesky(a: Dense): Dense | undefined {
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

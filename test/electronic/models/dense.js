import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect } from "vitest";

export function toDense({ size, rowStart, columns, re, im }) {
  const dense = { re: Matrix.zeros(size, size), im: Matrix.zeros(size, size) };
  for (let row = 0; row < size; row++) {
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      dense.re.set(row, columns[e], re[e]);
      dense.im.set(row, columns[e], im?.[e] ?? 0);
    }
  }
  return dense;
}

export const ascending = (values) => [...values].sort((a, b) => a - b);

export const symmetricLevels = (dense) =>
  new EigenvalueDecomposition(dense, { assumeSymmetric: true }).realEigenvalues;

/** The eigenvalues of a Hermitian A + iB, each of which [[A, −B], [B, A]] has twice. */
export function levels(matrix) {
  const { re, im } = toDense(matrix);
  if (!matrix.im) return symmetricLevels(re);
  const n = matrix.size;
  const doubled = Matrix.zeros(2 * n, 2 * n)
    .setSubMatrix(re, 0, 0)
    .setSubMatrix(re, n, n)
    .setSubMatrix(im, n, 0)
    .setSubMatrix(Matrix.mul(im, -1), 0, n);
  return symmetricLevels(doubled).filter((_, k) => k % 2 === 0);
}

/** Every index of an array of this shape, in row-major order. */
export const indices = (shape) =>
  shape.reduce(
    (heads, length) => heads.flatMap((head) => Array.from({ length }, (_, i) => [...head, i])),
    [[]],
  );

/** The wave vectors of a periodic supercell, per lattice vector. */
export const waveVectors = (size, twists = []) =>
  indices(size).map((m) => m.map((n, a) => (2 * Math.PI * n + (twists[a] ?? 0)) / size[a]));

export function expectClose(actual, expected, tolerance = 1e-12) {
  expect(actual.length).toBe(expected.length);
  const errors = Array.from(actual, (value, k) => Math.abs(value - expected[k]));
  expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance);
}

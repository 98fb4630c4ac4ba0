/** Products of matrices in the heap, for which TRANSPOSE_A and TRANSPOSE_B take the adjoint. */
import type { Workspace } from "../hierarchy/workspace.js";
import { corner, viewAt, type Core, type View } from "../kernels/core.js";
import { LOWER, NEGATE, OVERWRITE, TRANSPOSE_A, TRANSPOSE_B } from "../kernels/kernels.js";

export const imaginaryPart = ({ at, stride, imag }: View): View => viewAt(at + imag, stride, 0);

/** C += A·B, or with NEGATE C −= A·B. Otherwise as the kernels' `multiply`. */
// prettier-ignore
export function product(workspace: Workspace, m: number, n: number, k: number, flags: number,
  a: View, b: View, c: View): void {
  const { core, top } = workspace;
  const operand = (given: View, rows: number, columns: number, isTurned: number, sign: number): View => {
    const isConjugate = isTurned && given.imag > 0;
    if (!isConjugate && !sign) return given;
    if (isTurned) [rows, columns] = [columns, rows];
    const copy = workspace.push(rows, columns);
    core.copy(rows, columns, sign, given, copy);
    if (isConjugate) core.copy(rows, columns, NEGATE, imaginaryPart(copy), imaginaryPart(copy));
    return copy;
  };
  // The sign goes into the smaller operand.
  const left = operand(a, m, k, flags & TRANSPOSE_A, m <= n ? flags & NEGATE : 0);
  const right = operand(b, k, n, flags & TRANSPOSE_B, m > n ? flags & NEGATE : 0);
  core.multiply(m, n, k, flags & ~NEGATE, left, right, c);
  workspace.top = top;
}

/** A triangle is taken in eight strips or so, each a whole number of the kernels' tiles. */
const stripOf = (size: number): number => 48 * Math.min(Math.ceil(size / 384), 8);

/**
 * C = W·B for a lower triangular W of `size` rows, with zeros above, and a B of `count` columns. With
 * LOWER, only as much of a square C as `timesTriangle` reads.
 */
// prettier-ignore
export function triangleTimes(workspace: Workspace, size: number, count: number, flags: number,
  w: View, b: View, c: View): void {
  for (let i = 0, strip = stripOf(size); i < size; i += strip) {
    const end = Math.min(i + strip, size);
    const [from, to, own] = flags & TRANSPOSE_A ? [i, size, corner(w, i, i)] : [0, end, corner(w, i, 0)];
    product(workspace, end - i, flags & LOWER ? end : count, to - from, (flags & ~LOWER) | OVERWRITE,
      own, corner(b, from, 0), corner(c, i, 0));
  }
}

/** C = B·W likewise, for a B of `count` rows. */
// prettier-ignore
export function timesTriangle(workspace: Workspace, size: number, count: number, flags: number,
  b: View, w: View, c: View): void {
  for (let j = 0, strip = stripOf(size); j < size; j += strip) {
    const [end, first] = [Math.min(j + strip, size), flags & LOWER ? j : 0];
    const [from, to, own] = flags & TRANSPOSE_B ? [0, end, corner(w, j, 0)] : [j, size, corner(w, j, j)];
    product(workspace, count - first, end - j, to - from, (flags & ~LOWER) | OVERWRITE,
      corner(b, first, from), own, corner(c, first, j));
  }
}

/** Makes A the Hermitian matrix of its lower triangle. */
export function completeHermitian(core: Core, size: number, a: View): void {
  core.mirror(size, size, a);
  for (let j = 0; a.imag > 0 && j < size; j++) {
    const column = imaginaryPart(corner(a, 0, j));
    core.copy(j, 1, NEGATE, column, column);
    core.heap[column.at + j] = 0;
  }
}

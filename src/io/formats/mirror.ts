import { findEntry, type SparseMatrix } from "../../linalg/sparse/matrix.js";
import type { Report } from "./report.js";

export type Symmetry = "symmetric" | "hermitian" | "skew-symmetric";

/** The factors that take the real and imaginary part of A[i, j] to those of A[j, i]. */
export const MIRROR_SIGNS = {
  symmetric: [1, 1],
  hermitian: [1, -1],
  "skew-symmetric": [-1, -1],
} as const;

/** Whether any entry lies strictly below the diagonal, and whether any lies strictly above. */
export function trianglesOf({ size, rowStart, columns }: SparseMatrix): [boolean, boolean] {
  let [below, above] = [false, false];
  for (let i = 0; i < size && !(below && above); i++) {
    if (rowStart[i] === rowStart[i + 1]) continue;
    below ||= columns[rowStart[i]] < i;
    above ||= columns[rowStart[i + 1] - 1] > i;
  }
  return [below, above];
}

/** The whole matrix, from one that has entries on one side of the diagonal only. */
export function mirrorTriangle(half: SparseMatrix, symmetry: Symmetry): SparseMatrix {
  const { size } = half;
  const rowStart = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) {
    for (let e = half.rowStart[i]; e < half.rowStart[i + 1]; e++) {
      rowStart[i + 1]++;
      if (half.columns[e] !== i) rowStart[half.columns[e] + 1]++;
    }
  }
  for (let i = 0; i < size; i++) rowStart[i + 1] += rowStart[i];

  // A row's images all come from earlier rows or all from later ones, so its columns ascend.
  const next = rowStart.slice();
  const columns = new Int32Array(rowStart[size]);
  const re = new Float64Array(columns.length);
  const im = half.im && new Float64Array(columns.length);
  const put = (row: number, column: number, e: number, reSign: number, imSign: number): void => {
    const at = next[row]++;
    columns[at] = column;
    re[at] = reSign * half.re[e];
    if (im && half.im) im[at] = imSign * half.im[e];
  };
  const [reSign, imSign] = MIRROR_SIGNS[symmetry];
  for (let i = 0; i < size; i++) {
    for (let e = half.rowStart[i]; e < half.rowStart[i + 1]; e++) {
      const j = half.columns[e];
      put(i, j, e, 1, 1);
      if (j !== i) put(j, i, e, reSign, imSign);
    }
  }
  return im ? { size, rowStart, columns, re, im } : { size, rowStart, columns, re };
}

/** For formats that hold a symmetric matrix whole or as one triangle, and do not say which. */
export function mirrorIfTriangle(matrix: SparseMatrix, name: string, report: Report): SparseMatrix {
  const [below, above] = trianglesOf(matrix);
  if (below === above) return matrix;
  const found = `${name} holds the ${below ? "lower" : "upper"} triangle only`;
  const { im } = matrix;
  if (!im) {
    report.note(`${found}: mirrored`);
    return mirrorTriangle(matrix, "symmetric");
  }
  let symmetry: Symmetry = "hermitian";
  for (let i = 0; i < matrix.size; i++) {
    if (im[findEntry(matrix, i, i)]) symmetry = "symmetric";
  }
  report.note(
    symmetry === "hermitian"
      ? `${found}, with a real diagonal: mirrored as Hermitian`
      : `${found}, with a complex diagonal: mirrored without conjugating`,
  );
  return mirrorTriangle(matrix, symmetry);
}

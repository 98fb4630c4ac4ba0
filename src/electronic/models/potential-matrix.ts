import type { SparseMatrix } from "../../linalg/sparse/matrix.js";

export const POTENTIAL_PLACES = ["diagonal", "overlap"] as const;

/** How a potential enters H in a non-orthogonal basis. */
export type PotentialPlace = (typeof POTENTIAL_PLACES)[number];

export function diagonal(values: Float64Array): SparseMatrix {
  const rowStart = new Int32Array(values.length + 1);
  for (let row = 1; row < rowStart.length; row++) rowStart[row] = row;
  return { size: values.length, rowStart, columns: rowStart.subarray(0, -1), re: values };
}

/** A · diag(values). */
export function timesDiagonal(matrix: SparseMatrix, values: Float64Array): SparseMatrix {
  const scale = (value: number, entry: number): number => value * values[matrix.columns[entry]];
  return { ...matrix, re: matrix.re.map(scale), im: matrix.im?.map(scale) };
}

/** S_ij (V_i + V_j)/2. A uniform V gives VS, which moves every level by V and no charge. */
export function onOverlap(overlap: SparseMatrix, values: Float64Array): SparseMatrix {
  const { size, rowStart, columns } = overlap;
  const [re, im] = [overlap.re.slice(), overlap.im?.slice()];
  for (let row = 0; row < size; row++) {
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      const mean = (values[row] + values[columns[e]]) / 2;
      re[e] *= mean;
      if (im) im[e] *= mean;
    }
  }
  return { size, rowStart, columns, re, im };
}

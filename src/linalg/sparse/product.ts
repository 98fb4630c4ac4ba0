/** Products X·B that are wanted only on a pattern, for a B whose own pattern is symmetric. */
import { copyPattern, findEntry, type SparseMatrix, type SparsePattern } from "./matrix.js";
import { valuesOn } from "./pattern.js";

/** `matrix`, with zeros stored wherever else X must be known to give X·B on its pattern. */
export function widenedByProduct(matrix: SparseMatrix, b: SparsePattern): SparseMatrix {
  const { size } = matrix;
  const rowStart = new Int32Array(size + 1);
  const columns: number[] = [];
  const seenIn = new Int32Array(size).fill(-1);
  for (let i = 0; i < size; i++) {
    const row: number[] = [];
    const add = (k: number): void => {
      if (seenIn[k] !== i) row.push(k);
      seenIn[k] = i;
    };
    for (let e = matrix.rowStart[i]; e < matrix.rowStart[i + 1]; e++) {
      const j = matrix.columns[e];
      add(j);
      for (let f = b.rowStart[j]; f < b.rowStart[j + 1]; f++) add(b.columns[f]);
    }
    for (const k of Int32Array.from(row).sort()) columns.push(k);
    rowStart[i + 1] = columns.length;
  }
  const pattern = { size, rowStart, columns: Int32Array.from(columns) };
  return { ...pattern, ...valuesOn(pattern, matrix) };
}

/** (X·B)_ij = Σ_k X_ik B_kj on `pattern`, with X taken as zero outside its own. */
export function productOnPattern(
  x: SparseMatrix,
  b: SparseMatrix,
  { size, rowStart, columns }: SparsePattern,
): SparseMatrix {
  const re = new Float64Array(rowStart[size]);
  const im = (x.im ?? b.im) && new Float64Array(rowStart[size]);
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      const j = columns[e];
      for (let f = b.rowStart[j]; f < b.rowStart[j + 1]; f++) {
        const inX = findEntry(x, i, b.columns[f]);
        const inB = findEntry(b, b.columns[f], j);
        if (inX < 0 || inB < 0) continue;
        const xIm = x.im?.[inX] ?? 0;
        const bIm = b.im?.[inB] ?? 0;
        re[e] += x.re[inX] * b.re[inB] - xIm * bIm;
        if (im) im[e] += x.re[inX] * bIm + xIm * b.re[inB];
      }
    }
  }
  const product = { ...copyPattern({ size, rowStart, columns }), re };
  return im ? { ...product, im } : product;
}

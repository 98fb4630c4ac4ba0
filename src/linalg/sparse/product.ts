import { zeros, type Complex, type Values } from "../complex.js";
import { copyPattern, type SparseMatrix, type SparsePattern } from "./matrix.js";
import { valuesOn } from "./pattern.js";

/** `matrix`, with zeros stored wherever else X must be known to give X·B on its pattern. B's own is symmetric. */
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

/** X·B on a pattern. */
export function productOnPattern(
  x: SparseMatrix,
  b: SparseMatrix,
  pattern: SparsePattern,
): SparseMatrix {
  const { size, rowStart, columns } = pattern;
  const { re, im } = zeros(rowStart[size], Boolean(x.im ?? b.im));
  const entryOf = new Int32Array(size).fill(-1);
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) entryOf[columns[e]] = e;
    for (let p = x.rowStart[i]; p < x.rowStart[i + 1]; p++) {
      const [k, xIm] = [x.columns[p], x.im?.[p] ?? 0];
      for (let q = b.rowStart[k]; q < b.rowStart[k + 1]; q++) {
        const [e, bIm] = [entryOf[b.columns[q]], b.im?.[q] ?? 0];
        if (e < rowStart[i]) continue;
        re[e] += x.re[p] * b.re[q] - xIm * bIm;
        if (im) im[e] += x.re[p] * bIm + xIm * b.re[q];
      }
    }
  }
  return { ...copyPattern(pattern), re, ...(im && { im }) };
}

/** b −= (A − shift)·x, and returns b. Element (site, k) of `count` vectors lies at site·count + k. */
export function minusProduct(
  b: Values,
  { size, rowStart, columns }: SparsePattern,
  { re, im, shift = { re: 0, im: 0 } }: Values & { readonly shift?: Complex },
  x: Values,
  count = 1,
): Values {
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      const f = re[e] - (columns[e] === i ? shift.re : 0);
      const g = (im ? im[e] : 0) - (columns[e] === i ? shift.im : 0);
      for (let to = i * count, from = columns[e] * count; to < (i + 1) * count; to++, from++) {
        b.re[to] -= f * x.re[from] - (x.im ? g * x.im[from] : 0);
        if (b.im) b.im[to] -= (x.im ? f * x.im[from] : 0) + g * x.re[from];
      }
    }
  }
  return b;
}

/** Re diag AB for a Hermitian B on A's pattern. No B stands for 1. */
export function populationsOf(
  { size, rowStart, columns, re, im }: SparseMatrix,
  b?: Values,
): Float64Array {
  const sums = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      sum += re[e] * (b ? b.re[e] : Number(columns[e] === i));
      if (im && b?.im) sum += im[e] * b.im[e];
    }
    sums[i] = sum;
  }
  return sums;
}

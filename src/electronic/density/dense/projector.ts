import { zeros, type Values } from "../../../linalg/complex.js";
import type { Analysis } from "../../../linalg/hierarchy/analysis.js";
import { findEntry, copyPattern, type SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { pauses } from "../../../support/pauses.js";

/** Σ_k w_k c_k c_k† on an analysed pattern, from conj(c_ik) at k + i·size. */
export async function weightedProjector(
  { pattern, mirror }: Analysis,
  { re, im }: Values,
  weights: Float64Array,
  signal?: AbortSignal,
): Promise<SparseMatrix> {
  const { size, rowStart, columns } = pattern;
  const p = zeros(columns.length, im !== undefined);
  const sum = (x: Float64Array, i: number, y: Float64Array, j: number): number => {
    let total = 0;
    for (let k = 0; k < size; k++) total += weights[k] * (x[k + i * size] * y[k + j * size]);
    return total;
  };
  const pause = pauses(signal);
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i], j = columns[e]; e < rowStart[i + 1] && j <= i; j = columns[++e]) {
      p.re[e] = p.re[mirror[e]] = sum(re, i, re, j) + (im ? sum(im, i, im, j) : 0);
      if (!im || !p.im || j === i) continue;
      p.im[e] = sum(re, i, im, j) - sum(im, i, re, j);
      p.im[mirror[e]] = -p.im[e];
    }
    await pause();
  }
  return { ...copyPattern(pattern), ...p };
}

/** Re diag PS. */
export function populations(p: SparseMatrix, overlap?: SparseMatrix): Float64Array {
  return new Float64Array(p.size).map((_, i) => {
    if (!overlap) return p.re[findEntry(p, i, i)];
    let sum = 0;
    for (let s = overlap.rowStart[i]; s < overlap.rowStart[i + 1]; s++) {
      const e = findEntry(p, i, overlap.columns[s]);
      sum += p.re[e] * overlap.re[s] + (p.im?.[e] ?? 0) * (overlap.im?.[s] ?? 0);
    }
    return sum;
  });
}

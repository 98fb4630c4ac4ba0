import { mapParts } from "../../linalg/complex.js";
import { findEntry, type SparseMatrix } from "../../linalg/sparse/matrix.js";

/** A + B. The sum shares A's pattern if that contains B's. */
export function plus(a: SparseMatrix, b: SparseMatrix): SparseMatrix {
  const { size, rowStart, columns } = a;
  const re = a.re.slice();
  const im = b.im ? (a.im?.slice() ?? new Float64Array(re.length)) : a.im;
  for (let row = 0; row < size; row++) {
    for (let e = b.rowStart[row]; e < b.rowStart[row + 1]; e++) {
      const entry = findEntry(a, row, b.columns[e]);
      if (entry < 0) return merged(a, b);
      re[entry] += b.re[e];
      if (im && b.im) im[entry] += b.im[e];
    }
  }
  return im ? { size, rowStart, columns, re, im } : { size, rowStart, columns, re };
}

/** A + B on the union of their patterns. */
function merged(a: SparseMatrix, b: SparseMatrix): SparseMatrix {
  const { size } = a;
  const most = a.re.length + b.re.length;
  const [rowStart, columns] = [new Int32Array(size + 1), new Int32Array(most)];
  const [re, im] = [new Float64Array(most), new Float64Array(a.im || b.im ? most : 0)];
  let at = 0;
  for (let row = 0; row < size; rowStart[++row] = at) {
    const [endA, endB] = [a.rowStart[row + 1], b.rowStart[row + 1]];
    for (let p = a.rowStart[row], q = b.rowStart[row]; p < endA || q < endB; at++) {
      const [left, right] = [p < endA ? a.columns[p] : size, q < endB ? b.columns[q] : size];
      columns[at] = Math.min(left, right);
      re[at] = 0 + (left <= right ? a.re[p] : 0) + (right <= left ? b.re[q] : 0);
      if (im.length > 0)
        im[at] = 0 + (a.im && left <= right ? a.im[p] : 0) + (b.im && right <= left ? b.im[q] : 0);
      if (left <= right) p++;
      if (right <= left) q++;
    }
  }
  const sum = { size, rowStart, columns: columns.subarray(0, at), re: re.subarray(0, at) };
  return im.some(Boolean) ? { ...sum, im: im.subarray(0, at) } : sum;
}

/** A − B. */
export function minus(a: SparseMatrix, b: SparseMatrix): SparseMatrix {
  return plus(a, { ...b, ...mapParts(b, (part) => part.map((value) => -value)) });
}

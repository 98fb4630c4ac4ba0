import { mapParts } from "../../linalg/complex.js";
import { findEntry, type SparseMatrix } from "../../linalg/sparse/matrix.js";
import { fromTriplets } from "../../linalg/sparse/triplets.js";

/** A + B. The sum shares A's pattern if that contains B's. */
export function plus(a: SparseMatrix, b: SparseMatrix): SparseMatrix {
  const { size, rowStart, columns } = a;
  const re = a.re.slice();
  const im = b.im ? (a.im?.slice() ?? new Float64Array(re.length)) : a.im;
  for (let row = 0; row < size; row++) {
    for (let e = b.rowStart[row]; e < b.rowStart[row + 1]; e++) {
      const entry = findEntry(a, row, b.columns[e]);
      if (entry < 0) return plusOnUnion(a, b);
      re[entry] += b.re[e];
      if (im && b.im) im[entry] += b.im[e];
    }
  }
  return im ? { size, rowStart, columns, re, im } : { size, rowStart, columns, re };
}

/** A − B. */
export function minus(a: SparseMatrix, b: SparseMatrix): SparseMatrix {
  return plus(a, { ...b, ...mapParts(b, (part) => part.map((value) => -value)) });
}

function plusOnUnion(a: SparseMatrix, b: SparseMatrix): SparseMatrix {
  const count = a.columns.length + b.columns.length;
  const rows = new Int32Array(count);
  const columns = new Int32Array(count);
  const re = new Float64Array(count);
  const im = (a.im ?? b.im) && new Float64Array(count);
  let offset = 0;
  for (const part of [a, b]) {
    for (let row = 0; row < part.size; row++) {
      rows.fill(row, offset + part.rowStart[row], offset + part.rowStart[row + 1]);
    }
    columns.set(part.columns, offset);
    re.set(part.re, offset);
    if (part.im) im?.set(part.im, offset);
    offset += part.columns.length;
  }
  return fromTriplets({ size: a.size, rows, columns, re, im });
}

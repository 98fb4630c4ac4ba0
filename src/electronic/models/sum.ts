import { mapParts } from "../../linalg/complex.js";
import { findEntry, type SparseMatrix } from "../../linalg/sparse/matrix.js";
import { sumOf, tripletsOf } from "../../linalg/sparse/triplets.js";

/** A + B. The sum shares A's pattern if that contains B's. */
export function plus(a: SparseMatrix, b: SparseMatrix): SparseMatrix {
  const { size, rowStart, columns } = a;
  const re = a.re.slice();
  const im = b.im ? (a.im?.slice() ?? new Float64Array(re.length)) : a.im;
  for (let row = 0; row < size; row++) {
    for (let e = b.rowStart[row]; e < b.rowStart[row + 1]; e++) {
      const entry = findEntry(a, row, b.columns[e]);
      if (entry < 0) return sumOf(tripletsOf(a), tripletsOf(b));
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

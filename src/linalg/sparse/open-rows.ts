import type { SparseMatrix } from "./matrix.js";

/** Rows with room to spare: row i has filled `rowStart[i] ≤ e < rowEnd[i]`. */
export interface OpenRows extends SparseMatrix {
  readonly rowEnd: Int32Array;
}

/** Closes, in place, the gaps between the rows. An all-zero `im` is dropped. */
export function closeRows({ size, rowStart, rowEnd, columns, re, im }: OpenRows): SparseMatrix {
  let count = 0;
  for (let row = 0; row < size; row++) {
    const start = rowStart[row];
    rowStart[row] = count;
    if (start === count) {
      count = rowEnd[row];
      continue;
    }
    for (let e = start; e < rowEnd[row]; e++, count++) {
      columns[count] = columns[e];
      re[count] = re[e];
      if (im) im[count] = im[e];
    }
  }
  rowStart[size] = count;
  const real = { size, rowStart, columns: columns.subarray(0, count), re: re.subarray(0, count) };
  const imaginary = im?.subarray(0, count);
  return imaginary?.some((value) => value !== 0) ? { ...real, im: imaginary } : real;
}

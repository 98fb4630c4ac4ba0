import type { Values } from "../complex.js";

/**
 * Where a square matrix has entries, in compressed rows: row i owns the positions
 * `rowStart[i] ≤ e < rowStart[i + 1]`, and its `columns` ascend without repeats.
 */
export interface SparsePattern {
  readonly size: number;
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
}

/** A square sparse matrix. Both triangles are stored, whatever its symmetry. */
export interface SparseMatrix extends SparsePattern, Values {}

/** A pattern for a caller to keep or to change, apart from the one that workers share. */
export function copyPattern({ size, rowStart, columns }: SparsePattern): SparsePattern {
  return { size, rowStart: rowStart.slice(), columns: columns.slice() };
}

/** The position of (row, column) in the pattern, or −1 where it has none. */
export function findEntry(pattern: SparsePattern, row: number, column: number): number {
  let low = pattern.rowStart[row];
  let high = pattern.rowStart[row + 1] - 1;
  while (low <= high) {
    const middle = (low + high) >>> 1;
    const found = pattern.columns[middle];
    if (found === column) return middle;
    if (found < column) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

/** A matrix that stores no entry. */
export function emptyMatrix(size: number): SparseMatrix {
  return {
    size,
    rowStart: new Int32Array(size + 1),
    columns: new Int32Array(),
    re: new Float64Array(),
  };
}

/** The row of each entry. */
export function entryRows({ size, rowStart, columns }: SparsePattern): Int32Array {
  const rows = new Int32Array(columns.length);
  for (let row = 0; row < size; row++) rows.fill(row, rowStart[row], rowStart[row + 1]);
  return rows;
}

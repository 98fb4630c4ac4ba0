import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import { EntryList } from "./entry-list.js";

/** Requires pointers that rise from `base` to `base + count` and never fall. */
export function checkPointers(
  name: string,
  pointers: Float64Array,
  base: number,
  count: number,
): void {
  const last = pointers.length - 1;
  const wrong = pointers.findIndex(
    (pointer, k) =>
      !Number.isInteger(pointer) ||
      (k === 0 ? pointer !== base : pointer < pointers[k - 1]) ||
      (k === last ? pointer !== base + count : pointer > base + count),
  );
  if (wrong < 0) return;
  throw new InputError(
    `${name}: pointer ${wrong + base} is ${pointers[wrong]}, ` +
      `but the pointers must rise from ${base} to ${base + count}`,
  );
}

/** Compressed columns as Fortran stores them: indices from 1, complex values interleaved. */
export interface FortranColumns {
  readonly pointers: Float64Array;
  readonly rows: Float64Array;
  readonly values: Float64Array;
}

export function fromFortranColumns(name: string, stored: FortranColumns): SparseMatrix {
  const { pointers, rows, values } = stored;
  checkPointers(name, pointers, 1, rows.length);
  const size = pointers.length - 1;
  const complex = values.length > rows.length;
  const entries = new EntryList(name, size, complex, rows.length);
  for (let column = 0; column < size; column++) {
    for (let e = pointers[column] - 1; e < pointers[column + 1] - 1; e++) {
      if (rows[e] < 1 || rows[e] > size) {
        throw new InputError(`${name}: entry ${e + 1} is in row ${rows[e]}, not in 1 to ${size}`);
      }
      if (complex) entries.add(rows[e] - 1, column, values[2 * e], values[2 * e + 1]);
      else entries.add(rows[e] - 1, column, values[e], 0);
    }
  }
  const matrix = entries.toMatrix();
  if (matrix.columns.length < rows.length) {
    throw new InputError(`${name}: a column lists the same row twice`);
  }
  return matrix;
}

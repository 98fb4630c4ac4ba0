import { toSparse } from "../../linalg/sparse/convert.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { transposed } from "../../linalg/sparse/triplets.js";
import { InputError, within } from "../../support/errors.js";

/** Requires pointers that rise from `base` to `base + count` and never fall. */
export function checkPointers(
  name: string,
  pointers: Int32Array | Float64Array,
  base: number,
  count: number,
): void {
  const last = pointers.length - 1;
  const fits = (pointer: number, k: number): boolean =>
    Number.isInteger(pointer) &&
    (k === 0 ? pointer === base : pointer >= pointers[k - 1]) &&
    (k === last ? pointer === base + count : pointer <= base + count);
  let wrong = 0;
  while (wrong <= last && fits(pointers[wrong], wrong)) wrong++;
  if (wrong > last) return;
  throw new InputError(
    `${name}: pointer ${wrong + base} is ${pointers[wrong]}, ` +
      `but the pointers must rise from ${base} to ${base + count}`,
  );
}

/** Compressed columns as Fortran stores them: indices from 1, complex values interleaved. */
export interface FortranColumns {
  readonly pointers: Float64Array;
  /** They are overwritten. */
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

export function fromFortranColumns(name: string, stored: FortranColumns): SparseMatrix {
  const { pointers, rows, values } = stored;
  checkPointers(name, pointers, 1, rows.length);
  const size = pointers.length - 1;
  for (let e = 0; e < rows.length; e++) {
    if (--rows[e] >>> 0 < size) continue;
    throw new InputError(`${name}: entry ${e + 1} is in row ${rows[e] + 1}, not in 1 to ${size}`);
  }
  const rowStart = new Int32Array(pointers).map((pointer) => pointer - 1);
  const part = (first: number): Float64Array =>
    new Float64Array(rows.length).map((_, e) => values[2 * e + first]);
  const parts = values.length > rows.length ? { re: part(0), im: part(1) } : { re: values };
  const matrix = adopted(name, transposed({ size, rowStart, columns: rows, ...parts }));
  if (matrix.columns.length < rows.length) {
    throw new InputError(`${name}: a column lists the same row twice`);
  }
  return matrix;
}

/** Compressed rows as a file holds them. Where they are in order, as nearly all are, they are not copied. */
export function adopted(place: string, { im, ...real }: SparseMatrix): SparseMatrix {
  return within(place, () => toSparse(im?.some(Boolean) ? { ...real, im } : real));
}

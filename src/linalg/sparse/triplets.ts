import { InputError } from "../../support/errors.js";
import type { SparseMatrix } from "./matrix.js";

/** Entries in any order, with indices from 0. Entries at the same position add. */
export interface Triplets {
  readonly size: number;
  readonly rows: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
  readonly re: ArrayLike<number>;
  readonly im?: ArrayLike<number>;
}

/** Compresses triplets in O(size + entries). Explicit zeros stay; an all-zero `im` is dropped. */
export function fromTriplets(triplets: Triplets): SparseMatrix {
  checkTriplets(triplets);
  const { size, rows, columns: givenColumns } = triplets;
  const sorted = sortByKey(rows, size, sortByKey(givenColumns, size));

  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(sorted.length);
  const re = new Float64Array(sorted.length);
  const im = triplets.im && new Float64Array(sorted.length);
  let last = -1;
  for (let k = 0, row = -1; k < sorted.length; k++) {
    const t = sorted[k];
    if (rows[t] !== row || givenColumns[t] !== columns[last]) {
      row = rows[t];
      rowStart[row + 1]++;
      columns[++last] = givenColumns[t];
    }
    re[last] += triplets.re[t];
    if (im && triplets.im) im[last] += triplets.im[t];
  }
  for (let i = 0; i < size; i++) rowStart[i + 1] += rowStart[i];

  const count = last + 1;
  const matrix = { size, rowStart, columns: columns.subarray(0, count), re: re.subarray(0, count) };
  return im?.some((value) => value !== 0) ? { ...matrix, im: im.subarray(0, count) } : matrix;
}

/** A stable counting sort of `items` (0, 1, 2, … if absent) by `keys[item]`. */
function sortByKey(keys: ArrayLike<number>, range: number, items?: Int32Array): Int32Array {
  const next = new Int32Array(range + 1);
  for (let k = 0; k < keys.length; k++) next[keys[k] + 1]++;
  for (let key = 0; key < range; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(keys.length);
  for (let k = 0; k < keys.length; k++) {
    const item = items ? items[k] : k;
    sorted[next[keys[item]]++] = item;
  }
  return sorted;
}

function checkTriplets({ size, rows, columns, re, im }: Triplets): void {
  if (!Number.isInteger(size) || size < 1 || size >= 2 ** 31) {
    throw new InputError(`a matrix's size must be a whole number from 1 to 2^31 − 1, got ${size}`);
  }
  if ([columns, re, im ?? re].some((list) => list.length !== rows.length)) {
    throw new InputError("a matrix's rows, columns and values must be lists of the same length");
  }
  for (let k = 0; k < rows.length; k++) {
    const i = rows[k];
    const j = columns[k];
    if (i >>> 0 !== i || j >>> 0 !== j || i >= size || j >= size) {
      throw new InputError(`entry (${i}, ${j}) is no position in a ${size} × ${size} matrix`);
    }
    if (!Number.isFinite(re[k]) || (im && !Number.isFinite(im[k]))) {
      throw new InputError(`entry (${i}, ${j}), counting from 0, is not a finite number`);
    }
  }
}

/** A matrix's stored entries, row by row. */
export function tripletsOf({
  size,
  rowStart,
  columns,
  re,
  im,
}: SparseMatrix): Triplets & { readonly rows: Int32Array } {
  const rows = new Int32Array(re.length);
  for (let row = 0; row < size; row++) rows.fill(row, rowStart[row], rowStart[row + 1]);
  return { size, rows, columns, re, im };
}

/** The sum of two lists, at the size of the second. */
export function sumOf(a: Omit<Triplets, "size">, b: Triplets): SparseMatrix {
  const both = (
    name: Exclude<keyof Triplets, "size">,
    Type: new (length: number) => Int32Array | Float64Array,
  ): ArrayLike<number> => {
    const list = new Type(a.re.length + b.re.length);
    list.set(a[name] ?? []);
    list.set(b[name] ?? [], a.re.length);
    return list;
  };
  const [rows, columns] = [both("rows", Int32Array), both("columns", Int32Array)];
  const im = (a.im ?? b.im) && both("im", Float64Array);
  return fromTriplets({ size: b.size, rows, columns, re: both("re", Float64Array), im });
}

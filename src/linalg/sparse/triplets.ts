import { InputError } from "../../support/errors.js";
import { toFill } from "../../support/platform/memory.js";
import type { Values } from "../complex.js";
import { entryRows, type SparseMatrix, type SparsePattern } from "./matrix.js";
import { closeRows, type OpenRows } from "./open-rows.js";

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
  const { size } = triplets;
  const [rows, columns] = [triplets.rows, triplets.columns].map((list) =>
    asTyped(list, Int32Array),
  );
  const re = asTyped(triplets.re, Float64Array);
  const list = { rows, columns, re, im: triplets.im && asTyped(triplets.im, Float64Array) };
  const rowStart = startsOf(rows, size);
  const open = {
    ...{ size, rowStart, rowEnd: rowStart.slice(), columns: toFill(Int32Array, rows.length) },
    re: toFill(Float64Array, rows.length),
    im: list.im && toFill(Float64Array, rows.length),
  };
  // A list by rows or by columns, as nearly all are, needs no sorting.
  if (!deal(list, open)) {
    const [starts, order] = [startsOf(columns, size), new Int32Array(rows.length)];
    for (let t = 0; t < rows.length; t++) order[starts[columns[t]]++] = t;
    open.rowEnd.set(rowStart);
    deal(list, open, order);
  }
  return closeRows(open);
}

/** Appends each entry to its row. False if the columns of a row do not come in order. */
function deal(
  given: Values & { readonly rows: Int32Array; readonly columns: Int32Array },
  { rowStart, rowEnd, columns, re, im }: OpenRows,
  order?: Int32Array,
): boolean {
  const { rows: givenRows, columns: givenColumns, re: givenRe, im: givenIm } = given;
  for (let k = 0; k < givenRows.length; k++) {
    const t = order ? order[k] : k;
    const row = givenRows[t];
    const at = rowEnd[row];
    if (at === rowStart[row] || columns[at - 1] < givenColumns[t]) {
      columns[rowEnd[row]++] = givenColumns[t];
      // The sums turn −0 into 0.
      re[at] = 0 + givenRe[t];
      if (im && givenIm) im[at] = 0 + givenIm[t];
    } else if (columns[at - 1] === givenColumns[t]) {
      re[at - 1] += givenRe[t];
      if (im && givenIm) im[at - 1] += givenIm[t];
    } else return false;
  }
  return true;
}

export function asTyped<T>(list: ArrayLike<number>, Type: new (list: ArrayLike<number>) => T): T {
  return list instanceof Type ? list : new Type(list);
}

/** Where each key would begin in a sorted list, and then the list's length. */
export function startsOf(keys: Int32Array, range: number): Int32Array {
  const starts = new Int32Array(range + 1);
  for (let k = 0; k < keys.length; k++) starts[keys[k] + 1]++;
  for (let key = 0; key < range; key++) starts[key + 1] += starts[key];
  return starts;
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
export function tripletsOf(matrix: SparseMatrix): Triplets & { readonly rows: Int32Array } {
  const { size, columns, re, im } = matrix;
  return { size, rows: entryRows(matrix), columns, re, im };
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

/** Aᵀ. Its columns ascend, even if A's do not. */
export function transposed(matrix: SparseMatrix): SparseMatrix;
export function transposed(pattern: SparsePattern): SparsePattern;
export function transposed(given: SparsePattern & Partial<Values>): SparsePattern {
  const { size, rowStart, columns, re, im } = given;
  const starts = startsOf(columns, size);
  const [next, rows] = [starts.slice(), toFill(Int32Array, columns.length)];
  const [toRe, toIm] = [re, im].map((part) => part && toFill(Float64Array, part.length));
  for (let row = 0, e = 0; row < size; row++) {
    for (const end = rowStart[row + 1]; e < end; e++) {
      const at = next[columns[e]]++;
      rows[at] = row;
      if (re && toRe) toRe[at] = 0 + re[e];
      if (im && toIm) toIm[at] = 0 + im[e];
    }
  }
  return {
    size,
    rowStart: starts,
    columns: rows,
    ...(toRe && { re: toRe }),
    ...(toIm && { im: toIm }),
  };
}

import { InputError } from "../../support/errors.js";
import type { Complex } from "../complex.js";
import { areFinite } from "../sum.js";
import type { SparseMatrix } from "./matrix.js";
import { fromTriplets, type Triplets } from "./triplets.js";

/** Compressed rows under SciPy's names. Columns may come in any order, and repeats add. */
export interface CsrArrays {
  readonly indptr: ArrayLike<number> | BigInt64Array;
  readonly indices: ArrayLike<number> | BigInt64Array;
  readonly data: ArrayLike<number | Complex>;
  readonly shape?: readonly number[];
  readonly format?: "csr";
}

/** The part of an ml-matrix `Matrix` that is read. */
interface MlMatrix {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
}

/** The part of an `ndarray` that is read. */
interface TwoAxisArray {
  readonly shape: readonly number[];
  get(row: number, column: number): number | Complex;
}

/** The part of a mathjs matrix, dense or sparse, that is read. */
interface MathjsMatrix {
  size(): number[];
  storage?(): string;
  forEach(visit: (value: unknown, index: number[]) => void, skipZeros?: boolean): void;
}

/** Every form in which a square matrix is accepted. */
export type MatrixLike =
  | SparseMatrix
  | Triplets
  | CsrArrays
  | MlMatrix
  | MathjsMatrix
  | TwoAxisArray
  | readonly ArrayLike<number | Complex>[];

type AddEntry = (row: number, column: number, value: unknown) => void;

/**
 * Checks a matrix and compresses it. Forms are told apart by their fields, so no matrix library is
 * loaded. Dense forms lose their zeros; a valid `SparseMatrix` is not copied.
 */
export function toSparse(input: MatrixLike): SparseMatrix {
  if (isNested(input)) return fromNested(input);
  if (typeof input === "object" && input !== null) {
    if ("rowStart" in input) return fromCompressed(input);
    if ("indptr" in input) return fromCsrArrays(input);
    if ("re" in input && "rows" in input && "columns" in input) return fromTriplets(input);
    if ("forEach" in input && typeof input.size === "function") {
      const list = (add: AddEntry): void => input.forEach((x, [i, j]) => add(i, j, x), true);
      return collect(input.size(), list, !isDense(input));
    }
    if ("get" in input && ("shape" in input || "rows" in input)) {
      const shape = "shape" in input ? input.shape : [input.rows, input.columns];
      return fromDense(shape, (row, column) => input.get(row, column));
    }
    if ("matrix" in input) {
      throw new InputError("expected a matrix, got a whole system: pass its field `matrix`");
    }
  }
  throw new InputError(
    "expected a matrix: an array of rows, an ml-matrix, a mathjs matrix, an ndarray, " +
      "{indptr, indices, data} or {size, rows, columns, re, im}",
  );
}

/** Whether a matrix is in a form that holds every element, zero or not. */
export function isDense(input: MatrixLike | undefined): boolean {
  if (typeof input !== "object" || input === null) return false;
  if ("size" in input && typeof input.size === "function") {
    return (input as MathjsMatrix).storage?.() !== "sparse";
  }
  return isNested(input) || "get" in input;
}

function isNested(input: MatrixLike): input is readonly ArrayLike<number | Complex>[] {
  return Array.isArray(input);
}

function fromNested(rows: readonly ArrayLike<number | Complex>[]): SparseMatrix {
  const odd = rows.findIndex((row) => row?.length !== rows.length);
  if (odd >= 0) {
    const length = rows[odd]?.length ?? "no";
    throw new InputError(
      `a matrix must be square, got ${rows.length} rows and ${length} columns in row ${odd}`,
    );
  }
  return fromDense([rows.length, rows.length], (row, column) => rows[row][column]);
}

function fromDense(
  shape: readonly number[],
  get: (row: number, column: number) => unknown,
): SparseMatrix {
  return collect(shape, (add) => {
    for (let row = 0; row < shape[0]; row++) {
      for (let column = 0; column < shape[1]; column++) add(row, column, get(row, column));
    }
  });
}

/** The matrix of the values that `list` passes to its argument. */
function collect(
  shape: readonly number[],
  list: (add: AddEntry) => void,
  keepsZeros = false,
): SparseMatrix {
  const size = squareSize(shape);
  const [rows, columns, re, im]: number[][] = [[], [], [], []];
  list((row, column, value) => {
    if (value === 0 && !keepsZeros) return;
    const entry = toComplex(value);
    if (entry.re === 0 && entry.im === 0 && !keepsZeros) return;
    rows.push(row);
    columns.push(column);
    re.push(entry.re);
    im.push(entry.im);
  });
  return fromTriplets({ size, rows, columns, re, im });
}

function fromCsrArrays({ indptr, indices, data, shape, format }: CsrArrays): SparseMatrix {
  if (format !== undefined && format !== "csr") {
    throw new InputError(`indptr and indices must hold compressed rows, "csr"; got "${format}"`);
  }
  if (!indptr || !indices || !data) {
    throw new InputError("compressed rows need indptr, indices and data");
  }
  const size = shape ? squareSize(shape) : indptr.length - 1;
  const numbers = (list: ArrayLike<number | bigint>): Float64Array =>
    Float64Array.from(list, Number);
  return fromTriplets({
    size,
    rows: expandRows(size, numbers(indptr), indices.length),
    columns: numbers(indices),
    re: Float64Array.from(data, (value) => toComplex(value).re),
    im: Float64Array.from(data, (value) => toComplex(value).im),
  });
}

function fromCompressed(matrix: SparseMatrix): SparseMatrix {
  const { size, rowStart, columns, re, im } = matrix;
  if (!rowStart || !columns || !re) {
    throw new InputError("compressed rows need size, rowStart, columns and re");
  }
  checkRowStart(size, rowStart, columns.length);
  if (isCanonical(matrix)) return matrix;
  return fromTriplets({ size, rows: expandRows(size, rowStart, columns.length), columns, re, im });
}

/** Whether the arrays have the right types and lengths, ascending columns and finite values. */
function isCanonical({ size, rowStart, columns, re, im }: SparseMatrix): boolean {
  const fits = (values: Float64Array): boolean =>
    values instanceof Float64Array && values.length === columns.length;
  if (!(rowStart instanceof Int32Array && columns instanceof Int32Array)) return false;
  if (size < 1 || !fits(re) || !fits(im ?? re)) return false;
  for (let row = 0; row < size; row++) {
    let previous = -1;
    for (let e = rowStart[row], end = rowStart[row + 1]; e < end; previous = columns[e++])
      if (columns[e] <= previous) return false;
    if (previous >= size) return false;
  }
  return areFinite(re) && (!im || areFinite(im));
}

/** The row of each entry. */
function expandRows(size: number, rowStart: ArrayLike<number>, entries: number): Int32Array {
  checkRowStart(size, rowStart, entries);
  const rows = new Int32Array(entries);
  for (let row = 0; row < size; row++) rows.fill(row, rowStart[row], rowStart[row + 1]);
  return rows;
}

function checkRowStart(size: number, rowStart: ArrayLike<number>, entries: number): void {
  let valid = rowStart.length === size + 1 && rowStart[0] === 0 && rowStart[size] === entries;
  for (let row = 0; valid && row < size; row++) {
    valid = Number.isInteger(rowStart[row]) && rowStart[row] <= rowStart[row + 1];
  }
  if (!valid) {
    throw new InputError(
      `the row pointers of ${size} rows must be ${size + 1} whole numbers ` +
        `that rise from 0 to the number of entries, ${entries}`,
    );
  }
}

function squareSize(shape: readonly number[]): number {
  if (shape.length === 2 && shape[0] === shape[1]) return shape[0];
  throw new InputError(`a matrix must be square, got the shape ${shape.join(" × ")}`);
}

/** What is no number becomes NaN, which `fromTriplets` refuses with its position. */
function toComplex(value: unknown): Complex {
  if (typeof value === "number" || typeof value === "bigint") return { re: Number(value), im: 0 };
  if (typeof value === "object" && value !== null) {
    const { re, im } = value as Partial<Complex>;
    if (typeof re === "number" && typeof im === "number") return { re, im };
    if ("isBigNumber" in value || "isFraction" in value) return { re: Number(value), im: 0 };
  }
  return { re: NaN, im: 0 };
}

import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { fromTriplets } from "../../linalg/sparse/triplets.js";
import { InputError, within } from "../../support/errors.js";
import { toFill } from "../../support/platform/memory.js";
import { requireWithinLimits } from "../limits.js";

/** The n of a shape [n, n]. Any other shape is refused. */
export function squareSize(place: string, shape: readonly number[]): number {
  const [rows, columns] = shape;
  if (shape.length === 2 && rows === columns && Number.isInteger(rows) && rows > 0) return rows;
  const found = shape.length > 1 ? shape.join(" × ") : `a list of ${rows ?? 1}`;
  throw new InputError(`${place}: expected a square matrix, got ${found}`);
}

/** Entries as a reader finds them, with indices from 0. */
export class EntryList {
  length = 0;
  private rows = new Int32Array();
  private columns = new Int32Array();
  private re = new Float64Array();
  private im?: Float64Array;

  /** `place` is the file and line to name in a refusal, and `capacity` the entries to come, where that is known. */
  constructor(
    private readonly place: string,
    private readonly size: number,
    complex: boolean,
    capacity = 0,
  ) {
    if (complex) this.im = new Float64Array();
    this.reserve(capacity);
  }

  add(row: number, column: number, re: number, im: number): void {
    if (this.length === this.rows.length) this.reserve(2 * this.length + 16);
    const k = this.length++;
    this.rows[k] = row;
    this.columns[k] = column;
    this.re[k] = re;
    if (this.im) this.im[k] = im;
  }

  /** For dense formats, whose zeros join the pattern only when elements are asked for. */
  addNonzero(row: number, column: number, re: number, im: number): void {
    if (re !== 0 || im !== 0) this.add(row, column, re, im);
  }

  /** Entries at the same position add. */
  toMatrix(): SparseMatrix {
    const { size, length } = this;
    const [rows, columns] = [this.rows.subarray(0, length), this.columns.subarray(0, length)];
    const [re, im] = [this.re.subarray(0, length), this.im?.subarray(0, length)];
    return within(this.place, () => fromTriplets({ size, rows, columns, re, im }));
  }

  private reserve(capacity: number): void {
    requireWithinLimits(this.place, this.size, capacity);
    const moved = <T extends Int32Array | Float64Array>(from: T, to: T): T => (to.set(from), to);
    this.rows = moved(this.rows, toFill(Int32Array, capacity));
    this.columns = moved(this.columns, toFill(Int32Array, capacity));
    this.re = moved(this.re, toFill(Float64Array, capacity));
    this.im &&= moved(this.im, toFill(Float64Array, capacity));
  }
}

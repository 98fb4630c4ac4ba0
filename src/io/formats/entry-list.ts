import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { fromTriplets } from "../../linalg/sparse/triplets.js";
import { InputError } from "../../support/errors.js";
import { toFill } from "../../support/platform/memory.js";
import { requireWithinLimits } from "../limits.js";
import { within } from "./report.js";

/** The n of a shape [n, n]. Any other shape is refused. */
export function squareSize(place: string, shape: readonly number[]): number {
  const [rows, columns] = shape;
  if (shape.length === 2 && rows === columns && Number.isInteger(rows) && rows > 0) return rows;
  const found = shape.length > 1 ? shape.join(" × ") : `a list of ${rows ?? 1}`;
  throw new InputError(`${place}: expected a square matrix, got ${found}`);
}

export interface EntryListOptions {
  /** The file and line to name in a refusal. */
  readonly place: string;
  readonly size: number;
  readonly complex: boolean;
  /** How many entries will come, where that is known. */
  readonly capacity?: number;
}

/** Entries as a reader finds them, with indices from 0. */
export class EntryList {
  length = 0;
  private rows = new Int32Array();
  private columns = new Int32Array();
  private re = new Float64Array();
  private im?: Float64Array;

  constructor(private readonly options: EntryListOptions) {
    if (options.complex) this.im = new Float64Array();
    this.reserve(options.capacity ?? 0);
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
    const { length } = this;
    try {
      return fromTriplets({
        size: this.options.size,
        rows: this.rows.subarray(0, length),
        columns: this.columns.subarray(0, length),
        re: this.re.subarray(0, length),
        im: this.im?.subarray(0, length),
      });
    } catch (error) {
      throw within(this.options.place, error);
    }
  }

  private reserve(capacity: number): void {
    requireWithinLimits(this.options.place, this.options.size, capacity);
    const moved = <T extends Int32Array | Float64Array>(from: T, to: T): T => (to.set(from), to);
    this.rows = moved(this.rows, toFill(Int32Array, capacity));
    this.columns = moved(this.columns, toFill(Int32Array, capacity));
    this.re = moved(this.re, toFill(Float64Array, capacity));
    this.im &&= moved(this.im, toFill(Float64Array, capacity));
  }
}

import { mapParts } from "../../linalg/complex.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { fromTriplets, startsOf, transposed } from "../../linalg/sparse/triplets.js";
import { InputError, within } from "../../support/errors.js";
import { toFill } from "../../support/platform/memory.js";
import { requireWithinLimits } from "../limits.js";
import { adopted } from "./compressed.js";

/** The n of a shape [n, n]. Any other shape is refused. */
export function squareSize(place: string, shape: readonly number[]): number {
  const [rows, columns] = shape;
  if (shape.length === 2 && rows === columns && Number.isInteger(rows) && rows > 0) return rows;
  const found = shape.length > 1 ? shape.join(" × ") : `a list of ${rows ?? 1}`;
  throw new InputError(`${place}: expected a square matrix, got ${found}`);
}

const [NO_INDICES, NO_VALUES]: [Int32Array, Float64Array] = [new Int32Array(), new Float64Array()];

/** Entries as a reader finds them, with indices from 0. */
export class EntryList {
  length = 0;
  private rows = NO_INDICES;
  private columns = NO_INDICES;
  private re = NO_VALUES;
  private im?: Float64Array;
  /** Whether the entries have come row by row, and whether column by column, with no repeat. */
  private byRows = true;
  private byColumns = true;

  /** `place` is the file and line to name in a refusal, and `capacity` the entries to come, where that is known. */
  constructor(
    private readonly place: string,
    private readonly size: number,
    complex: boolean,
    capacity = 0,
  ) {
    if (complex) this.im = NO_VALUES;
    this.reserve(capacity);
  }

  add(row: number, column: number, re: number, im: number): void {
    if (this.length === this.rows.length) this.reserve(this.grown());
    const k = this.length++;
    const { rows, columns } = this;
    rows[k] = row;
    columns[k] = column;
    if (k > 0) {
      const down = rows[k] - rows[k - 1];
      const right = columns[k] - columns[k - 1];
      if ((down || right) <= 0) this.byRows = false;
      if ((right || down) <= 0) this.byColumns = false;
    }
    // The sums turn −0 into 0.
    this.re[k] = 0 + re;
    if (this.im) this.im[k] = 0 + im;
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
    if (this.byRows) {
      // Much spare room would be sent to workers too.
      const own = <T extends Int32Array | Float64Array>(all: T): T =>
        length < 0.9 * this.rows.length ? (all.slice() as T) : all;
      const parts = { columns: own(columns), ...mapParts({ re, im }, own) };
      return adopted(this.place, { size, rowStart: startsOf(rows, size), ...parts });
    }
    if (this.byColumns) {
      const rowStart = startsOf(columns, size);
      return adopted(this.place, transposed({ size, rowStart, columns: rows, re, im }));
    }
    return within(this.place, () => fromTriplets({ size, rows, columns, re, im }));
  }

  /** No more than a full matrix needs, unless entries repeat. */
  private grown(): number {
    const [more, full] = [2 * this.length + 16, this.size ** 2];
    return this.length < full ? Math.min(more, full) : more;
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

import Papa from "papaparse";
import type { Values } from "../../linalg/complex.js";
import { InputError } from "../../linalg/errors.js";
import { exactDecimal, inChunks } from "./lines.js";
import { requireShape } from "./npy.js";

/** Columns of equal length, by heading. */
export type Columns = Readonly<Record<string, ArrayLike<number>>>;

/** The header of an array in CSV. */
export interface ArrayLabels {
  /** Headings of the index columns: i, j, k, l unless told. */
  readonly axes?: readonly string[];
  /** Heading of the values: "value" unless told. Complex values are headed "re" and "im". */
  readonly name?: string;
}

/** One row with its line end. Text is quoted where it has to be. */
export function csvLine(cells: readonly (string | number)[]): string {
  const text = (cell: string | number): string =>
    typeof cell === "number" ? exactDecimal(cell) : Papa.unparse([[cell]]);
  return `${cells.map(text).join(",")}\n`;
}

export function rowCount(columns: Columns): number {
  const lengths = Object.values(columns).map((column) => column.length);
  if (new Set(lengths).size !== 1) {
    throw new InputError(`expected columns of one length, got lengths [${lengths.join(", ")}]`);
  }
  return lengths[0];
}

/** Columns as CSV under a header, in chunks. Every number reads back exactly. */
export function encodeCsv(columns: Columns): Iterable<Uint8Array> {
  const count = rowCount(columns);
  const lists = Object.values(columns);
  function* lines(): Generator<string> {
    yield csvLine(Object.keys(columns));
    for (let row = 0; row < count; row++) yield csvLine(lists.map((list) => list[row]));
  }
  return inChunks(lines());
}

/** A row-major array as columns: an index from 0 for each axis, then the value. */
export function indexedColumns(
  { re, im }: Values,
  shape: readonly number[],
  { axes = [], name = "value" }: ArrayLabels = {},
): Columns {
  requireShape(re.length, shape);
  const columns: Record<string, ArrayLike<number>> = {};
  let stride = re.length;
  shape.forEach((length, axis) => {
    stride /= length;
    const heading = axes[axis] ?? "ijkl"[axis] ?? `i${axis}`;
    columns[heading] = new Int32Array(re.length).map((_, k) => Math.floor(k / stride) % length);
  });
  return im ? { ...columns, re, im } : { ...columns, [name]: re };
}

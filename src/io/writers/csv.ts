import Papa from "papaparse";
import type { Values } from "../../linalg/complex.js";
import { InputError } from "../../support/errors.js";
import type { Warns } from "../../support/option-names.js";
import { plainDecimal } from "../../support/text.js";
import { exactDecimal, inChunks } from "./lines.js";
import { requireShape } from "./npy.js";

/** Columns of equal length, by heading. */
export type Columns = Readonly<Record<string, ArrayLike<number>>>;

/** The header of an array in CSV. */
export interface ArrayLabels extends Warns {
  /** Headings of the index columns: i, j, k, l unless told. */
  readonly axes?: readonly string[];
  /** Heading of the values: "value" unless told. Complex values are headed "re" and "im". */
  readonly name?: string;
}

/** Text that a spreadsheet would run: it opens as a formula does, and is no signed number. */
const FORMULA = /^(?:[\t\r]|\s*[=@]|\s*[+-](?![\d.][\d.deij+\-/ ]*$|(?:inf|infinity|nan)\s*$))/i;

/** One row with its line end. Text is quoted where it has to be, and a formula gains a leading '. */
export function csvLine(cells: readonly (string | number)[]): string {
  const text = (cell: string | number): string => {
    if (typeof cell === "number") return exactDecimal(cell);
    if (plainDecimal(cell) === cell) return cell;
    const quotes = /[\p{Cc}\p{Zl}\p{Zp}]/u.test(cell);
    return Papa.unparse([[cell]], { escapeFormulae: FORMULA, quotes });
  };
  return `${cells.map(text).join(",")}\n`;
}

/** The columns' values, checked to be lists of one length. */
export function columnLists(columns: Columns): ArrayLike<number>[] {
  const lists = Object.entries(columns).map(([heading, column]) => {
    if (typeof column === "object" && Number.isInteger(column?.length)) return column;
    throw new InputError(`the column "${heading}" must be a flat list, such as an ndarray's data`);
  });
  const lengths = lists.map((list) => list.length);
  if (new Set(lengths).size !== 1) {
    throw new InputError(`expected columns of one length, got lengths [${lengths.join(", ")}]`);
  }
  return lists;
}

/** Columns as CSV under a header, in chunks. Every number reads back exactly. */
export function encodeCsv(columns: Columns): Iterable<Uint8Array> {
  const lists = columnLists(columns);
  return encodeRows(Object.keys(columns), lists[0].length, (row) => lists.map((list) => list[row]));
}

export function encodeRows(
  headings: readonly string[],
  count: number,
  rowAt: (index: number) => number[],
): Iterable<Uint8Array> {
  function* lines(): Generator<string> {
    yield csvLine(headings);
    for (let row = 0; row < count; row++) yield csvLine(rowAt(row));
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

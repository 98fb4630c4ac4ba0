import Papa from "papaparse";
import { InputError } from "../../support/errors.js";
import { splitLine, tidied, type Row } from "./cells.js";
import { lineAt } from "./decode.js";

/** Rows are parsed, and kept, so many characters at a time. */
const BLOCK = 2 ** 15;

/** Rows that are made as they are asked for, so that a long table takes little more than its text. */
export class Rows implements Iterable<Row> {
  constructor(
    readonly length: number,
    /** The row at an index from 0 to length − 1. */
    readonly get: (index: number) => Row,
  ) {}

  *[Symbol.iterator](): Iterator<Row> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }

  slice(start: number, end = this.length): Rows {
    const first = Math.max(0, start < 0 ? this.length + start : start);
    return new Rows(Math.max(0, Math.min(end, this.length) - first), (k) => this.get(first + k));
  }

  /** The same rows, each changed as it is made. */
  through(change: (row: Row) => Row): Rows {
    return new Rows(this.length, (index) => change(this.get(index)));
  }

  map<T>(convert: (row: Row) => T): T[] {
    return Array.from(this, convert);
  }

  findIndex(test: (row: Row, index: number) => unknown): number {
    for (let index = 0; index < this.length; index++)
      if (test(this.get(index), index)) return index;
    return -1;
  }

  find(test: (row: Row) => unknown): Row | undefined {
    const index = this.findIndex(test);
    return index < 0 ? undefined : this.get(index);
  }

  some(test: (row: Row) => boolean): boolean {
    return this.findIndex(test) >= 0;
  }

  every(test: (row: Row) => boolean): boolean {
    return !this.some((row) => !test(row));
  }
}

/** A table is refused at the first row that passes one of these. */
export interface TableBounds {
  readonly rows: number;
  readonly columns: number;
  /** What the table is too long for. */
  readonly purpose: string;
}

export const WIDEST: TableBounds = { rows: Infinity, columns: 100_000, purpose: "a table" };

/** The lines of a text, one at a time. */
export function* linesOf(text: string): Generator<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = text.indexOf("\n", start) + 1 || text.length + 1;
    yield text.slice(start, end - 1);
  }
}

/** Visits the rows that hold anything. `line` is the text's first. A quoted cell may span lines. */
function eachRow(
  text: string,
  delimiter: string,
  line: number,
  visit: (row: Row, start: number) => void,
): void {
  const mayWrap = delimiter !== " " && text.includes('"');
  let start = 0;
  const take = (cells: string[], end: number, problem?: string): void => {
    if (problem || cells.some(Boolean))
      visit(problem ? { line, cells, problem } : { line, cells }, start);
    line += mayWrap ? lineAt(text, end, start) - 1 : 1;
    start = end;
  };
  if (!mayWrap) {
    for (const row of linesOf(text)) take(splitLine(row, delimiter), start + row.length + 1);
    return;
  }
  const misquoted = "a quotation mark is not closed, or is misplaced";
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step: ({ data, errors, meta }) => take(data.map(tidied), meta.cursor, errors[0] && misquoted),
  });
}

/** The rows that hold anything, and the index from which they all have one width. */
// prettier-ignore
export function splitRows(text: string, delimiter: string, name: string,
  most: TableBounds): { all: Rows; evenFrom: number } {
  const fail = (line: number, message: string): never => {
    throw new InputError(`${name}, line ${line}: ${message}`);
  };
  let line = 0;
  for (const row of linesOf(text)) {
    line++;
    if (row.length <= most.columns) continue;
    const cells = row.trim().split(delimiter === " " ? /\s+/ : delimiter, most.columns + 1);
    if (cells.length > most.columns) {
      fail(line, `more than ${most.columns} columns, too many for ${most.purpose}`);
    }
  }

  const blocks: { first: number; start: number; line: number }[] = [];
  let [count, width, evenFrom] = [0, 0, 0];
  eachRow(text, delimiter, 1, ({ line, cells, problem }, start) => {
    if (cells.length !== width) [width, evenFrom] = [cells.length, count];
    if (problem) fail(line, problem);
    if (count === most.rows) fail(line, `more than ${count} rows, too many for ${most.purpose}`);
    if (start >= (blocks.at(-1)?.start ?? -BLOCK) + BLOCK)
      blocks.push({ first: count, start, line });
    count++;
  });
  let [first, kept] = [0, [] as Row[]];
  const all = new Rows(count, (index) => {
    if (index < first || index >= first + kept.length) {
      const at = blocks.findLastIndex((block) => block.first <= index);
      [first, kept] = [blocks[at].first, []];
      const part = text.slice(blocks[at].start, blocks[at + 1]?.start);
      eachRow(part, delimiter, blocks[at].line, (row) => kept.push(row));
    }
    return kept[index - first];
  });
  return { all, evenFrom };
}

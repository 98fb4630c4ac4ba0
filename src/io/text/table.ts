import { InputError } from "../../support/errors.js";
import { quote } from "../../support/quote.js";
import { decodeText, plainDecimal } from "../../support/text.js";
import {
  COMMA_DECIMAL,
  delimiterOf,
  filledWidth,
  looksNumeric,
  NON_FINITE,
  splitLine,
  THOUSANDS,
  type Row,
} from "./cells.js";
import { withoutComments, type Remark } from "./comments.js";
import { decimalOf } from "./decimal.js";
import { countHeadings, findHeadings } from "./headings.js";
import { linesOf, splitRows, WIDEST, type Rows, type TableBounds } from "./rows.js";

export type { Row };

export interface TableOptions {
  /** Found from the rows unless told. " " stands for any run of blanks. */
  readonly delimiter?: string;
  /** The first row with all these headings, if there is one, is the header, and the rest is data. */
  readonly expected?: readonly string[];
  /** A row of the wrong width is kept, with its `problem`, and not refused. */
  readonly keepRagged?: boolean;
  /** Claims as data a line that seems to have a comment. */
  readonly isData?: (line: string) => boolean;
  readonly bounds?: TableBounds;
}

/** Rows of equal width under an optional header. Cells stay text until they are asked for. */
export class Table {
  /** Why a comma in a number cannot be taken for a decimal mark; "" if it can. */
  private commaDoubt?: string;

  constructor(
    readonly name: string,
    readonly header: readonly string[] | undefined,
    readonly rows: Rows,
    readonly delimiter: string,
    /** The titles and comments. */
    readonly remarks: readonly Remark[] = [],
  ) {}

  /** The column with this heading, in any letter case, or −1. An exact match comes first. */
  columnOf(heading: string): number {
    const header = this.header ?? [];
    const matching = (fold: (text: string) => string): number[] =>
      header.flatMap((cell, column) => (fold(cell) === fold(heading) ? [column] : []));
    const exact = matching((text) => text);
    const found = exact.length > 0 ? exact : matching((text) => text.toLowerCase());
    if (found.length > 1) {
      throw new InputError(`${this.name}: the header names ${quote(heading)} twice`);
    }
    return found[0] ?? -1;
  }

  /** A cell in the spelling that `Number` reads, with all its digits. */
  decimal(row: Row, column: number): string {
    const cell = row.cells[column] ?? "";
    const plain = plainDecimal(cell);
    if (plain !== undefined) return plain;
    if (NON_FINITE.test(cell) && !/nan/i.test(cell)) {
      return /^[-−]/.test(cell) ? "-Infinity" : "Infinity";
    }
    const place = `column ${this.header?.[column] ? quote(this.header[column]) : column + 1}`;
    const pointed = plainDecimal(cell.replace(",", "."));
    if (pointed === undefined) {
      this.fail(row, `expected a number in ${place}, got ${cell ? quote(cell) : "nothing"}`);
    }
    this.commaDoubt ??= this.findCommaDoubt();
    if (this.commaDoubt) {
      this.fail(row, `${quote(cell)} in ${place} is ambiguous: ${this.commaDoubt}`);
    }
    return pointed;
  }

  number(row: Row, column: number): number {
    const value = decimalOf(row.cells[column] ?? "");
    return Number.isNaN(value) ? Number(this.decimal(row, column)) : value;
  }

  finite(row: Row, column: number): number {
    const value = this.number(row, column);
    if (Number.isFinite(value)) return value;
    return this.fail(row, `expected a finite number, got ${quote(row.cells[column])}`);
  }

  fail(row: Row, message: string): never {
    throw new InputError(`${this.name}, line ${row.line}: ${message}`);
  }

  private findCommaDoubt(): string {
    const pointed = this.rows.find(({ cells }) =>
      cells.some((cell) => cell.includes(".") && plainDecimal(cell) !== undefined),
    );
    if (pointed) return `line ${pointed.line} has a decimal point; use one decimal mark throughout`;
    const surelyDecimal = (cell: string): boolean =>
      COMMA_DECIMAL.test(cell) && !THOUSANDS.test(cell);
    return this.delimiter === ";" || this.rows.some(({ cells }) => cells.some(surelyDecimal))
      ? ""
      : "its comma may mark decimals or thousands; write it with a point, or without the comma";
  }
}

/**
 * Reads a table of numbers as people save one: separated by commas, semicolons, tabs, bars or
 * blanks, with decimal commas, comments, empty rows, and titles above the header.
 */
export function readTable(
  content: Uint8Array | string,
  name: string,
  options: TableOptions = {},
): Table {
  const saved = typeof content === "string" ? content : decodeText(content, name);
  const declared = /^"?sep=(.)"?[^\S\n]*(?=\n|$)/i.exec(saved);
  const { text, comments } = withoutComments(
    saved.slice(declared?.[0].length),
    name,
    options.isData,
  );
  const isExpected = (cells: readonly string[]): boolean =>
    options.expected?.every((heading) =>
      cells.some((cell) => cell.toLowerCase() === heading.toLowerCase()),
    ) ?? false;
  const [first, last] = sampleLines(text);
  const fitsHeader = (delimiter: string): boolean =>
    first.some((line) => line.includes(delimiter) && isExpected(splitLine(line, delimiter)));
  const delimiter =
    options.delimiter ??
    declared?.[1] ??
    [";", ","].find(fitsHeader) ??
    commonest([...first, ...last].flatMap(voteOf).slice(-50)) ??
    " ";

  const { all, evenFrom } = splitRows(text, delimiter, name, options.bounds ?? WIDEST);
  const width = commonest(all.slice(-100).map(filledWidth));
  if (!width) throw new InputError(`${name}: the table is empty`);
  const named = options.expected ? all.findIndex(({ cells }) => isExpected(cells)) : -1;
  const start = named < 0 ? countHeadings(all, width) : named + 1;
  const data = all.slice(start);
  const { header, remarks } =
    named < 0
      ? findHeadings(comments, all.slice(0, start), data.find(Boolean), width, delimiter)
      : { header: all.get(named).cells.slice(0, filledWidth(all.get(named))), remarks: [] };
  const columns = header?.length ?? commonest(data.slice(0, 100).map(filledWidth)) ?? 0;
  const rows = data.through((row) => atWidth(row, columns, delimiter));
  const table = new Table(name, header, rows, delimiter, remarks);
  const isEven = all.get(all.length - 1).cells.length === columns;
  const doubtful = isEven ? rows.slice(0, evenFrom - start) : rows;
  const ragged = options.keepRagged ? undefined : doubtful.find((row) => row.problem);
  if (ragged?.problem) table.fail(ragged, ragged.problem);
  return table;
}

/** The delimiter of a line that holds a number. */
function voteOf(line: string): string[] {
  const delimiter = delimiterOf(line);
  return splitLine(line, delimiter).some(looksNumeric) ? [delimiter] : [];
}

/** The first hundred lines that hold anything, and the last ones with a digit; long ones are cut. */
function sampleLines(text: string): [first: string[], last: string[]] {
  const short = (line: string): string =>
    line.length > 4096 ? line.slice(0, 4096).replace(/\D{1,40}$/, "") : line;
  const [first, last]: string[][] = [[], []];
  let passed = 0;
  for (const line of linesOf(text)) {
    passed += line.length + 1;
    if (/\S/.test(line) && first.push(short(line)) === 100) break;
  }
  for (let end = text.length, start; end > passed && last.length < 50; end = start - 1) {
    const line = text.slice((start = text.lastIndexOf("\n", end - 1) + 1), end);
    if (/\d/.test(line)) last.unshift(short(line));
  }
  return [first, last];
}

function atWidth(row: Row, width: number, delimiter: string): Row {
  if (row.cells.length === width) return row;
  // Between blanks, there is no telling which cell is missing.
  const found = filledWidth(row);
  if (found > width || (found < width && delimiter === " ")) {
    const hint =
      delimiter === "," && found > width ? "; with decimal commas, separate by semicolons" : "";
    const problem = `expected ${width} column${width === 1 ? "" : "s"}, got ${found}${hint}`;
    return { ...row, problem };
  }
  return { line: row.line, cells: Array.from({ length: width }, (_, k) => row.cells[k] ?? "") };
}

/** The most frequent value; of equals, the one that gets there last. */
function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T | undefined, number>();
  let best: T | undefined;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= (counts.get(best) ?? 0)) best = value;
  }
  return best;
}

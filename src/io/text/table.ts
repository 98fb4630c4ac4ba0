import { InputError } from "../../linalg/errors.js";
import {
  COMMA_DECIMAL,
  COMMENT,
  detectDelimiter,
  filledWidth,
  looksNumeric,
  MISSING,
  NON_FINITE,
  splitLine,
  splitRows,
  type Row,
} from "./cells.js";
import { plainDecimal } from "./decimal.js";
import { decodeText, quote } from "./decode.js";

export type { Row };

export interface TableOptions {
  /** Found from the rows unless told. " " stands for any run of blanks. */
  readonly delimiter?: string;
  /** The first row with all these headings, if there is one, is the header, and the rest is data. */
  readonly expected?: readonly string[];
  /** A row of the wrong width is kept, with its `problem`, and not refused. */
  readonly keepRagged?: boolean;
}

/** 1,234 is either a thousand or one and a bit. */
const THOUSANDS = /^[+\-−]?[1-9]\d{0,2},\d{3}$/;

/** A cell in a row of units: nothing, a dash, anything in brackets, a length or an energy. */
const UNIT_CELL = /^(|[-–]|[([].*[)\]]|nm|å|angstrom|bohr|a\.u\.|.?(ev|ha|ry)|hartree|rydberg)$/i;

/** Rows of equal width under an optional header. Cells stay text until they are asked for. */
export class Table {
  /** Why a comma in a number cannot be taken for a decimal mark; "" if it can. */
  private commaDoubt?: string;

  constructor(
    readonly name: string,
    readonly header: readonly string[] | undefined,
    readonly rows: readonly Row[],
    readonly delimiter: string,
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
    return Number(this.decimal(row, column));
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
export function readTable(bytes: Uint8Array, name: string, options: TableOptions = {}): Table {
  const lines = decodeText(bytes, name).split("\n");
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0]);
  if (declared) lines[0] = "";
  const content = lines.map((line) => (COMMENT.test(line) ? "" : line));
  const isExpected = (cells: readonly string[]): boolean =>
    options.expected?.every((heading) =>
      cells.some((cell) => cell.toLowerCase() === heading.toLowerCase()),
    ) ?? false;
  const fitsHeader = (delimiter: string): boolean =>
    content
      .slice(0, 100)
      .some((line) => line.includes(delimiter) && isExpected(splitLine(line, delimiter)));
  const delimiter =
    options.delimiter ?? declared?.[1] ?? [";", ","].find(fitsHeader) ?? detectDelimiter(content);

  const all = splitRows(content, delimiter, name);
  if (all.length === 0) throw new InputError(`${name}: the table is empty`);
  const width = commonest(all.slice(-100).map(filledWidth));
  const named = all.findIndex(({ cells }) => isExpected(cells));
  const start = named < 0 ? countHeadings(all, width) : named + 1;
  const header =
    all[named] ??
    headerAmong(all.slice(0, start), width) ??
    commentedHeader(lines, all[start], delimiter);
  const table = assemble(name, header, all.slice(start), delimiter);
  const ragged = options.keepRagged ? undefined : table.rows.find((row) => row.problem);
  if (ragged?.problem) table.fail(ragged, ragged.problem);
  return table;
}

function isWords({ cells }: Row): boolean {
  return !cells.some((cell) => looksNumeric(cell) || MISSING.test(cell));
}

function isHeader(row: Row, width: number): boolean {
  return isWords(row) && filledWidth(row) >= width;
}

/** The last row of headings. A row of units below it joins it: "V" over "meV" is "V (meV)". */
function headerAmong(rows: readonly Row[], width: number): Row | undefined {
  const [above, last] = [rows.at(-2), rows.at(-1)];
  if (!above || !isHeader(above, width) || !last?.cells.every((cell) => UNIT_CELL.test(cell))) {
    return rows.findLast((row) => isHeader(row, width));
  }
  const withUnit = (heading: string, k: number): string =>
    /\p{L}/u.test(last.cells[k] ?? "") ? `${heading} (${last.cells[k]})` : heading;
  return { ...above, cells: above.cells.map(withUnit) };
}

/**
 * How many rows stand above the data. A row with a number in it is a title only if it begins with
 * a word, and either the header is still to come or it is not as wide as the data.
 */
function countHeadings(rows: readonly Row[], width: number): number {
  const header = rows.slice(0, 20).findIndex((row) => isHeader(row, width));
  const isTitle = (row: Row, k: number): boolean =>
    /^\p{L}/u.test(row.cells[0]) &&
    !MISSING.test(row.cells[0]) &&
    (k < header || (filledWidth(row) !== width && header < 0));
  const first = rows.findIndex((row, k) => !isWords(row) && !isTitle(row, k));
  return first < 0 ? rows.length : first;
}

function assemble(name: string, header: Row | undefined, data: Row[], delimiter: string): Table {
  const dataWidth = data.reduce((most, row) => Math.max(most, filledWidth(row)), 0);
  let headings = header?.cells.slice(0, filledWidth(header));
  if (headings && delimiter === " " && data.length > 0 && headings.length > dataWidth) {
    // Blanks part the words of a title too.
    headings = dataWidth === 1 ? [headings.join(" ")] : undefined;
  }
  const width = headings?.length ?? commonest(data.slice(0, 100).map(filledWidth));
  const rows = data.map((row) => {
    if (row.cells.length === width) return row;
    // Between blanks, there is no telling which cell is missing.
    const found = filledWidth(row);
    if (found > width || (found < width && delimiter === " ")) {
      const hint =
        delimiter === "," && found > width ? "; with decimal commas, separate by semicolons" : "";
      return {
        ...row,
        problem: `expected ${width} column${width === 1 ? "" : "s"}, got ${found}${hint}`,
      };
    }
    return { line: row.line, cells: Array.from({ length: width }, (_, k) => row.cells[k] ?? "") };
  });
  return new Table(name, headings, rows, delimiter);
}

function commentedHeader(
  lines: string[],
  first: Row | undefined,
  delimiter: string,
): Row | undefined {
  if (!first) return undefined;
  const above = lines.slice(0, first.line - 1).findLast((line) => line.trim() !== "") ?? "";
  if (!COMMENT.test(above)) return undefined;
  const text = above.replace(COMMENT, "").trim();
  const cells = filledWidth(first) === 1 ? [text] : splitLine(text, delimiter);
  const fits = cells.length === filledWidth(first) && !cells.some(looksNumeric);
  return fits ? { line: first.line - 1, cells } : undefined;
}

/** The most frequent value; of equals, the one that gets there last. */
function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  let best = 0;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= (counts.get(best) ?? 0)) best = value;
  }
  return best;
}

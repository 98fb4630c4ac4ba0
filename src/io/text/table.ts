import Papa from "papaparse";
import { InputError } from "../../linalg/errors.js";
import { plainDecimal } from "./decimal.js";
import { decodeText, quote } from "./decode.js";

export interface Row {
  /** Where the row starts in the file, counting from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

const NON_FINITE = /^[+\-−]?(inf|infinity|∞|nan)$/i;
const COMMA_DECIMAL = /^[+\-−]?\d*,\d+([ed][+-]?\d+)?$/i;
/** 1,234 is either a thousand or one and a bit. */
const THOUSANDS = /^[+\-−]?[1-9]\d{0,2},\d{3}$/;
const COMMENT = /^\s*(#|%|!|\/\/)(?!N\/A|[A-Z/0]+[!?])/;

function looksNumeric(cell: string): boolean {
  return plainDecimal(cell) !== undefined || COMMA_DECIMAL.test(cell) || NON_FINITE.test(cell);
}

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
export function readTable(bytes: Uint8Array, name: string, delimiter?: string): Table {
  const lines = decodeText(bytes, name).split("\n");
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0]);
  if (declared) lines[0] = "";
  const content = lines.map((line) => (COMMENT.test(line) ? "" : line));
  delimiter ??= declared?.[1] ?? detectDelimiter(content);

  const all = splitRows(content, delimiter, name);
  const usualWidth = commonest(all.slice(-100).map(filledWidth));
  const isHeading = (row: Row): boolean =>
    !row.cells.some(looksNumeric) ||
    (filledWidth(row) !== usualWidth && /^\p{L}/u.test(row.cells[0]) && row !== all.at(-1));
  const firstData = all.findIndex((row) => !isHeading(row));
  const headings = firstData < 0 ? all : all.slice(0, firstData);
  const data = all.slice(headings.length);
  if (all.length === 0) throw new InputError(`${name}: the table is empty`);

  // The header is the widest heading, the last of equals. NumPy writes it as a comment.
  const widest = headings.reduce((most, row) => Math.max(most, filledWidth(row)), 0);
  const header =
    headings.findLast((row) => filledWidth(row) >= usualWidth && !row.cells.some(looksNumeric)) ??
    headings.findLast((row) => filledWidth(row) === widest && data.length === 0) ??
    commentedHeader(lines, data[0], delimiter);
  return assemble(name, header, data, delimiter);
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
    if (row.cells.length < width || filledWidth(row) > width) {
      const found = filledWidth(row);
      const hint =
        delimiter === "," && found > width ? "; with decimal commas, separate by semicolons" : "";
      throw new InputError(
        `${name}, line ${row.line}: expected ${width} columns, got ${found}${hint}`,
      );
    }
    return { line: row.line, cells: row.cells.slice(0, width) };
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

/** The first delimiter that cuts numbers out of most lines; " " stands for any run of blanks. */
function detectDelimiter(lines: readonly string[]): string {
  const sample = lines.filter((line) => /\d/.test(line)).slice(-50);
  const cuts = (line: string, delimiter: string): boolean => {
    const cells = splitLine(line, delimiter);
    return cells.length > 1 && cells.some(looksNumeric);
  };
  const most = (test: (line: string) => boolean): boolean =>
    2 * sample.filter(test).length > sample.length;
  if (most((line) => cuts(line, ";"))) return ";";
  // Columns lined up with blanks and tabs, which may hold decimal commas.
  const lined = (line: string): boolean =>
    cuts(line, " ") && splitLine(line, " ").every(looksNumeric);
  const tabbed = (line: string): boolean => cuts(line, "\t") && !/,\t|\t,/.test(line);
  const emptyCell = (line: string): boolean => /\t\t|^\t/.test(line);
  if (most(lined) && (!most(tabbed) || most(emptyCell))) return " ";
  if (most(tabbed)) return "\t";
  const found = [",", "|", " "].find((delimiter) => most((line) => cuts(line, delimiter)));
  // One column, or no numbers at all.
  const first = lines.find((line) => line.trim() !== "") ?? "";
  const inHeader = [";", "\t", ","].find((delimiter) => first.includes(delimiter));
  return found ?? (sample.length <= 1 ? inHeader : undefined) ?? " ";
}

function splitLine(line: string, delimiter: string): string[] {
  if (delimiter === " ") {
    return (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, "$1"));
  }
  return (Papa.parse<string[]>(line, { delimiter }).data[0] ?? []).map((cell) => cell.trim());
}

/** The rows that hold anything. A quoted cell may span lines. */
function splitRows(lines: readonly string[], delimiter: string, name: string): Row[] {
  let rows: Row[];
  if (delimiter === " ") {
    rows = lines.map((text, k) => ({ line: k + 1, cells: splitLine(text, delimiter) }));
  } else {
    const { data, errors } = Papa.parse<string[]>(lines.join("\n"), { delimiter, newline: "\n" });
    let next = 1;
    rows = data.map((cells) => {
      const line = next++;
      for (const cell of cells) if (cell.includes("\n")) next += cell.split("\n").length - 1;
      return { line, cells: cells.map((cell) => cell.trim()) };
    });
    if (errors.length > 0) {
      const line = rows[errors[0].row ?? 0]?.line ?? next;
      throw new InputError(
        `${name}, line ${line}: a quotation mark is not closed, or is misplaced`,
      );
    }
  }
  return rows.filter((row) => filledWidth(row) > 0);
}

/** The width without the empty cells that spreadsheets leave at the end. */
function filledWidth({ cells }: Row): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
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

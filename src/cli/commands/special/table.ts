// `resolvent special --table`: every row is evaluated on its own, so a bad one spoils no other.
import { NOT_TEXT, decodeText } from "../../../support/text.js";
import { readBytes } from "../../../io/file.node.js";
import { filledWidth, looksNumeric, splitLine } from "../../../io/text/cells.js";
import { type Row, type Table, readTable } from "../../../io/text/table.js";
import { ComputationError, InputError } from "../../../support/errors.js";
import { quote } from "../../../support/quote.js";
import type { Evaluation, SpecialFunction } from "./functions.js";

export interface EvaluatedRow {
  readonly line: number;
  /** One for each heading. Arguments that could be read are respelled as plain decimals. */
  readonly cells: readonly string[];
  readonly outcome: Evaluation | InputError | ComputationError;
}

export interface EvaluatedTable {
  readonly headings: readonly string[];
  /** Evaluated as they are taken. */
  readonly rows: Iterable<EvaluatedRow>;
}

/** Where each argument is: under its name, or in order if there is no header and nothing else. */
function argumentColumns(table: Table, { name, parameters }: SpecialFunction): number[] {
  const needs = `${name} needs the columns ${parameters.join(", ")}`;
  if (!table.header) {
    let fitting = 0;
    const fitsHalf = (row: Row): boolean =>
      filledWidth(row) === parameters.length && 2 * ++fitting >= table.rows.length;
    if (table.rows.length === 0 || table.rows.some(fitsHalf)) return parameters.map((_, i) => i);
    throw new InputError(`${table.name}: ${needs}, and there is no header to name them`);
  }
  const columns = parameters.map((parameter) => table.columnOf(parameter));
  if (!columns.includes(-1)) return columns;
  throw new InputError(`${table.name}: ${needs}, but the header has ${table.header.join(", ")}`);
}

/** The row at the width of the output. The last cell keeps whatever spills over. */
function fitted(table: Table, row: Row, width: number): string[] {
  if (row.cells.length === width) return [...row.cells];
  const last = row.cells.slice(width - 1, filledWidth(row)).join(table.delimiter);
  return [...Array.from({ length: width - 1 }, (_, column) => row.cells[column] ?? ""), last];
}

function problemOf(table: Table, row: Row, width: number): string | undefined {
  if (table.header) return row.problem;
  const found = filledWidth(row);
  return found === width ? undefined : `expected ${width} columns, got ${found}`;
}

/** Cells pass through whole, and a row whose first is a label such as #1 is no comment. */
function readWithLabels(text: string, name: string, fn: SpecialFunction): Table {
  const read = (isData: (line: string) => boolean, delimiter?: string): Table =>
    readTable(text, name, { expected: [...fn.parameters], keepRagged: true, isData, delimiter });
  const beginsAsData = (line: string): boolean => /^\s*[^\s#%!/`]/.test(line);
  const table = read(beginsAsData);
  const columns = argumentColumns(table, fn);
  if (columns.includes(0) || !/^[ \t]*[#%!/]/m.test(text)) return table;
  return read((line) => {
    const cells = splitLine(line, table.delimiter);
    const isLabelled = /\w/.test(cells[0]) && columns.every((k) => looksNumeric(cells[k] ?? ""));
    return isLabelled || beginsAsData(line);
  }, table.delimiter);
}

function evaluateRow(table: Table, row: Row, columns: number[], fn: SpecialFunction): EvaluatedRow {
  const { line } = row;
  const width = (table.header ?? fn.parameters).length;
  const cells = fitted(table, row, width);
  const problem = problemOf(table, row, width);
  let isRead = false;
  try {
    if (problem) table.fail(row, problem);
    for (const column of columns) {
      cells[column] = /^[+-]?nan$/i.test(cells[column]) ? "NaN" : table.decimal(row, column);
    }
    isRead = true;
    return { line, cells, outcome: fn.evaluate(columns.map((column) => cells[column])) };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof ComputationError)) throw error;
    // The table's own messages name the line; the function's do not.
    if (isRead) error.message = `${table.name}, line ${line}: ${error.message}`;
    return { line, cells, outcome: error };
  }
}

export async function evaluateTable(path: string, fn: SpecialFunction): Promise<EvaluatedTable> {
  const text = decodeText(await readBytes(path), path);
  const table = readWithLabels(text, path, fn);
  const columns = argumentColumns(table, fn);
  // Labels are printed again, and comments are not.
  for (const { cells } of text.includes(NOT_TEXT) ? [{ cells: table.header }, ...table.rows] : []) {
    const garbled = cells?.find((cell) => cell.includes(NOT_TEXT));
    if (garbled)
      throw new InputError(`${path}: ${quote(garbled)} is not UTF-8; save the file as UTF-8`);
  }
  function* rows(): Generator<EvaluatedRow> {
    for (const row of table.rows) yield evaluateRow(table, row, columns, fn);
  }
  return { headings: table.header ?? fn.parameters, rows: rows() };
}

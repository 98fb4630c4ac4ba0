// `resolvent special --table`: every row is evaluated on its own, so a bad one spoils no other.
import { readBytes } from "../io/file.node.js";
import { type Row, type Table, readTable } from "../io/text/table.js";
import { ComputationError, InputError } from "../linalg/errors.js";
import type { Evaluation, SpecialFunction } from "./special-functions.js";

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
    if (table.rows[0]?.cells.length === parameters.length) return parameters.map((_, i) => i);
    throw new InputError(`${table.name}: ${needs}, and there is no header to name them`);
  }
  const columns = parameters.map((parameter) => table.columnOf(parameter));
  if (!columns.includes(-1)) return columns;
  throw new InputError(`${table.name}: ${needs}, but the header has ${table.header.join(", ")}`);
}

function evaluateRow(table: Table, row: Row, columns: number[], fn: SpecialFunction): EvaluatedRow {
  const { line } = row;
  const cells = (table.header ?? fn.parameters).map((_, column) => row.cells[column] ?? "");
  let place = "";
  try {
    if (row.problem) table.fail(row, row.problem);
    for (const column of columns) {
      cells[column] = /^[+-]?nan$/i.test(cells[column]) ? "NaN" : table.decimal(row, column);
    }
    // The table's own messages name the line; the function's do not.
    place = `${table.name}, line ${line}: `;
    return { line, cells, outcome: fn.evaluate(columns.map((column) => cells[column])) };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof ComputationError)) throw error;
    error.message = place + error.message;
    return { line, cells, outcome: error };
  }
}

export async function evaluateTable(path: string, fn: SpecialFunction): Promise<EvaluatedTable> {
  const options = { expected: [...fn.parameters], keepRagged: true };
  const table = readTable(await readBytes(path), path, options);
  const columns = argumentColumns(table, fn);
  function* rows(): Generator<EvaluatedRow> {
    for (const row of table.rows) yield evaluateRow(table, row, columns, fn);
  }
  return { headings: table.header ?? fn.parameters, rows: rows() };
}

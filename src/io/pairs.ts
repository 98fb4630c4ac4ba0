import { InputError } from "../support/errors.js";
import { requireHeap } from "../support/platform/memory.js";
import { quote } from "../support/quote.js";
import { readTable } from "./text/table.js";

const HEAP_BYTES_A_ROW = 100;
/** The heading of a column that only numbers the rows, as pandas and R write one. */
const ROW_NUMBERS = /^(|index|unnamed: 0)$/i;

/**
 * The pairs of a table with two site numbers a row, counted from 0. With `sites`, a number past the
 * last site is refused by its line.
 */
export function readPairs(bytes: Uint8Array, name: string, sites = Infinity): number[][] {
  const table = readTable(bytes, name);
  const { header, rows, remarks } = table;
  requireHeap(HEAP_BYTES_A_ROW * rows.length, `${name}: its list of pairs`);
  if (rows.length === 0) throw new InputError(`${name} holds no pairs`);
  // A mistyped first pair must not pass for a title or a header.
  const titles = remarks.filter(({ isTitle }) => isTitle).map(({ text }) => text);
  const doubtful = [...titles, header?.join(" ") ?? ""].find((text) =>
    /^\s*(\d+([\s,;]+\S+)?|\S+[\s,;]+\d+)[\s,;]*$/.test(text),
  );
  if (doubtful !== undefined) {
    throw new InputError(
      `${name}: ${quote(doubtful)} may be a title or a pair; correct it, or begin it with #`,
    );
  }
  const first = Number(header?.length === 3 && ROW_NUMBERS.test(header[0]));
  return [...rows].map((row) => {
    if (row.cells.length !== first + 2) {
      table.fail(row, `expected two site numbers, got ${quote(row.cells.join(" "))}`);
    }
    return [first, first + 1].map((column) => {
      const site = table.finite(row, column);
      if (/^[1-9]\d{0,2}\.000$/.test(row.cells[column]) && 1000 * site < sites) {
        table.fail(
          row,
          `${quote(row.cells[column])} may be ${site} or ${1000 * site}: omit the point`,
        );
      }
      if (Number.isInteger(site) && site >= 0 && site < sites) return site;
      const range = sites === Infinity ? "from 0" : `from 0 to ${sites - 1}`;
      return table.fail(row, `sites are numbered ${range}, got ${quote(row.cells[column])}`);
    });
  });
}

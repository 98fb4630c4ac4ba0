import { joined } from "../../linalg/complex.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { BinaryReader, FLOAT64, INT32 } from "../bytes/binary.js";
import type { Source } from "../bytes/source.js";
import { requireWithinLimits } from "../limits.js";
import { Scanner } from "../text/scanner.js";
import { fromFortranColumns } from "./compressed.js";
import type { Report } from "./report.js";

/**
 * How many of a text's first numbers are its header: "n n nnz 0", "n n nnz" or "n nnz", each
 * followed by the first pointer, 1. Zero if they are none of these.
 */
export function pexsiHeaderLength(numbers: readonly number[]): number {
  const [first, second, third, fourth, fifth] = numbers;
  if (!numbers.slice(0, 4).every(Number.isInteger)) return 0;
  if (first === second && fourth === 0 && fifth === 1) return 4;
  if (first === second && fourth === 1) return 3;
  return third === 1 ? 2 : 0;
}

/** Whether a text's first numbers are a header and column pointers that fit it. */
export function beginsAsPexsi(numbers: readonly number[]): boolean {
  const length = pexsiHeaderLength(numbers);
  const [size, count] = [numbers[0], numbers[length === 2 ? 1 : 2]];
  if (length === 0 || size < 1 || count < 1) return false;
  const pointers = numbers.slice(length, length + size + 1);
  return pointers.every((pointer, k) =>
    k === size ? pointer === count + 1 : pointer >= (pointers[k - 1] ?? 1) && pointer <= count + 1,
  );
}

/** Reads PEXSI's .matrix: compressed columns in free format. */
export function readPexsiText(source: Source, report: Report): SparseMatrix {
  const scanner = new Scanner(source);
  const { size, count } = readTextHeader(scanner);
  scanner.expect(size + 2 * count, `${size} rows and ${count} entries`);
  requireWithinLimits(scanner.place, size, count);
  report.size(scanner.place, size, count);

  const pointers = new Float64Array(size + 1);
  for (let k = 0; k <= size; k++) {
    const least = k === size ? count + 1 : (pointers[k - 1] ?? 1);
    pointers[k] = scanner
      .seek("the last column pointer")
      .integer("a column pointer", least, count + 1);
  }
  const rows = new Int32Array(
    scanner.numbers(new Float64Array(count), "a row index", true, [1, size]),
  );
  // Only their number tells real values from complex ones.
  const room = new Float64Array(count + Math.max(count, size));
  let found = scanner.numbers(room.subarray(0, count), "a value", true).length;
  while (found < room.length && scanner.advance()) room[found++] = scanner.number("a value");
  scanner.finish(`the values of its ${count} entries`, report.warn);

  const complex = found === 2 * count;
  if (found > count && !complex && found !== count + size) {
    scanner.fail(
      `expected ${count} real values or ${2 * count} parts of complex ones, got ${found}`,
    );
  }
  if (complex) report.note(`${source.name} has two numbers an entry: read as complex`);
  else if (found > count)
    report.warn(`${source.name}: ${size} numbers after the values were ignored`);
  const values = room.subarray(0, complex ? found : count);
  return fromFortranColumns(source.name, { pointers, rows, values });
}

function readTextHeader(scanner: Scanner): { size: number; count: number } {
  const ahead = new Scanner(scanner.source);
  ahead.skipTitles();
  const numbers = [];
  while (numbers.length < 5 && ahead.advance()) numbers.push(ahead.number("PEXSI's header"));
  const length = pexsiHeaderLength(numbers);

  scanner.skipTitles();
  if (length === 0) scanner.fail(`expected PEXSI's header, "n n nnz 0", and then the pointer 1`);
  const size = scanner.integer("the number of rows", 1);
  for (let k = 1; k < length; k++) scanner.seek("the header's end").integer("the header", 0);
  return { size, count: numbers[length === 2 ? 1 : 2] };
}

/** Reads PEXSI's .csc: n, nnz, and then the pointers, rows and values, each after its length. */
export function readPexsiBinary(source: Source, report: Report): SparseMatrix {
  const reader = new BinaryReader(source);
  const [size, count] = reader.numbers(INT32, 2, "PEXSI's header");
  if (size < 1 || count < 0) reader.fail(`the header gives ${size} rows and ${count} entries`);
  reader.expect(4 * size + 12 * count, `${size} rows and ${count} entries`);
  requireWithinLimits(source.name, size, count);
  report.size(source.name, size, count);

  const announced = (length: number, what: string): [number, string] => {
    const [stated] = reader.numbers(INT32, 1, `the number of ${what}`);
    if (stated !== length) reader.fail(`expected ${length} ${what}, got a length of ${stated}`);
    return [length, `the ${what}`];
  };
  const pointers = reader.numbers(INT32, ...announced(size + 1, "column pointers"));
  const rows = reader.integers(...announced(count, "row indices"));
  // Only their number tells real values from complex ones. Their length may count either.
  const [stated] = reader.numbers(INT32, 1, "the number of values");
  if (stated !== count && stated !== 2 * count) {
    reader.fail(`expected ${count} values, got a length of ${stated}`);
  }
  let values = reader.numbers(FLOAT64, stated, "the values");
  if (stated === count && reader.hasMore()) {
    values = joined([values, reader.numbers(FLOAT64, count, "the values, if they are complex")]);
  }
  if (values.length > count)
    report.note(`${source.name} has two numbers an entry: read as complex`);
  reader.finish();
  return fromFortranColumns(source.name, { pointers, rows, values });
}

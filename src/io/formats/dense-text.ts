import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/quote.js";
import type { Source } from "../bytes/source.js";
import { LIMITS, mebibytes } from "../limits.js";
import { COMMA_DECIMAL, delimiterOf, MISSING, splitLine, THOUSANDS } from "../text/cells.js";
import { upToComment } from "../text/comments.js";
import { decimalOf, Decimals } from "../text/decimal.js";
import { asUtf8 } from "../text/decode.js";
import { checkLastNumber } from "../text/last-number.js";
import { EntryList } from "./entry-list.js";
import type { Report } from "./report.js";

/** "(a+bj)", "a-bi" or "bj". Older NumPy writes "+-" before a negative imaginary part. */
const COMPLEX = /^(?:(.*?[\d.])\+?(?=[+-]))?([+-]?[\d.]+(?:[ed][+-]?\d+)?)[ij]$/i;

const [encoder, LF] = [new TextEncoder(), 10];

/** The cells of a line, with decimal points. A matrix streams, so each line tells its own delimiter. */
export function cellsOf(line: string): string[] {
  const text = upToComment(line).replaceAll("\x1a", "").trim().replace(/[,;]$/, "");
  // A spreadsheet's empty row, or a rule.
  if (/^[\s,;"=_-]*$/.test(text)) return [];
  if (!/[,;|]/.test(text)) return splitLine(text, " ");
  const mark = [";", "|"].find((each) => text.includes(each));
  const hasPoints = text.includes(".");
  const isLined = !mark && !hasPoints && /\d\s+[-\d]/.test(text) && delimiterOf(text) !== ",";
  const cells = splitLine(text, mark ?? (isLined ? " " : ","));
  const isDecimal = (cell: string): boolean =>
    COMMA_DECIMAL.test(cell) && (mark === ";" || !THOUSANDS.test(cell));
  return hasPoints ? cells : cells.map((cell) => (isDecimal(cell) ? cell.replace(",", ".") : cell));
}

/** Words above the table, as opposed to a row with a faulty first value. */
function isTitle(cells: readonly string[]): boolean {
  if (valueOf(cells[0]) || MISSING.test(cells[0])) return false;
  return !(cells.length > 2 && cells.slice(1).every(valueOf));
}

/** A cell as [re, im], or undefined if it is no finite number. */
export function valueOf(cell: string): [number, number] | undefined {
  const real = decimalOf(cell);
  if (Number.isFinite(real)) return [real, 0];
  const text = cell.replace(/^\((.*)\)$/, "$1");
  const [, first = "0", second = ""] = (text.length < 200 && COMPLEX.exec(text)) || [];
  const [re, im] = [first, second].map(decimalOf);
  return Number.isFinite(re) && Number.isFinite(im) ? [re, im] : undefined;
}

/** Each line in turn. The last is what follows the last line end. */
function* linesOf(source: Source): Generator<string> {
  const decoder = new TextDecoder();
  let rest = "";
  for (const chunk of asUtf8(source).chunks()) {
    const text = rest + decoder.decode(chunk, { stream: true });
    const lines = text.split(text.includes("\r") ? /\r\n|\r(?!$)|\n/ : "\n");
    rest = lines.pop() ?? "";
    yield* lines;
    if (rest.length > LIMITS.fillerBytes) {
      throw new InputError(
        `${source.name}: a line is past the limit of ${mebibytes(LIMITS.fillerBytes)}`,
      );
    }
  }
  yield rest;
}

/** Reads a square table of numbers, a row to a line, as `numpy.savetxt` writes it. */
export function readDenseText(source: Source, report: Report): SparseMatrix {
  let entries: EntryList | undefined;
  let [line, row, size, filler] = [0, 0, 0, 0];
  let endsInDigit = false;
  const lastLines: string[] = [];
  const place = (): string => `${source.name}, line ${line}`;
  const fail: (message: string) => never = (message) => {
    throw new InputError(`${place()}: ${message}`);
  };
  let [plain, decimals] = [new Float64Array(), new Decimals(new Uint8Array())];
  /** Most rows are plain numbers between blanks, and need no cutting into cells. */
  const readPlainRow = (text: string): boolean => {
    if (plain.length !== size) plain = new Float64Array(size);
    if (decimals.bytes.length < text.length + 16)
      decimals = new Decimals(new Uint8Array(2 * text.length + 16));
    const { written } = encoder.encodeInto(text, decimals.bytes);
    if (written !== text.length) return false;
    decimals.bytes[written] = LF;
    return decimals.read(0, written + 1, plain, 0) === size && !text.slice(decimals.end).trim();
  };
  for (const text of linesOf(source)) {
    line++;
    if (entries && row < size && readPlainRow(text)) {
      for (let column = 0; column < size; column++)
        entries.addNonzero(row, column, plain[column], 0);
      [row, filler, endsInDigit] = [row + 1, 0, /[\d.]/.test(text.slice(-1))];
      if (lastLines.push(text) > 8) lastLines.shift();
      continue;
    }
    const cells = cellsOf(text);
    endsInDigit = cells.length > 0 && /[\d.]$/.test(text) && upToComment(text) === text;
    if (cells.length === 0 || (!entries && isTitle(cells))) {
      filler += text.length + 1;
      if (filler <= LIMITS.fillerBytes) continue;
      fail(`no number in ${mebibytes(LIMITS.fillerBytes)} of text, which is the limit`);
    }
    filler = 0;
    if (lastLines.push(text) > 8) lastLines.shift();
    if (!entries) {
      size = cells.length;
      report.size(place(), size, 0);
      entries = new EntryList(place(), size, true);
    }
    if (row === size)
      fail(`expected a square matrix, but more than ${size} rows of ${size} follow`);
    if (cells.length !== size) fail(`expected ${size} values, got ${cells.length}`);
    for (let column = 0; column < size; column++) {
      const [re, im] =
        valueOf(cells[column]) ??
        fail(`expected a finite number in column ${column + 1}, got ${quote(cells[column])}`);
      entries.addNonzero(row, column, re, im);
    }
    row++;
  }
  if (!entries) fail("expected rows of numbers, got none");
  if (row < size)
    fail(`the file ends after ${row} rows of ${size} values; expected a square matrix`);
  if (endsInDigit) checkLastNumber(lastLines.join("\n"), place(), report.warn);
  return entries.toMatrix();
}

import { InputError } from "../../support/errors.js";
import { quote } from "../../support/quote.js";
import { plainDecimal } from "../../support/text.js";
import { hasSignature, head, viewOf, type Source } from "../bytes/source.js";
import { asUtf8 } from "../text/decode.js";
import { jsonStart } from "../text/json.js";
import { fieldsOf } from "../text/scanner.js";
import { isAbacusDense } from "./abacus-dense.js";
import { ABACUS_MARK } from "./abacus-header.js";
import { atomFormat, atomFormatByName } from "./atoms/detect.js";
import { cellsOf, valueOf } from "./dense-text.js";
import { DFTB_HEADER } from "./dftb.js";
import { ELSI_VERSION } from "./elsi.js";
import { refuseForeign, unlessForeign } from "./foreign.js";
import { BANNER } from "./matrix-market.js";
import { FORMATS, type Format } from "./names.js";
import { NPY_SIGNATURE } from "./npy.js";
import { beginsAsPexsi, pexsiHeaderLength } from "./pexsi.js";

const SAMPLE_BYTES = 2 ** 14;

/** The format of a source, from its first bytes, or else its name; undefined if it is none of ours. */
export function detectFormat(source: Source): Format | undefined {
  return (
    binaryFormat(head(source, 16)) ??
    unlessForeign(source, () => textFormat(source)) ??
    atomFormatByName(source.name)
  );
}

/** Says what a source of no known format is instead. */
export function refuseUnknown(source: Source): never {
  const start = head(source, 32);
  refuseForeign(source);
  const lines = firstLines(source);
  const first = lines.findIndex((line) => line.trim() !== "");
  if (first < 0 && start.length < 32) throw new InputError(`${source.name} is empty`);
  const rows = lines.map(cellsOf).filter((cells) => cells.length > 1 && cells.some(valueOf));
  const hint = rows.length > 1 ? ". If it is a square table, give --format dense-text" : "";
  throw new InputError(
    `${source.name}, line ${Math.max(first, 0) + 1}: no known format begins with ` +
      `${quote(lines[first]?.trim() ?? "")}; expected one of ${FORMATS.join(", ")}${hint}`,
  );
}

function binaryFormat(start: Uint8Array): Format | undefined {
  if (hasSignature(start, NPY_SIGNATURE)) return "npy";
  if (hasSignature(start, "PK\x03\x04")) return "npz";
  if (start.length < 16) return undefined;
  const [first, , third, fourth] = [0, 4, 8, 12].map((at) => viewOf(start).getInt32(at, true));
  // PEXSI's has no mark: n, nnz, the number of pointers, and the first of them.
  if (third === first + 1 && fourth === 1) return "pexsi-binary";
  return first === ELSI_VERSION ? "elsi" : undefined;
}

function firstLines(source: Source): string[] {
  return new TextDecoder().decode(head(asUtf8(source), SAMPLE_BYTES)).split(/\r\n?|\n/);
}

/** Whether the lines are a square table, or the start of one, that can be nothing else. */
function isDenseText(lines: readonly string[], isWhole: boolean): boolean {
  const all = lines.map(cellsOf).filter((cells) => cells.length > 0);
  const start = all.findIndex((cells) => valueOf(cells[0]));
  if (start < 0) return false;
  // The sample ends somewhere within its last line.
  const rows = all.slice(start);
  if (rows[rows.length - 1].length > rows[0].length) return false;
  if (!isWhole && rows.length > 1) rows.pop();
  else if (!isWhole) rows[0].pop();
  const size = rows[0].length;
  if (size < 2 || !rows[0].every(valueOf) || rows.some(({ length }) => length !== size))
    return false;
  if (isWhole ? rows.length !== size : rows.length > size) return false;

  const isIndex = (cell: string): boolean => /^\d+$/.test(cell);
  if (rows[0].slice(0, 2).every(isIndex) && beginsAsPexsi(rows.flat().map(Number))) return false;
  // Three rows "i j value" may as well be triplets.
  const positions = rows.map((cells) => cells.slice(0, 2));
  return size !== 3 || !positions.flat().every((cell) => isIndex(cell) && Number(cell) > 0);
}

function textFormat(source: Source): Format | undefined {
  const lines = firstLines(source);
  if (lines.some((line) => BANNER.test(line))) return "matrix-market";
  const top = lines.slice(0, 10);
  if (top.some((line) => /^\s*#\s*NATOM\s*$/i.test(line))) return "dftb-sparse";
  if (top.some((line) => ABACUS_MARK.test(line))) return "abacus";
  const atoms = atomFormat(lines);
  if (atoms) return atoms;
  if (jsonStart(lines.join("\n")) >= 0) return "model-json";

  const rows = lines.map(fieldsOf).filter((fields) => fields.length > 0);
  if (rows.slice(0, 10).some((fields) => DFTB_HEADER.test(fields.join(" ")))) return "dftb";
  if (isAbacusDense(source, lines)) return "abacus-dense";
  const isWhole = head(asUtf8(source), SAMPLE_BYTES + 1).length <= SAMPLE_BYTES;
  if (isDenseText(lines, isWhole)) return "dense-text";

  const firstNumbers = rows.findIndex((fields) => fields.every(plainDecimal));
  if (firstNumbers < 0) return undefined;
  const numbers = rows.slice(firstNumbers);
  const whole = (fields: string[]): boolean => fields.every((field) => /^\d+$/.test(field));
  const widths = (from: number, count: number): string =>
    numbers
      .slice(from, from + count)
      .map((fields) => fields.length)
      .join();

  const header = numbers.flat().slice(0, 5).map(Number);

  // Wannier90's comment line may be all numbers, such as a date.
  const start = firstNumbers === 0 && ![1, 3].includes(numbers[0].length) ? 1 : 0;
  if (widths(start, 5) === "3,3,3,1,1") return "wannier90-tb";
  const counts = widths(start, 2) === "1,1" && numbers.slice(start, start + 2).every(whole);
  const column = numbers.length > 5 && numbers.every((fields) => fields.length <= 1);
  if (counts && !column && (start === 0 || !pexsiHeaderLength(header))) return "wannier90-hr";

  // Rows of three, all the way down, are triplets without their banner.
  const triplets = widths(0, 6) === "3,3,3,3,3,3";
  return !triplets && pexsiHeaderLength(header) > 0 ? "pexsi-text" : undefined;
}

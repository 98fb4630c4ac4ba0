import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { findEntry, type SparseMatrix } from "../../linalg/sparse/matrix.js";
import type { Rectangular } from "../../linalg/sparse/rectangular.js";
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/quote.js";
import type { Source } from "../bytes/source.js";
import { requireWithinLimits } from "../limits.js";
import { Scanner } from "../text/scanner.js";
import { EntryList, squareSize } from "./entry-list.js";
import { trianglesOf, MIRROR_SIGNS, mirrorTriangle, type Symmetry } from "./mirror.js";
import type { Report } from "./report.js";

export const BANNER = /^\s*%+\s*MatrixMarket\b/i;

const NUMBERS_IN_VALUE = {
  real: 1,
  double: 1,
  integer: 1,
  "unsigned-integer": 1,
  complex: 2,
  pattern: 0,
};

const FIELDS = ["the row", "the column", "the value", "the imaginary part"];

interface Header {
  readonly layout: "coordinate" | "array";
  readonly symmetry: Symmetry | "general";
  /** How many numbers make a value: none for a pattern, two if complex. */
  readonly parts: number;
  /** The longer side. */
  readonly size: number;
  readonly shape: readonly [rows: number, columns: number];
  readonly count: number;
}

/** Reads a Matrix Market file of any layout, field and symmetry. */
export function readMatrixMarket(source: Source, report: Report): Hamiltonian {
  const scanner = new Scanner(source);
  const header = readHeader(scanner);
  const matrix = readBody(scanner, header, source, report);
  return header.layout === "array" ? { matrix, dense: true } : { matrix };
}

/** The same for a matrix of any shape. */
export function readRectangular(source: Source, report: Report): Rectangular {
  const scanner = new Scanner(source);
  const header = readHeader(scanner, true);
  return { ...readBody(scanner, header, source, report), shape: header.shape };
}

function readBody(scanner: Scanner, header: Header, source: Source, report: Report): SparseMatrix {
  const { size, count, layout, symmetry } = header;
  const listedCount = layout === "coordinate" ? count : 0;
  requireWithinLimits(scanner.place, size, listedCount);
  report.size(scanner.place, size, listedCount);
  const entries = new EntryList(scanner.place, size, header.parts === 2, listedCount);
  if (layout === "coordinate") readCoordinates(scanner, header, entries);
  else readArray(scanner, header, entries);
  scanner.finish(`the ${count} entries that its header promises`, report.warn);

  let listed = entries.toMatrix();
  const repeats = entries.length - listed.columns.length;
  if (repeats > 0) {
    report.warn(`${source.name}: entries at a position already listed were added (${repeats})`);
  }
  if (symmetry === "general") return listed;
  if (trianglesOf(listed).every(Boolean)) {
    listed = foldIntoLowerTriangle(listed, symmetry, source, report);
  }
  report.note(`${source.name} is ${symmetry}: its triangle was mirrored`);
  return mirrorTriangle(listed, symmetry);
}

function readHeader(scanner: Scanner, anyShape = false): Header {
  const start = scanner.place;
  while (!BANNER.test(scanner.peekLine())) {
    if (scanner.line > 100 || !scanner.skipLine()) {
      throw new InputError(`${start}: expected a banner, "%%MatrixMarket matrix …"`);
    }
  }
  const words = scanner.peekLine().replace(BANNER, "").trim().toLowerCase().split(/\s+/);
  const word = <T extends string>(position: number, choices: readonly T[]): T =>
    choices.find((choice) => choice === words[position]) ??
    scanner.fail(
      `expected ${choices.join(" or ")} in the banner, got ${quote(words[position] ?? "")}`,
    );
  word(0, ["matrix"]);
  const layout = word(1, ["coordinate", "array"]);
  const field = word(2, Object.keys(NUMBERS_IN_VALUE) as (keyof typeof NUMBERS_IN_VALUE)[]);
  const symmetry = word(3, ["general", "symmetric", "hermitian", "skew-symmetric"]);
  const parts = NUMBERS_IN_VALUE[field];
  if (layout === "array" && parts === 0) scanner.fail("an array cannot be a pattern");

  const rows = scanner.seek("the matrix's size").integer("the number of rows", 1);
  const shape = [rows, scanner.integer("the number of columns", 1)] as const;
  const isFree = anyShape && symmetry === "general";
  const size = isFree ? Math.max(...shape) : squareSize(scanner.place, shape);
  const count =
    layout === "coordinate"
      ? scanner.integer("the number of entries", 0)
      : arrayLength(shape, symmetry);
  // Lis adds two flags, for vectors that follow the matrix.
  if (layout === "coordinate" && !scanner.atLineEnd()) {
    for (const flag of ["right-hand side", "solution"]) scanner.integer(`Lis's ${flag} flag`, 0, 0);
  }
  scanner.endLine("the matrix's size");
  scanner.expect(count * (parts + (layout === "coordinate" ? 2 : 0)), `${count} entries`);
  return { layout, symmetry, parts, size, shape, count };
}

function arrayLength([size, columns]: Header["shape"], symmetry: Header["symmetry"]): number {
  if (symmetry === "general") return size * columns;
  return (size * (symmetry === "skew-symmetric" ? size - 1 : size + 1)) / 2;
}

function readCoordinates(scanner: Scanner, header: Header, entries: Pick<EntryList, "add">): void {
  const { shape, count, parts } = header;
  const skew = header.symmetry === "skew-symmetric";
  const whole = ["the column of a pattern's entry", "a real entry", "a complex entry"][parts];
  const fields = new Float64Array(2 + parts);
  for (let k = 0; k < count; k++) {
    if (!scanner.tryNextLine(fields)) {
      if (!scanner.advance()) scanner.seek(`entry ${k + 1} of ${count}`);
      for (let field = 0; field < fields.length; field++)
        fields[field] = scanner.number(FIELDS[field]);
      scanner.endLine(whole);
    }
    const row = scanner.whole(fields[0], FIELDS[0], 1, shape[0]);
    const column = scanner.whole(fields[1], FIELDS[1], 1, shape[1]);
    const re = parts > 0 ? fields[2] : 1;
    const im = parts > 1 ? fields[3] : 0;
    if (skew && row === column && (re !== 0 || im !== 0)) {
      scanner.fail("a skew-symmetric matrix has only zeros on its diagonal");
    }
    entries.add(row - 1, column - 1, re, im);
  }
}

/** Values come column by column, from the diagonal down unless the matrix is general. */
function readArray(scanner: Scanner, { shape, parts, symmetry }: Header, entries: EntryList): void {
  for (let column = 0; column < shape[1]; column++) {
    const diagonal = symmetry === "skew-symmetric" ? column + 1 : column;
    for (let row = symmetry === "general" ? 0 : diagonal; row < shape[0]; row++) {
      if (!scanner.advance()) scanner.seek(`entry (${row + 1}, ${column + 1})`);
      const re = scanner.number("the value");
      entries.addNonzero(row, column, re, parts > 1 ? scanner.number("the imaginary part") : 0);
      scanner.endLine("an array's value");
    }
  }
}

/** Some writers list both triangles under a symmetric banner. A pair must agree, and counts once. */
function foldIntoLowerTriangle(
  listed: SparseMatrix,
  symmetry: Symmetry,
  source: Source,
  report: Report,
): SparseMatrix {
  const { size, rowStart, columns, re, im } = listed;
  const [reSign, imSign] = MIRROR_SIGNS[symmetry];
  const lower = new EntryList(source.name, size, im !== undefined, re.length);
  let pairs = 0;
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      const j = columns[e];
      const image = j > i ? findEntry(listed, j, i) : -1;
      if (j <= i) lower.add(i, j, re[e], im?.[e] ?? 0);
      else if (image < 0) lower.add(j, i, reSign * re[e], imSign * (im?.[e] ?? 0));
      else if (re[image] === reSign * re[e] && (!im || im[image] === imSign * im[e])) pairs++;
      else refusePair(source, i, j);
    }
  }
  if (pairs > 0) {
    report.warn(
      `${source.name} is ${symmetry} yet lists both triangles: each pair was counted once (${pairs})`,
    );
  }
  return lower.toMatrix();
}

/** Reads the file again, to name the lines of a pair that disagrees. */
function refusePair(source: Source, i: number, j: number): never {
  const scanner = new Scanner(source);
  const header = readHeader(scanner);
  let [upperLine, lowerLine] = [0, 0];
  readCoordinates(scanner, header, {
    add(row, column) {
      if (row === i && column === j) upperLine = scanner.line;
      if (row === j && column === i) lowerLine = scanner.line;
    },
  });
  throw new InputError(
    `${source.name}, line ${upperLine}: entry (${i + 1}, ${j + 1}) contradicts (${j + 1}, ${i + 1}) ` +
      `on line ${lowerLine}; a ${header.symmetry} file lists one triangle`,
  );
}

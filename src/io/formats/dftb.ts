import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import type { Source } from "../bytes/source.js";
import type { Input } from "../input.js";
import { fieldsOf, Scanner } from "../text/scanner.js";
import { weightsOf } from "./dftb-weights.js";
import { EntryList } from "./entry-list.js";
import type { Report } from "./report.js";

/** "T n nk" for real values, "F n nk" for complex ones. */
export const DFTB_HEADER = /^([TF]) (\d+) (\d+)$/i;

/** A matrix's number of rows, and its values. */
type Measure = readonly [number, Float64Array];

/** Reads DFTB+'s hamsqrN.dat or oversqr.dat. */
export async function readDftb(input: Input, report: Report): Promise<Hamiltonian> {
  const matrices = readSquares(input.source, report);
  const [matrix] = matrices;
  const other = (source: Source): Measure => {
    const [{ size, re }] = readSquares(source, { ...report, size: () => undefined });
    return [size, re];
  };
  const weights = matrices.length > 1 && (await weightsOf(input, matrices, report));
  const listed = weights && {
    listedPoints: matrices.map((matrix, k) => ({ matrix, weight: weights[k] })),
  };
  const system = { matrix, unit: "hartree", dense: true, ...listed } as const;
  if (!(await isHalved(input, [matrix.size, matrix.re], other, report))) return system;
  for (const part of matrices.flatMap(({ re, im }) => [re, im]))
    part?.forEach((value, k) => (part[k] = 2 * value));
  return { ...system, spin: "channel" };
}

/** A run with spin writes half of each channel's H. The only sign of that is a file numbered 2. */
export async function isHalved(
  input: Input,
  own: Measure,
  measure: (source: Source) => Measure,
  report: Report,
): Promise<boolean> {
  const [, stem, channel, ending] =
    /^(.*ham(?:sqr|real))([12])(?!\d)([^/\\]*?)(?:\.gz)?$/i.exec(input.path) ?? [];
  const second = channel === "1" ? await input.beside(`${stem}2${ending}`) : undefined;
  if (channel !== "2" && !(second && isOtherChannel(own, measure(second), second, report)))
    return false;
  report.note(`${input.source.name} holds half of its spin channel's H, so it was doubled`);
  report.singleSpin(`${input.source.name} is one spin channel of two`);
  return true;
}

/** Two channels have about one norm. A file left over from another run has half of it. */
function isOtherChannel(first: Measure, second: Measure, source: Source, report: Report): boolean {
  const squares = ([, values]: Measure): number => values.reduce((sum, x) => sum + x * x, 0);
  if (first[0] === second[0] && squares(first) <= 2.5 * squares(second)) return true;
  report.warn(
    `${source.name} seems to be of another run, so H was read as one without spin, and not doubled; ` +
      "keep each run in a folder of its own",
  );
  return false;
}

/** One for each k-point. */
function readSquares(source: Source, report: Report): SparseMatrix[] {
  const scanner = new Scanner(source);
  const { size, complex, kPoints } = readHeader(scanner);
  const each = kPoints > 1 ? ` at ${kPoints} k-points` : "";
  scanner.expect(kPoints * size * size * (complex ? 2 : 1), `${size} × ${size} values${each}`);
  report.size(scanner.place, size, 0);
  const shape = [scanner.place, size, complex] as const;
  scanner.skipLine();
  const matrices: SparseMatrix[] = [];
  while (matrices.length < kPoints) matrices.push(readSquare(scanner, shape, matrices.length + 1));
  scanner.finish(`its ${size} columns`, report.warn);
  return matrices;
}

/** Each line is a column. */
function readSquare(
  scanner: Scanner,
  [place, size, complex]: readonly [string, number, boolean],
  index: number,
): SparseMatrix {
  const entries = new EntryList(place, size, complex);
  scanner.seek("the k-point's index").integer("the k-point's index", index, index);
  // Older versions add the spin channel.
  if (!scanner.atLineEnd()) scanner.integer("the spin channel", 1, 4);
  scanner.endLine("the k-point's index");
  const values = new Float64Array(complex ? 2 * size : size);
  for (let column = 0; column < size; column++) {
    scanner.seek(`column ${column + 1} of ${size}`);
    const what = `one of the ${size} values of column ${column + 1}`;
    scanner.numbers(values, what, false);
    for (let row = 0; row < size; row++) {
      if (complex) entries.addNonzero(row, column, values[2 * row], values[2 * row + 1]);
      else entries.addNonzero(row, column, values[row], 0);
    }
    scanner.endLine(`${size} values`);
  }
  return entries.toMatrix();
}

function readHeader(scanner: Scanner): { size: number; complex: boolean; kPoints: number } {
  for (let titles = 0; titles < 10 && scanner.advance(); titles++, scanner.skipLine()) {
    const header = DFTB_HEADER.exec(fieldsOf(scanner.peekLine()).join(" "));
    if (!header) continue;
    const [size, kPoints] = [Number(header[2]), Number(header[3])];
    if (size < 1) scanner.fail("expected at least one orbital, got 0");
    if (kPoints < 1) scanner.fail("expected at least one k-point, got 0");
    return { size, kPoints, complex: header[1].toUpperCase() === "F" };
  }
  return scanner.fail(`expected DFTB+'s header, "T n 1" or "F n 1"`);
}

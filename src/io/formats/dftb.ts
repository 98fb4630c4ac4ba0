import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import type { Source } from "../bytes/source.js";
import type { Input } from "../input.js";
import { fieldsOf, Scanner } from "../text/scanner.js";
import { EntryList } from "./entry-list.js";
import type { Report } from "./report.js";

/** "T n nk" for real values, "F n nk" for complex ones. */
export const DFTB_HEADER = /^([TF]) (\d+) (\d+)$/i;

/** A matrix's number of rows, and its values. */
type Measure = readonly [number, Float64Array];

/** Reads DFTB+'s hamsqrN.dat or oversqr.dat. */
export async function readDftb(input: Input, report: Report): Promise<Hamiltonian> {
  const matrix = readSquare(input.source, report);
  const other = (source: Source): Measure => {
    const { size, re } = readSquare(source, { ...report, size: () => undefined });
    return [size, re];
  };
  if (!(await isHalved(input, [matrix.size, matrix.re], other, report))) {
    return { matrix, unit: "hartree", dense: true };
  }
  for (const part of [matrix.re, matrix.im]) part?.forEach((value, k) => (part[k] = 2 * value));
  return { matrix, unit: "hartree", dense: true, spin: "channel" };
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

/** Each line is a column. */
function readSquare(source: Source, report: Report): SparseMatrix {
  const scanner = new Scanner(source);
  const { size, complex } = readHeader(scanner);
  scanner.expect(size * size * (complex ? 2 : 1), `${size} × ${size} values`);
  report.size(scanner.place, size, 0);
  const entries = new EntryList({ place: scanner.place, size, complex });
  scanner.skipLine();

  scanner.seek("the k-point's index").integer("the k-point's index", 1, 1);
  // Older versions add the spin channel.
  if (!scanner.atLineEnd()) scanner.integer("the spin channel", 1, 4);
  scanner.endLine("the k-point's index");
  for (let column = 0; column < size; column++) {
    scanner.seek(`column ${column + 1} of ${size}`);
    const what = `one of the ${size} values of column ${column + 1}`;
    for (let row = 0; row < size; row++) {
      entries.addNonzero(row, column, scanner.number(what), complex ? scanner.number(what) : 0);
    }
    scanner.endLine(`${size} values`);
  }
  scanner.finish(`its ${size} columns`, report.warn);
  return entries.toMatrix();
}

function readHeader(scanner: Scanner): { size: number; complex: boolean } {
  for (let titles = 0; titles < 10 && scanner.advance(); titles++, scanner.skipLine()) {
    const header = DFTB_HEADER.exec(fieldsOf(scanner.peekLine()).join(" "));
    if (!header) continue;
    const [size, kPoints] = [Number(header[2]), Number(header[3])];
    if (size < 1) scanner.fail("expected at least one orbital, got 0");
    if (kPoints !== 1) {
      scanner.fail(`expected one k-point, got ${kPoints}, whose weights the file does not give`);
    }
    return { size, complex: header[1].toUpperCase() === "F" };
  }
  return scanner.fail(`expected DFTB+'s header, "T n 1" or "F n 1"`);
}

import type { Hamiltonian } from "../../electronic/hamiltonian.js";
import type { Source } from "../bytes/source.js";
import { fieldsOf, Scanner } from "../text/scanner.js";
import { EntryList } from "./entry-list.js";
import type { Report } from "./report.js";

/** "T n nk" for real values, "F n nk" for complex ones. */
export const DFTB_HEADER = /^([TF]) (\d+) (\d+)$/i;

/** Reads DFTB+'s hamsqrN.dat or oversqr.dat, in which each line is a column. */
export function readDftb(source: Source, report: Report): Hamiltonian {
  const scanner = new Scanner(source);
  const { size, complex } = readHeader(scanner);
  scanner.expect(size * size * (complex ? 2 : 1), `${size} × ${size} values`);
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
  return { matrix: entries.toMatrix(), unit: "hartree" };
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

import type { Source } from "../../bytes/source.js";
import { requireRoom } from "../../limits.js";
import { plainDecimal } from "../../text/decimal.js";
import { fieldsOf, Scanner } from "../../text/scanner.js";
import type { Report } from "../report.js";
import { BlockList, MAX_CELL, readCell, type WannierModel } from "./blocks.js";

const FIELDS = [
  "R1",
  "R2",
  "R3",
  "the orbital m",
  "the orbital n",
  "the real part",
  "the imaginary part",
];
/** Where the fields of Fortran's 5I5,2F12.6 begin and end. */
const COLUMNS = [0, 5, 10, 15, 20, 25, 37, 49];

interface Header {
  readonly orbitals: number;
  readonly cells: number;
  readonly count: number;
  /** One for each lattice vector, in order of appearance. A sparse file has none. */
  readonly weights?: Float64Array;
}

/** Reads a _hr.dat file, or WannierTools' sparse form of it. */
export function readHr(source: Source, report: Report): WannierModel {
  const scanner = new Scanner(source);
  const sparse = isSparse(source);
  skipComment(scanner);
  const header = sparse ? readSparseHeader(scanner) : readHeader(scanner, report);
  const body = new Body(scanner, header);
  const fields = new Float64Array(FIELDS.length);
  for (let k = 0; k < header.count; k++) {
    scanner.skipLine();
    if (!scanner.tryNumbers(fields) && !tryColumns(scanner, fields)) {
      scanner.seek(`hopping ${k + 1} of ${header.count}`);
      FIELDS.forEach((name, field) => (fields[field] = scanner.number(name)));
      scanner.endLine("R1 R2 R3 m n Re Im");
    }
    body.add(fields);
  }
  scanner.finish(`the ${header.count} hoppings that its header promises`, report.warn);
  return { orbitals: header.orbitals, blocks: body.blocks.toBlocks() };
}

/** Reads a _tb.dat file, with the lattice and, from the position operator, the centres. */
export function readTb(source: Source, report: Report): WannierModel {
  const scanner = new Scanner(source);
  skipComment(scanner);
  const vectors = [1, 2, 3].map((axis) => {
    scanner.seek(`lattice vector ${axis}`);
    const vector = ["x", "y", "z"].map((name) => scanner.number(`a lattice vector's ${name}`));
    scanner.endLine("a lattice vector");
    return vector;
  });
  const header = readHeader(scanner, report);
  const { orbitals, cells } = header;

  const eachElement = (what: string, parts: number, visit: (fields: number[]) => void): void => {
    for (let block = 1; block <= cells; block++) {
      const place = `block ${block} of ${cells} of ${what}`;
      const cell = readCell(scanner.seek(place));
      scanner.endLine("R1 R2 R3");
      for (let k = 0; k < orbitals ** 2; k++) {
        const m = scanner.seek(`the end of ${place}`).integer("the orbital m", 1, orbitals);
        const fields = [...cell, m, scanner.integer("the orbital n", 1, orbitals)];
        for (let part = 0; part < parts; part++) fields.push(scanner.number(`a value of ${what}`));
        scanner.endLine(`m, n and ${parts} values`);
        visit(fields);
      }
    }
  };
  const body = new Body(scanner, header);
  eachElement("the Hamiltonian", 2, (fields) => body.add(fields));
  const centres = Array.from({ length: orbitals }, () => [0, 0, 0]);
  if (scanner.advance()) {
    eachElement("the positions", 6, ([r1, r2, r3, m, n, x, , y, , z]) => {
      if (r1 === 0 && r2 === 0 && r3 === 0 && m === n) centres[m - 1] = [x, y, z];
    });
  } else {
    report.warn(`${scanner.place}: the file ends before the positions of its orbitals`);
  }
  scanner.finish("the positions", report.warn);
  return { orbitals, blocks: body.blocks.toBlocks(), vectors, centres };
}

/** The first line is free text, which may also be missing, or begin with a number. */
function skipComment(scanner: Scanner): void {
  const { length } = fieldsOf(scanner.peekLine());
  if (length !== 1 && length !== 3) scanner.skipLine();
  scanner.skipTitles();
}

/** Three counts and then a hopping. So does a full file with one R, of weight 1, begin. */
function isSparse(source: Source): boolean {
  const scanner = new Scanner(source);
  skipComment(scanner);
  const lines = [];
  for (; lines.length < 4 && scanner.advance(); scanner.skipLine()) {
    lines.push(fieldsOf(scanner.peekLine()));
  }
  const widths = lines.map((fields) => fields.length).join();
  return widths === "1,1,1,7" && !(lines[1][0] === "1" && lines[2][0] === "1");
}

function readCount(scanner: Scanner, what: string): number {
  const count = scanner.seek(what).integer(what, 1);
  scanner.endLine(what);
  return count;
}

function readSparseHeader(scanner: Scanner): Header {
  const [count, orbitals, cells] = ["hoppings", "orbitals", "lattice vectors"].map((things) =>
    readCount(scanner, `the number of ${things}`),
  );
  scanner.expect(FIELDS.length * count, `${count} hoppings`);
  requireRoom(scanner.place, orbitals * Math.min(cells, count), count);
  return { orbitals, cells, count };
}

function readHeader(scanner: Scanner, report: Report): Header {
  const orbitals = readCount(scanner, "the number of orbitals");
  const cells = readCount(scanner, "the number of lattice vectors");
  const count = cells * orbitals ** 2;
  scanner.expect(4 * count, `${cells} blocks of ${orbitals} × ${orbitals} hoppings`);
  requireRoom(scanner.place, orbitals * cells, count);

  const weights = new Float64Array(cells).map((_, k) => {
    const what = `weight ${k + 1} of ${cells}`;
    return scanner.seek(what).integer(what, 1);
  });
  if (!scanner.atLineEnd()) {
    report.note(`${scanner.place}: weights beyond the first ${cells} were ignored`);
    for (let surplus = 0; surplus < 15 && !scanner.atLineEnd(); surplus++) {
      scanner.integer("a weight", 0);
    }
  }
  scanner.endLine("the weights");
  return { orbitals, cells, count, weights };
}

/** Large values touch their neighbours, and only the columns tell them apart. */
function tryColumns(scanner: Scanner, fields: Float64Array): boolean {
  const line = scanner.peekLine().trimEnd();
  if (line.length !== COLUMNS.at(-1)) return false;
  fields.forEach((_, k) => {
    fields[k] = Number(plainDecimal(line.slice(COLUMNS[k], COLUMNS[k + 1]).trimStart()));
  });
  if (!fields.every(Number.isFinite) || line[30] !== "." || line[42] !== ".") return false;
  scanner.toLineEnd();
  return true;
}

/** Checks each hopping against the header, and files it under its lattice vector. */
class Body {
  readonly blocks: BlockList;
  /** A full file has each (R, m, n) once. With the right count, none is then missing. */
  private readonly seen?: Uint8Array;

  constructor(
    private readonly scanner: Scanner,
    private readonly header: Header,
  ) {
    this.blocks = new BlockList(scanner.source.name, header.orbitals);
    if (header.weights) this.seen = new Uint8Array(header.count);
  }

  add(fields: ArrayLike<number>): void {
    const { scanner, seen } = this;
    const { orbitals, cells, weights } = this.header;
    for (let k = 0; k < 5; k++) {
      const [least, most] = k < 3 ? [-MAX_CELL, MAX_CELL] : [1, orbitals];
      if (Number.isInteger(fields[k]) && fields[k] >= least && fields[k] <= most) continue;
      scanner.fail(
        `expected a whole number from ${least} to ${most} for ${FIELDS[k]}, got ${fields[k]}`,
      );
    }
    const { index, cell, entries } = this.blocks.at(fields);
    if (index >= cells) {
      scanner.fail(
        `R = (${cell.join(", ")}) is one more than the header's ${cells} lattice vectors`,
      );
    }
    const [m, n] = [fields[3] - 1, fields[4] - 1];
    if (seen && seen[(index * orbitals + m) * orbitals + n]++ > 0) {
      scanner.fail(`the hopping ${m + 1}, ${n + 1} of R = (${cell.join(", ")}) is listed twice`);
    }
    const weight = weights ? weights[index] : 1;
    entries.addNonzero(m, n, fields[5] / weight, fields[6] / weight);
  }
}

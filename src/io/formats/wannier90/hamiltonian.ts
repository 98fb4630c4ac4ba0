import { plainDecimal } from "../../../support/text.js";
import { dot } from "../../../electronic/system/frame.js";
import { InputError, reworded } from "../../../support/errors.js";
import type { Source } from "../../bytes/source.js";
import { requireWithinLimits } from "../../limits.js";
import { fieldsOf, Scanner } from "../../text/scanner.js";
import type { Report } from "../report.js";
import { BlockList, MAX_CELL, readCell, type Block, type WannierModel } from "./blocks.js";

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

const ZEROS_HINT =
  "it is cut short, unless its writer leaves out zeros: then give --omitted-zeros (omittedZeros)";

interface Header {
  readonly orbitals: number;
  /** Infinity where the file does not say. */
  readonly cells: number;
  /** The number of hoppings listed. Infinity where the file does not say. */
  readonly count: number;
  /** One for each lattice vector, in order of appearance. A sparse file has none. */
  readonly weights?: Float64Array;
}

/** Reads a _hr.dat file, or WannierTools' sparse form of it. */
export function readHr(source: Source, report: Report, omittedZeros = false): WannierModel {
  const scanner = new Scanner(source);
  const counts = sparseCounts(source);
  skipComment(scanner);
  const header = counts
    ? readSparseHeader(scanner, counts)
    : readHeader(scanner, report, { omittedZeros, hint: `; ${ZEROS_HINT}` });
  const { count } = header;
  const body = new Body(scanner, header);
  const fields = new Float64Array(FIELDS.length);
  for (let k = 0; k < count; k++) {
    if (!scanner.tryNextLine(fields) && !tryColumns(scanner, fields)) {
      if (count === Infinity && k > 0 && !scanner.advance()) break;
      const total = count === Infinity ? "" : ` of ${count}${counts ? "" : `; ${ZEROS_HINT}`}`;
      scanner.seek(`hopping ${k + 1}${total}`);
      FIELDS.forEach((name, field) => (fields[field] = scanner.number(name)));
      scanner.endLine("R1 R2 R3 m n Re Im");
    }
    body.add(fields);
  }
  scanner.finish(`the ${count} hoppings that its header promises`, report.warn);
  return { orbitals: header.orbitals, blocks: body.toBlocks() };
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
  const centres = scanner.advance() ? Array.from({ length: orbitals }, () => [0, 0, 0]) : undefined;
  // Σ Im r_mn · Im r_nm is negative for a Hermitian operator, and positive for that of gamma_only.
  let symmetry = 0;
  const imaginary = new Map<number, number[]>();
  if (centres) {
    eachElement("the positions", 6, ([r1, r2, r3, m, n, x, ix, y, iy, z, iz]) => {
      if (r1 === 0 && r2 === 0 && r3 === 0 && m === n) centres[m - 1] = [x, y, z];
      if (cells > 1 || m === n) return;
      const key = Math.min(m, n) * orbitals + Math.max(m, n);
      const image = imaginary.get(key);
      if (image) symmetry += dot(image, [ix, iy, iz]);
      else imaginary.set(key, [ix, iy, iz]);
    });
  }
  scanner.finish("the positions", report.warn);
  return { orbitals, blocks: body.toBlocks(), vectors, centres, gammaOnly: symmetry > 0 };
}

/** The first line is free text, which may also be missing, or begin with a number. */
function skipComment(scanner: Scanner): void {
  const { length } = fieldsOf(scanner.peekLine());
  if (length !== 1 && length !== 3) scanner.skipLine();
  scanner.skipTitles();
}

/** How many counts stand above the first hopping of a sparse file. Zero for a full file. */
function sparseCounts(source: Source): number {
  const scanner = new Scanner(source);
  skipComment(scanner);
  const lines: string[][] = [];
  for (; lines.length < 4 && scanner.advance(); scanner.skipLine()) {
    lines.push(fieldsOf(scanner.peekLine()));
  }
  const widths = lines.map((fields) => fields.length).join();
  // A full file looks the same if it has one R, of weight 1, or a first line of seven weights.
  if (widths === "1,1,1,7") return lines[1][0] === "1" && lines[2][0] === "1" ? 0 : 3;
  if (!/^1,1,7(,7)?$/.test(widths)) return 0;
  const isWeight = (field: string, k: number): boolean =>
    Number.isInteger(Number(field)) && Number(field) >= (k < Number(lines[1][0]) ? 1 : 0);
  return lines[2].every(isWeight) ? 0 : 2;
}

function readCount(scanner: Scanner, what: string): number {
  const count = scanner.seek(what).integer(what, 1);
  scanner.endLine(what);
  return count;
}

function readSparseHeader(scanner: Scanner, counts: number): Header {
  const [count, orbitals, cells = Infinity] = ["hoppings", "orbitals", "lattice vectors"]
    .slice(0, counts)
    .map((things) => readCount(scanner, `the number of ${things}`));
  scanner.expect(FIELDS.length * count, `${count} hoppings`);
  requireWithinLimits(scanner.place, orbitals * (counts === 3 ? Math.min(cells, count) : 1), count);
  return { orbitals, cells, count };
}

/** `hint` ends the refusal of a header that promises too much. */
function readHeader(
  scanner: Scanner,
  report: Report,
  { omittedZeros = false, hint = "" } = {},
): Header {
  const orbitals = readCount(scanner, "the number of orbitals");
  const cells = readCount(scanner, "the number of lattice vectors");
  const count = omittedZeros ? Infinity : cells * orbitals ** 2;
  if (omittedZeros) {
    scanner.expect(cells, `${cells} weights`);
    requireWithinLimits(scanner.place, orbitals, cells);
  } else {
    const promise = `${cells} blocks of ${orbitals} × ${orbitals} hoppings`;
    reworded(
      (reason) => reason + hint,
      () => scanner.expect(4 * count, promise),
    );
    requireWithinLimits(scanner.place, orbitals * cells, count);
  }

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

/** Moves to the next line. Large values touch their neighbours, and only the columns tell them apart. */
function tryColumns(scanner: Scanner, fields: Float64Array): boolean {
  scanner.skipLine();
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
  private readonly blocks: BlockList;
  private listed = 0;
  private cellsSeen = 0;
  /** A full file has each (R, m, n) once. With the right count, none is then missing. */
  private readonly seen?: Uint8Array;

  constructor(
    private readonly scanner: Scanner,
    private readonly header: Header,
  ) {
    const { orbitals, weights, count } = header;
    if (weights && count < Infinity) this.seen = new Uint8Array(count);
    this.blocks = new BlockList(scanner.source.name, orbitals, this.seen && orbitals ** 2);
  }

  add(fields: ArrayLike<number>): void {
    const { scanner, seen } = this;
    const { orbitals, cells, count, weights } = this.header;
    for (let k = 0; k < 3; k++) scanner.whole(fields[k], FIELDS[k], -MAX_CELL, MAX_CELL);
    const m = scanner.whole(fields[3], FIELDS[3], 1, orbitals) - 1;
    const n = scanner.whole(fields[4], FIELDS[4], 1, orbitals) - 1;
    const { index, cell, entries } = this.blocks.at(fields);
    if (index >= cells) {
      scanner.fail(
        `R = (${cell.join(", ")}) is one more than the header's ${cells} lattice vectors`,
      );
    }
    if (index === this.cellsSeen)
      requireWithinLimits(
        scanner.place,
        orbitals * ++this.cellsSeen,
        Math.max(this.listed, count < Infinity ? count : 0),
      );
    if (seen && seen[(index * orbitals + m) * orbitals + n]++ > 0) {
      scanner.fail(`the hopping ${m + 1}, ${n + 1} of R = (${cell.join(", ")}) is listed twice`);
    }
    const weight = weights ? weights[index] : 1;
    entries.add(m, n, fields[5] / weight, fields[6] / weight);
    this.listed++;
  }

  toBlocks(): Block[] {
    const blocks = this.blocks.toBlocks();
    const { weights, count } = this.header;
    if (!weights || count < Infinity) return blocks;
    const { name } = this.scanner.source;
    if (blocks.length < weights.length && weights.some((weight) => weight !== weights[0])) {
      throw new InputError(
        `${name} lists ${blocks.length} of its ${weights.length} lattice vectors, ` +
          "so nothing says which weight belongs to which",
      );
    }
    if (blocks.reduce((sum, { matrix }) => sum + matrix.columns.length, 0) < this.listed) {
      throw new InputError(`${name}: a hopping is listed twice`);
    }
    return blocks;
  }
}

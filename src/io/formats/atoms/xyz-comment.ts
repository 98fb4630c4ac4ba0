/** What the second line of an XYZ file says, as extended XYZ, sisl, i-PI and LAMMPS write it. */
import { plainDecimal } from "../../../support/text.js";
import type { Atoms } from "../../../electronic/models/structure/atoms.js";
import { scaled } from "../../../electronic/system/frame.js";
import { quote } from "../../../support/quote.js";
import { angstromsIn } from "../../../support/units/length.js";
import { wordsOf, type Lines } from "../../text/lines.js";

/** key=value, where a value is quoted, in braces or brackets, a run of numbers or flags, or one word. */
const SETTING =
  /("(?:[^"\\]|\\.)*"|[^\s="]+)(?:\s*=\s*("(?:[^"\\]|\\.)*"|'[^']*'|\{[^}]*\}|\[(?:[^[\]]|\[[^[\]]*\])*\]|(?:(?:[+\-−.\d][\d.eEdD+\-−,]*|[TF])(?:\s+|$)(?!\s*=))+|\S+))?/g;
const STATED_UNIT =
  /(?:^|\b(?:units?|coordinates|coords|positions|geometry)\b)[\s:=(["]*(?:in\s+)?(bohrs?|a\.u\.|atomic units|nm)(?![\w/^])/i;
/** What was surely meant for lattice vectors: quoted numbers, or nine of them. */
const VECTORS =
  /\blattice"?\s*=\s*["'“”„‘]+\s*[-\d.]|\b(lattice|cell)\W+(\d[\d.e+-]*[\s,]+-?){8}\d/i;
const IPI_CELL = /CELL[([{](abcABC|H|GENH)[)\]}]:([-+\d.eE\s]*)(?!\S*[a-z])/;

export interface XyzComment extends Pick<Atoms, "latticeVectors" | "periodic"> {
  /** The rows' unit of length, in ångström. */
  readonly scale: number;
  /** The columns of the rows, as name:type:width. */
  readonly properties?: string;
  /** A number in an element's place is a type, and no atomic number. */
  readonly hasTypes?: boolean;
}

export function readComment(lines: Lines): XyzComment {
  const comment = lines.take() ?? "";
  if (IPI_CELL.test(comment)) return fromIpi(comment, lines);
  const bare = (text: string): string => text.replace(/^(["'])(.*)\1$/, "$2");
  const given = [...comment.matchAll(SETTING)].filter(([, , value]) => value !== undefined);
  const settings = new Map(given.map(([, key, value]) => [bare(key).toLowerCase(), bare(value)]));
  const properties = /^.*:.*/.exec(settings.get("properties") ?? "")?.[0];
  const scale = angstromsIn(STATED_UNIT.exec(comment)?.[1] ?? "") ?? 1;
  const hasTypes = properties !== undefined || /^Atoms\. Timestep:/i.test(comment);
  const { latticeVectors, periodic } = cellOf(settings, lines);
  if (!latticeVectors && VECTORS.test(comment)) {
    lines.fail('expected the lattice vectors as Lattice="…", with nine numbers in plain quotes');
  }
  return {
    latticeVectors: latticeVectors?.map((v) => scaled(v, scale)),
    periodic,
    scale,
    properties,
    hasTypes,
  };
}

function cellOf(
  settings: Map<string, string>,
  lines: Lines,
): Pick<Atoms, "latticeVectors" | "periodic"> {
  const [lattice, cell, pbc, nsc] = ["lattice", "cell", "pbc", "nsc"].map((key) =>
    wordsOf(settings.get(key)?.replace(/[,[\]{}]/g, " ") ?? ""),
  );
  // In prose, a lattice is a name or a constant or two, and a cell may be anything.
  const isCell = cell.length === 9 || (cell.length > 0 && settings.has("sisl-version"));
  const numbers = lattice.filter(plainDecimal).length > 2 ? lattice : isCell ? cell : undefined;
  if (numbers && numbers.length !== 9) {
    lines.fail(`expected nine numbers for the lattice vectors, got ${numbers.length}`);
  }
  const latticeVectors = numbers && [0, 3, 6].map((at) => lines.vector(numbers, at, "Lattice"));
  if (pbc.length === 0) {
    // sisl couples a cell to its images along the axes that have more than one.
    return {
      latticeVectors,
      periodic: numbers && nsc.length === 3 ? nsc.map((n) => Number(n) > 1) : undefined,
    };
  }
  if (![1, 3].includes(pbc.length) || !pbc.every((word) => /^(t|f|true|false|1|0)$/i.test(word))) {
    if (!numbers && /^(no|none|off)\b/i.test(pbc[0])) return {};
    lines.fail(`expected three of T and F for pbc, got ${quote(pbc.join(" "))}`);
  }
  return { latticeVectors, periodic: [0, 1, 2].map((axis) => /^[t1]/i.test(pbc[axis] ?? pbc[0])) };
}

/** The cell is three lengths and angles (abcABC), or vectors in columns (H) or in rows (GENH). */
function fromIpi(comment: string, lines: Lines): XyzComment {
  const [, kind, list] = IPI_CELL.exec(comment) ?? [];
  const words = wordsOf(list);
  const unitOf = (tag: string): number | undefined => {
    const unit = new RegExp(String.raw`\b(?:${tag})\{(\w*)\}`).exec(comment)?.[1];
    if (unit === undefined) return undefined;
    const length = angstromsIn(
      unit.replace(/^(atomic_unit|automatic|)$/, "bohr").replace(/^ase$/, "A"),
    );
    return length ?? lines.fail(`${quote(unit)} is an unknown unit of length`);
  };
  const [scale, ofCell] = [unitOf(String.raw`positions|x_centroid\w*`), unitOf("cell")];
  // i-PI takes an untagged length for bohr, unless its input file says otherwise.
  const cellScale = ofCell ?? (scale === angstromsIn("bohr") ? scale : undefined);
  if (!scale || !cellScale) {
    return lines.fail(
      'an i-PI file must hold positions and give their unit, as in "positions{angstrom} cell{angstrom}"; bohr is atomic_unit',
    );
  }
  const rows = (kind === "abcABC" ? [0, 3] : [0, 3, 6]).map((at) =>
    lines.vector(words, at, "the cell"),
  );
  const columns = (): number[][] => rows.map((_, k) => rows.map((row) => row[k]));
  const vectors = kind === "GENH" ? rows : kind === "H" ? columns() : fromAngles(rows[0], rows[1]);
  if (vectors.flat().some(Number.isNaN)) lines.fail("no cell has these angles");
  return { scale, latticeVectors: vectors.map((vector) => scaled(vector, cellScale)) };
}

/** With a1 along x and a2 in the xy plane. The angles are in degrees. */
function fromAngles([a, b, c]: number[], angles: number[]): number[][] {
  // As a sine, the cosine of a right angle is exactly 0.
  const [alpha, beta, gamma] = angles.map((angle) => Math.sin(((90 - angle) * Math.PI) / 180));
  const sine = Math.sqrt(1 - gamma ** 2);
  const y = (alpha - beta * gamma) / sine;
  return [
    [a, 0, 0],
    [b * gamma, b * sine, 0],
    [c * beta, c * y, c * Math.sqrt(1 - beta ** 2 - y ** 2)],
  ];
}

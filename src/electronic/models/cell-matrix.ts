// A supercell's matrix of whole numbers: row i is the new lattice vector i, in the old ones.
import { InputError } from "../../support/errors.js";
import { cross, dot, type Vector } from "../system/frame.js";
import { UNIT_VECTORS } from "./positions.js";
import type { CellMatrix } from "./spec.js";

/** Keeps the determinant, and every product with the adjugate, exact in doubles. */
const LARGEST_ENTRY = 1000;

/** A checked matrix M, completed to three axes. */
export interface CellChange {
  /** The number of axes that were given. */
  readonly axes: number;
  readonly rows: readonly Vector[];
  /** |det M|: the old cells in a new one. */
  readonly cells: number;
  /** A point u of the old lattice is at `duals[i]`·u / `cells` along the new vector i. */
  readonly duals: readonly Vector[];
}

/** Whether a supercell is given as a matrix, and not as cells along each axis. */
export function isCellMatrix(given: unknown): given is CellMatrix {
  return typeof given === "string" || (Array.isArray(given) && given.some(Array.isArray));
}

/** Takes rows, or text such as "2,-1;1,1". */
export function checkCellMatrix(given: CellMatrix): CellChange {
  const entriesOf = (row: string): number[] =>
    row
      .trim()
      .split(/\s*,\s*|\s+/)
      .map((entry) => (entry === "" ? NaN : Number(entry)));
  const listed =
    typeof given === "string"
      ? given
          .replaceAll("−", "-")
          .replace(/[[\]]|;\s*$/g, "")
          .split(";")
          .map(entriesOf)
      : given;
  const axes = Array.isArray(listed) ? listed.length : 0;
  const isRow = (row: unknown): boolean =>
    Array.isArray(row) && row.length === axes && row.every(Number.isInteger);
  const shown = JSON.stringify(given);
  if (Array.isArray(given) && !isCellMatrix(given as unknown)) {
    throw new InputError(
      `a model's supercell is a matrix, as in [[2, -1], [1, 1]]: give the cells ${shown} as its size`,
    );
  }
  if (axes < 1 || axes > 3 || !listed.every(isRow)) {
    throw new InputError(
      `a supercell's matrix is square, with up to three rows of whole numbers as in "2,-1;1,1", got ${shown}`,
    );
  }
  if (listed.flat().some((entry) => Math.abs(entry) > LARGEST_ENTRY)) {
    throw new InputError(`the supercell ${shown} has an entry past the limit of ${LARGEST_ENTRY}`);
  }
  const rows = UNIT_VECTORS.map((unit, i) => unit.map((one, k) => listed[i]?.[k] ?? one));
  const normals = rows.map((_, i) => cross(rows[(i + 1) % 3], rows[(i + 2) % 3]));
  const determinant = dot(rows[0], normals[0]);
  if (determinant === 0) {
    throw new InputError(
      `the supercell ${shown} is singular: its rows are linearly dependent, so they span no cell`,
    );
  }
  const duals = normals.map((normal) => normal.map((x) => x * Math.sign(determinant)));
  return { axes, rows, cells: Math.abs(determinant), duals };
}

/** The size of one supercell, if there is one. */
export function onceOf(given: CellMatrix | undefined): number[] | undefined {
  return given === undefined ? given : Array<number>(checkCellMatrix(given).axes).fill(1);
}

/**
 * One old cell from each class modulo the new lattice, and the class of any cell. Euclid's algorithm
 * makes the rows triangular, and their diagonal is then a box that holds each class once.
 */
export function classesOf({ rows: given, cells }: CellChange): {
  origins: number[][];
  classOf: (x: number, y: number, z: number) => number;
} {
  const rows = given.map((row) => [...row]);
  for (let k = 0; k < 3; k++) {
    for (let i = k + 1; i < 3; i++) {
      while (rows[i][k] !== 0) {
        const times = Math.trunc(rows[k][k] / rows[i][k]);
        const rest = rows[k].map((x, j) => x - times * rows[i][j]);
        [rows[k], rows[i]] = [rows[i], rest];
      }
    }
    if (rows[k][k] < 0) rows[k] = rows[k].map((x) => 0 - x);
  }
  const [a, b, c] = rows;
  const origins = Array.from({ length: cells }, (_, n) => [
    Math.floor(n / (b[1] * c[2])),
    Math.floor(n / c[2]) % b[1],
    n % c[2],
  ]);
  const classOf = (x: number, y: number, z: number): number => {
    const i = Math.floor(x / a[0]);
    const j = Math.floor((y - i * a[1]) / b[1]);
    const rest = z - i * a[2] - j * b[2];
    return (
      ((x - i * a[0]) * b[1] + y - i * a[1] - j * b[1]) * c[2] +
      rest -
      c[2] * Math.floor(rest / c[2])
    );
  };
  return { origins, classOf };
}

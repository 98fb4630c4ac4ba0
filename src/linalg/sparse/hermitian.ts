import { InputError, type Warn } from "../../support/errors.js";
import type { SparseMatrix, SparsePattern } from "./matrix.js";
import { sumOf, tripletsOf } from "./triplets.js";

/** A relative defect up to this is rounding, and is removed without a word. */
export const ROUNDING_DEFECT = 1e-12;
/** A relative defect up to this is what printing to a few digits leaves. */
export const REPAIRABLE_DEFECT = 1e-4;

/** The entry where the anti-Hermitian part (A − A†)/2 is largest. */
export interface HermitianDefect {
  readonly row: number;
  readonly column: number;
  readonly absolute: number;
  /** Against the entry itself or a typical entry, whichever is larger. */
  readonly relative: number;
}

/** Whether A = Aᵀ exactly, with no conjugation. An absent entry equals a stored zero. */
export function isSymmetric(matrix: SparseMatrix): boolean {
  return equalsTranspose(matrix, 1);
}

/**
 * An exactly Hermitian matrix: the argument itself, or (A + A†)/2 if A is nearly Hermitian.
 * `name` is the subject of the warning or the refusal, as in "the overlap".
 */
export function requireHermitian(
  matrix: SparseMatrix,
  name: string,
  onWarning?: Warn,
): SparseMatrix {
  const defect = hermitianDefect(matrix);
  if (!defect) return matrix;
  const { row, column, absolute, relative } = defect;
  const amount = Number((row === column ? absolute : 2 * absolute).toPrecision(2));
  const fault =
    `entry (${row}, ${column}), counting from 0, ` +
    (row === column
      ? `has the imaginary part ${amount}`
      : `differs from the conjugate of (${column}, ${row}) by ${amount}`);
  if (relative > REPAIRABLE_DEFECT) throw new InputError(`${name} is not Hermitian: ${fault}`);
  if (relative > ROUNDING_DEFECT) {
    onWarning?.(`${name} is only nearly Hermitian (${fault}); its Hermitian part is used`);
  }
  return hermitianPart(matrix);
}

/** Undefined if A = A† exactly. */
export function hermitianDefect(matrix: SparseMatrix): HermitianDefect | undefined {
  if (equalsTranspose(matrix, -1)) return undefined;
  const { size, rowStart, columns, re, im } = matrix;
  const mirrors = new Mirrors(matrix);
  const typical = typicalMagnitude(matrix);
  let worst: HermitianDefect = { row: 0, column: 0, absolute: 0, relative: 0 };
  for (let row = 0; row < size; row++) {
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      const mirror = mirrors.find(row, columns[e]);
      const gapRe = re[e] - (mirror < 0 ? 0 : re[mirror]);
      const gapIm = im ? im[e] + (mirror < 0 ? 0 : im[mirror]) : 0;
      const absolute = magnitude(gapRe, gapIm) / 2;
      const relative = absolute / Math.max(typical, magnitude(re[e], im ? im[e] : 0));
      if (relative > worst.relative) worst = { row, column: columns[e], absolute, relative };
    }
  }
  return worst;
}

/** (A + A†)/2, which shares A's pattern if that is symmetric. */
export function hermitianPart(matrix: SparseMatrix): SparseMatrix {
  const { size, rowStart, columns } = matrix;
  const mirrors = new Mirrors(matrix);
  const re = new Float64Array(columns.length);
  const im = matrix.im && new Float64Array(columns.length);
  for (let row = 0; row < size; row++) {
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      const mirror = mirrors.find(row, columns[e]);
      if (mirror < 0) return hermitianPart(withSymmetricPattern(matrix));
      re[e] = matrix.re[e] / 2 + matrix.re[mirror] / 2;
      if (im && matrix.im) im[e] = matrix.im[e] / 2 - matrix.im[mirror] / 2;
    }
  }
  const real = { size, rowStart, columns, re };
  return im?.some((value) => value !== 0) ? { ...real, im } : real;
}

/** Finds mirror images without searching: as i rises, (j, i) only moves forward along row j. */
class Mirrors {
  private readonly cursor: Int32Array;

  constructor(private readonly pattern: SparsePattern) {
    this.cursor = pattern.rowStart.slice();
  }

  /** The position of (j, i), or −1. From call to call, i must not fall. */
  find(i: number, j: number): number {
    const { rowStart, columns } = this.pattern;
    const end = rowStart[j + 1];
    let entry = this.cursor[j];
    while (entry < end && columns[entry] < i) entry++;
    this.cursor[j] = entry;
    return entry < end && columns[entry] === i ? entry : -1;
  }
}

/** Whether A = Aᵀ, but for the sign of the imaginary part. An entry that is not stored is `absent`. */
export function equalsTranspose(matrix: SparseMatrix, imaginarySign: 1 | -1, absent = 0): boolean {
  const { size, rowStart, columns, re, im } = matrix;
  const mirrors = new Mirrors(matrix);
  for (let row = 0; row < size; row++) {
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      const mirror = mirrors.find(row, columns[e]);
      if (re[e] !== (mirror < 0 ? absent : re[mirror])) return false;
      if (im && im[e] !== (mirror < 0 ? 0 : imaginarySign * im[mirror])) return false;
    }
  }
  return true;
}

/** The median of the rows' largest entries: a few huge barriers must not hide a defect. */
function typicalMagnitude({ size, rowStart, re, im }: SparseMatrix): number {
  const largest = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      largest[row] = Math.max(largest[row], magnitude(re[e], im ? im[e] : 0));
    }
  }
  const sorted = largest.filter((value) => value > 0).sort();
  return sorted[sorted.length >> 1];
}

/** Within √2 of the modulus, and safe from overflow. */
function magnitude(re: number, im: number): number {
  return Math.max(Math.abs(re), Math.abs(im));
}

/** The same matrix, with a stored zero opposite each entry that has no mirror image. */
function withSymmetricPattern(matrix: SparseMatrix): SparseMatrix {
  const own = tripletsOf(matrix);
  const zeros = new Float64Array(own.re.length);
  return sumOf(own, { size: own.size, rows: own.columns, columns: own.rows, re: zeros });
}

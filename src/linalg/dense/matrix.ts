import { addMultiple, type Complex } from "../complex.js";
import type { Triplets } from "../sparse/triplets.js";
import { addScaled, largestMagnitude } from "../sum.js";

/**
 * A dense matrix, laid out as the kernels have theirs: by columns, with the two parts apart. Element
 * (i, j) is at i + j·rows. A real one never writes to `im`, whose pages so take no memory.
 */
export interface Dense {
  readonly rows: number;
  readonly columns: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** The nonzeros of a matrix whose shape is known from elsewhere. */
export interface Entries {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export function zeros(rows: number, columns: number): Dense {
  const length = rows * columns;
  return { rows, columns, re: new Float64Array(length), im: new Float64Array(length) };
}

export function identity(size: number): Dense {
  return addToDiagonal(zeros(size, size), 1);
}

export function isReal({ im }: Dense): boolean {
  for (let k = 0; k < im.length; k++) if (im[k] !== 0) return false;
  return true;
}

/** Changes `a`. */
export function addToDiagonal(a: Dense, re: number, im = 0): Dense {
  for (let i = 0; i < a.rows; i++) {
    a.re[i + i * a.rows] += re;
    a.im[i + i * a.rows] += im;
  }
  return a;
}

export function expand(entries: Triplets | Entries, rows: number, columns: number): Dense {
  const a = zeros(rows, columns);
  for (let e = 0; e < entries.re.length; e++) {
    a.re[entries.rows[e] + entries.columns[e] * rows] += entries.re[e];
    if (entries.im) a.im[entries.rows[e] + entries.columns[e] * rows] += entries.im[e];
  }
  return a;
}

/** Σ factor·matrix. */
export function combine(...terms: (readonly [factor: number | Complex, matrix: Dense])[]): Dense {
  const sum = zeros(terms[0][1].rows, terms[0][1].columns);
  for (const [factor, matrix] of terms) {
    const [x, y] = typeof factor === "number" ? [factor, 0] : [factor.re, factor.im];
    if (y === 0 && isReal(matrix)) addScaled(sum.re, x, matrix.re);
    else addMultiple(sum, { re: x, im: y }, matrix);
  }
  return sum;
}

export function adjoint({ rows, columns, re, im }: Dense): Dense {
  const b = zeros(columns, rows);
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++) {
      b.re[j + i * columns] = re[i + j * rows];
      if (im[i + j * rows] !== 0) b.im[j + i * columns] = -im[i + j * rows];
    }
  }
  return b;
}

/** (A + A†)/2. */
export function hermitianPart(a: Dense): Dense {
  return combine([0.5, a], [0.5, adjoint(a)]);
}

/** Element (i, j) times `factorOf(i, j)`, which is real. */
export function scaled(a: Dense, factorOf: (row: number, column: number) => number): Dense {
  const times = (x: number, at: number): number =>
    x * factorOf(at % a.rows, Math.floor(at / a.rows));
  return {
    ...a,
    re: a.re.map(times),
    im: isReal(a) ? new Float64Array(a.im.length) : a.im.map(times),
  };
}

/** from, from + 1, … before `to`. */
export function span(from: number, to: number): Int32Array {
  return new Int32Array(to - from).map((_, k) => from + k);
}

/** A(rows, columns); all of them where none are listed. */
export function select(
  a: Dense,
  rows: ArrayLike<number> = span(0, a.rows),
  columns: ArrayLike<number> = span(0, a.columns),
): Dense {
  const b = zeros(rows.length, columns.length);
  for (let j = 0, k = 0; j < columns.length; j++) {
    const start = columns[j] * a.rows;
    for (let i = 0; i < rows.length; i++, k++) {
      b.re[k] = a.re[start + rows[i]];
      if (a.im[start + rows[i]] !== 0) b.im[k] = a.im[start + rows[i]];
    }
  }
  return b;
}

/** A(rows, columns) += factor·B. */
// prettier-ignore
export function addAt(a: Dense, rows: ArrayLike<number>, columns: ArrayLike<number>, b: Dense,
  factor = 1): void {
  for (let j = 0, k = 0; j < columns.length; j++) {
    const start = columns[j] * a.rows;
    for (let i = 0; i < rows.length; i++, k++) {
      a.re[start + rows[i]] += factor * b.re[k];
      a.im[start + rows[i]] += factor * b.im[k];
    }
  }
}

export function sideBySide(rows: number, parts: readonly Dense[]): Dense {
  const columns = parts.reduce((sum, part) => sum + part.columns, 0);
  const whole = zeros(rows, columns);
  let at = 0;
  for (const { re, im } of parts) {
    whole.re.set(re, at);
    whole.im.set(im, at);
    at += re.length;
  }
  return whole;
}

/** The largest magnitude of any real or imaginary part; NaN if there is one. */
export function largest({ re, im }: Pick<Dense, "re" | "im">): number {
  return Math.max(largestMagnitude(re), largestMagnitude(im));
}

export function realTrace({ rows, re }: Dense): number {
  return span(0, rows).reduce((sum, i) => sum + re[i + i * rows], 0);
}

/** Σ |A_ij|². */
export function squaredNorm({ re, im }: Dense): number {
  let sum = 0;
  for (let k = 0; k < re.length; k++) sum += re[k] * re[k] + im[k] * im[k];
  return sum;
}

/** Re (A·B†)_ii for each i. */
export function rowProducts(a: Dense, b: Dense): Float64Array {
  const sums = new Float64Array(a.rows);
  for (let k = 0; k < a.re.length; k++) sums[k % a.rows] += a.re[k] * b.re[k] + a.im[k] * b.im[k];
  return sums;
}

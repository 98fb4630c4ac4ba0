import { ComputationError } from "../../support/errors.js";
import type { Complex } from "../complex.js";
import { reduceToHessenberg } from "./hessenberg.js";
import { identity, largest, select, span, zeros, type Dense } from "./matrix.js";

/** [c s; −s̄ c], with c real. */
interface Rotation {
  readonly c: number;
  readonly re: number;
  readonly im: number;
}

const MOST_SWEEPS = 300;

/**
 * A = Z·T·Z†, with Z unitary and T upper triangular, by the shifted QR iteration. Given an invertible
 * B, it is A = Q·T·Z† and B = Q·U·Z† by the QZ iteration: the Schur form of B⁻¹·A, which is never formed.
 */
export class Schur {
  readonly t: Dense;
  readonly z: Dense;
  private readonly u?: Dense;

  constructor(a: Dense, b?: Dense) {
    this.t = select(a);
    this.u = b && select(b);
    this.z = b ? identity(a.rows) : reduceToHessenberg(this.t);
    if (this.u) this.reducePair(this.u);
    const { rows: n, re, im } = this.t;
    const floor = 0.5 * largest(a);
    const size = (i: number, j: number): number =>
      Math.abs(re[i + j * n]) + Math.abs(im[i + j * n]);
    const isNegligible = (k: number): boolean =>
      size(k, k - 1) <= Number.EPSILON * Math.max(floor, size(k, k) + size(k - 1, k - 1));
    for (let last = n - 1, sweeps = 0; last > 0;) {
      let first = last;
      while (first > 0 && !isNegligible(first)) first--;
      if (first > 0) clear(this.t, first, first - 1);
      if (first === last) [last, sweeps] = [last - 1, 0];
      else if (++sweeps > MOST_SWEEPS) throw new ComputationError("a Schur form did not converge");
      else this.sweep(first, last, this.shift(last, sweeps % 10 === 0));
    }
  }

  get eigenvalues(): Complex[] {
    return Array.from({ length: this.t.rows }, (_, k) => this.over(this.at(k, k), k));
  }

  /** An orthonormal basis of the invariant subspace of some eigenvalues. Reorders T. */
  subspace(isWanted: (eigenvalue: Complex) => boolean): Dense {
    let count = 0;
    this.eigenvalues.forEach((eigenvalue, k) => {
      if (!isWanted(eigenvalue)) return;
      for (let i = k - 1; i >= count; i--) this.swap(i);
      count++;
    });
    return select(this.z, undefined, span(0, count));
  }

  /**
   * T's eigenvectors at some places. Those of one group stand for one multiple eigenvalue, and
   * `defects` holds the largest coupling that each has ignored for it: large in a Jordan block.
   */
  eigenvectors(groupOf: ReadonlyMap<number, number>): { vectors: Dense; defects: number[] } {
    const { t, u, eigenvalues } = this;
    const n = t.rows;
    const vectors = zeros(n, groupOf.size);
    const defects = [...groupOf].map(([k, group], column) => {
      const x = vectors.re.subarray(column * n, (column + 1) * n);
      const y = vectors.im.subarray(column * n, (column + 1) * n);
      const addColumn = ({ re, im }: Dense, j: number, { re: p, im: q }: Complex): void => {
        for (let i = 0; i < j; i++) {
          x[i] += re[i + j * n] * p - im[i + j * n] * q;
          y[i] += re[i + j * n] * q + im[i + j * n] * p;
        }
      };
      let defect = 0;
      for (let j = k; j >= 0; j--) {
        const sum = this.over({ re: x[j], im: y[j] }, j);
        let element = { re: Number(j === k), im: 0 };
        if (groupOf.get(j) === group) defect = Math.max(defect, Math.hypot(sum.re, sum.im));
        else element = divide(sum, minus(eigenvalues[k], eigenvalues[j]));
        ({ re: x[j], im: y[j] } = element);
        addColumn(t, j, element);
        if (u) addColumn(u, j, times(eigenvalues[k], { re: -element.re, im: -element.im }));
      }
      return defect;
    });
    return { vectors, defects };
  }

  private at(i: number, j: number, { rows, re, im } = this.t): Complex {
    return { re: re[i + j * rows], im: im[i + j * rows] };
  }

  /** x/U_kk. */
  private over(x: Complex, k: number): Complex {
    return this.u ? divide(x, this.at(k, k, this.u)) : x;
  }

  /** T_ij − μ·U_ij. */
  private shifted(i: number, j: number, mu: Complex): Complex {
    const mass = this.u ? this.at(i, j, this.u) : { re: Number(i === j), im: 0 };
    return minus(this.at(i, j), times(mu, mass));
  }

  /** Makes U triangular, and then T upper Hessenberg. */
  private reducePair(u: Dense): void {
    const n = u.rows;
    for (const [a, below] of [[u, 0] as const, [this.t, 1] as const]) {
      for (let j = 0; j < n; j++) {
        for (let k = n - 2; k >= j + below; k--) {
          const rotation = rotationOf(this.at(k, j, a), this.at(k + 1, j, a));
          if (below) this.rotate(k, rotation, j, n - 1);
          else this.rotateRows(k, rotation, 0);
          clear(a, k + 1, j);
        }
      }
    }
  }

  /** Wilkinson's: the eigenvalue of the last 2 × 2 block of T·U⁻¹ that is nearer its last element. */
  private shift(k: number, isStuck: boolean): Complex {
    const [[a, above], [below, d]] = [k - 1, k].map((i) => {
      const first = this.over(this.at(i, k - 1), k - 1);
      const carried = this.u ? times(first, this.at(k - 1, k, this.u)) : { re: 0, im: 0 };
      return [first, this.over(minus(this.at(i, k), carried), k)];
    });
    if (isStuck) return { re: d.re + 0.75 * Math.hypot(below.re, below.im), im: d.im };
    const gap = minus(a, d);
    const half = { re: gap.re / 2, im: gap.im / 2 };
    const [cross, square] = [times(above, below), times(half, half)];
    const root = squareRoot(square.re + cross.re, square.im + cross.im);
    const sign = half.re * root.re + half.im * root.im < 0 ? -1 : 1;
    const sum = { re: half.re + sign * root.re, im: half.im + sign * root.im };
    return sum.re === 0 && sum.im === 0 ? d : minus(d, divide(cross, sum));
  }

  private sweep(first: number, last: number, shift: Complex): void {
    for (let k = first; k < last; k++) {
      const rotation =
        k === first
          ? rotationOf(this.shifted(k, k, shift), this.at(k + 1, k))
          : rotationOf(this.at(k, k - 1), this.at(k + 1, k - 1));
      this.rotate(k, rotation, Math.max(first, k - 1), Math.min(k + 2, last));
      if (k > first) clear(this.t, k + 1, k - 1);
    }
  }

  /** Exchanges the eigenvalues at k and k + 1. */
  private swap(k: number): void {
    const { t, u } = this;
    const mu = this.over(this.at(k + 1, k + 1), k + 1);
    const { re, im } = this.shifted(k, k, mu);
    // The eigenvector of μ becomes the first column.
    const rotation = rotationOf(this.shifted(k, k + 1, mu), { re: -re, im: -im });
    this.rotateColumns(k, rotation, k + 1);
    const larger = u && Math.hypot(mu.re, mu.im) < 1 ? u : t;
    this.rotateRows(
      k,
      u ? rotationOf(this.at(k, k, larger), this.at(k + 1, k, larger)) : rotation,
      k,
    );
    for (const a of u ? [t, u] : [t]) clear(a, k + 1, k);
  }

  /** Rotates the rows k and k + 1, and then those columns so that U stays triangular. */
  private rotate(k: number, rotation: Rotation, firstColumn: number, lastRow: number): void {
    const { u } = this;
    this.rotateRows(k, rotation, firstColumn);
    if (!u) return this.rotateColumns(k, rotation, lastRow);
    const { re, im } = this.at(k + 1, k, u);
    this.rotateColumns(k, rotationOf(this.at(k + 1, k + 1, u), { re: -re, im: -im }), lastRow);
    clear(u, k + 1, k);
  }

  /** T = R·T and U = R·U, for R in the plane of k and k + 1. */
  private rotateRows(k: number, { c, re, im }: Rotation, firstColumn: number): void {
    const n = this.t.rows;
    mix(this.t, k + firstColumn * n, 1, n, n - firstColumn, c, re, im);
    if (this.u) mix(this.u, k + firstColumn * n, 1, n, n - firstColumn, c, re, im);
  }

  /** T = T·R†, and likewise U and Z. */
  private rotateColumns(k: number, { c, re, im }: Rotation, lastRow: number): void {
    const n = this.t.rows;
    mix(this.t, k * n, n, 1, lastRow + 1, c, re, -im);
    if (this.u) mix(this.u, k * n, n, 1, k + 2, c, re, -im);
    mix(this.z, k * n, n, 1, n, c, re, -im);
  }
}

function clear({ rows, re, im }: Dense, i: number, j: number): void {
  re[i + j * rows] = im[i + j * rows] = 0;
}

/** (x, y) = (c·x + s·y, c·y − s̄·x), for `count` pairs whose members lie `apart`. */
// prettier-ignore
function mix({ re, im }: Dense, start: number, apart: number, step: number, count: number,
  c: number, sRe: number, sIm: number): void {
  for (let p = start, q = start + apart, end = start + count * step; p < end; p += step, q += step) {
    const xRe = re[p], xIm = im[p], yRe = re[q], yIm = im[q];
    re[p] = c * xRe + sRe * yRe - sIm * yIm;
    im[p] = c * xIm + sRe * yIm + sIm * yRe;
    re[q] = c * yRe - sRe * xRe - sIm * xIm;
    im[q] = c * yIm - sRe * xIm + sIm * xRe;
  }
}

/** The rotation that takes (f, g) to (r, 0). */
function rotationOf(f: Complex, g: Complex): Rotation {
  const [first, second] = [Math.hypot(f.re, f.im), Math.hypot(g.re, g.im)];
  if (second < 1e-290) return { c: 1, re: 0, im: 0 };
  const norm = Math.hypot(first, second);
  const phase = first < 1e-290 ? { re: 1, im: 0 } : { re: f.re / first, im: f.im / first };
  const { re, im } = times(phase, { re: g.re / norm, im: -g.im / norm });
  return { c: first / norm, re, im };
}

function minus(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function divide(a: Complex, b: Complex): Complex {
  const square = b.re * b.re + b.im * b.im;
  return times(a, { re: b.re / square, im: -b.im / square });
}

function squareRoot(re: number, im: number): Complex {
  const [modulus, angle] = [Math.sqrt(Math.hypot(re, im)), Math.atan2(im, re) / 2];
  return { re: modulus * Math.cos(angle), im: modulus * Math.sin(angle) };
}

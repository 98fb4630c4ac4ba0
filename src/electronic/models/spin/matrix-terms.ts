// A model's 2 × 2 values, as terms between the rows of spinors.
import type { Complex } from "../../../linalg/complex.js";
import { InputError } from "../../../support/errors.js";
import type { Term } from "../../system/crystal.js";
import type { SpinMatrix } from "../spec.js";

/** A term between two orbitals: a number, which acts on both spins alike, or a `matrix`. */
export interface SpinTerm extends Term {
  /** ↑↑, ↑↓, ↓↑ and ↓↓. */
  readonly matrix?: readonly Complex[];
}

export const complexOf = (value: number | Complex): Complex =>
  typeof value === "number" ? { re: value, im: 0 } : value;

export function isSpinMatrix(value: unknown): value is SpinMatrix {
  const isPair = (list: unknown): list is unknown[] => Array.isArray(list) && list.length === 2;
  return isPair(value) && value.every(isPair);
}

export function adjoint(matrix: readonly Complex[]): Complex[] {
  return [0, 2, 1, 3].map((k) => ({ re: matrix[k].re, im: 0 - matrix[k].im }));
}

/** The Hermitian part of an on-site matrix, from which it may differ only by rounding. */
export function hermitianOnSite(matrix: readonly Complex[], what: string): Complex[] {
  const mirror = adjoint(matrix);
  const scale = Math.max(...matrix.map((z) => Math.hypot(z?.re, z?.im)));
  return matrix.map(({ re, im }, k) => {
    if (Math.hypot(re - mirror[k].re, im - mirror[k].im) <= 1e-12 * scale) {
      return { re: (re + mirror[k].re) / 2, im: (im + mirror[k].im) / 2 };
    }
    throw new InputError(`${what} is on-site, so its 2 × 2 matrix must be finite and Hermitian`);
  });
}

/** Orbital o has the rows 2o and 2o + 1. */
export function* spinorTerms(terms: Iterable<SpinTerm>): Generator<Term> {
  for (const term of terms) {
    const { dx, dy, dz, from, to, matrix } = term;
    for (let k = 0; k < 4; k++) {
      const isFlip = k === 1 || k === 2;
      if (isFlip && !matrix?.[k].re && !matrix?.[k].im) continue;
      const { re, im } = matrix?.[k] ?? term;
      yield { dx, dy, dz, from: 2 * from + (k >> 1), to: 2 * to + (k & 1), re, im };
    }
  }
}

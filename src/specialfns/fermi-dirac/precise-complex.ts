// The little complex double-double arithmetic that the residues need.
import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";
import type { Arguments } from "./integrand.js";

export interface PreciseComplex {
  readonly re: DoubleDouble;
  readonly im: DoubleDouble;
}

const normSquared = ({ re, im }: PreciseComplex): DoubleDouble =>
  dd.add(dd.mul(re, re), dd.mul(im, im));

function multiply(a: PreciseComplex, b: PreciseComplex): PreciseComplex {
  return {
    re: dd.sub(dd.mul(a.re, b.re), dd.mul(a.im, b.im)),
    im: dd.add(dd.mul(a.re, b.im), dd.mul(a.im, b.re)),
  };
}

export function divide(a: PreciseComplex, b: PreciseComplex): PreciseComplex {
  const { re, im } = multiply(a, { re: b.re, im: dd.neg(b.im) });
  const norm = normSquared(b);
  return { re: dd.div(re, norm), im: dd.div(im, norm) };
}

/** The principal root of a nonzero z in the upper half plane. */
export function squareRoot(z: PreciseComplex): PreciseComplex {
  const larger = dd.sqrt(dd.ldexp(dd.add(dd.sqrt(normSquared(z)), dd.abs(z.re)), -1));
  const smaller = dd.div(z.im, dd.ldexp(larger, 1));
  return dd.toNumber(z.re) >= 0 ? { re: larger, im: smaller } : { re: smaller, im: larger };
}

/** t_j = η + i(2j + 1)π */
export function pole(eta: number, j: number): PreciseComplex {
  return { re: dd.from(eta), im: dd.mulNumber(dd.PI, 2 * j + 1) };
}

/** g(t) in the upper half plane, for half-integer k. */
export function complexWeight({ k, theta }: Arguments, t: PreciseComplex): PreciseComplex {
  const re = dd.addNumber(dd.mulNumber(t.re, theta / 2), 1);
  let weight = divide(squareRoot({ re, im: dd.mulNumber(t.im, theta / 2) }), squareRoot(t));
  for (let power = 0; power < k; power++) weight = multiply(weight, t);
  return weight;
}

/** g(t)·√t on the real axis, for half-integer k. With t = x², g dt is twice this, times dx. */
export function evenWeight({ k, theta }: Arguments, t: DoubleDouble): DoubleDouble {
  return dd.mul(dd.powInt(t, k + 0.5), dd.sqrt(dd.addNumber(dd.mulNumber(t, theta / 2), 1)));
}

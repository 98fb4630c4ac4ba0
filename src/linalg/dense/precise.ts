import { productError, sumError } from "../sum.js";
import { isReal, zeros, type Dense } from "./matrix.js";

/** A†·B in twice the precision: the rounded product, and what rounding took from it. */
export function preciseInner(a: Dense, b: Dense): [rounded: Dense, lost: Dense] {
  const [rounded, lost] = [zeros(a.columns, b.columns), zeros(a.columns, b.columns)];
  const add = (part: "re" | "im", sign: number, x: Float64Array, y: Float64Array): void => {
    for (let j = 0, at = 0; j < b.columns; j++) {
      for (let i = 0; i < a.columns; i++, at++) {
        let sum = rounded[part][at];
        let rest = lost[part][at];
        for (let p = i * a.rows, q = j * a.rows, end = p + a.rows; p < end; p++, q++) {
          if (x[p] === 0) continue;
          const term = sign * x[p] * y[q];
          rest += sign * productError(x[p], y[q]) + sumError(sum, term);
          sum += term;
        }
        rounded[part][at] = sum;
        lost[part][at] = rest;
      }
    }
  };
  add("re", 1, a.re, b.re);
  if (isReal(a) && isReal(b)) return [rounded, lost];
  add("re", 1, a.im, b.im);
  add("im", 1, a.re, b.im);
  add("im", -1, a.im, b.re);
  return [rounded, lost];
}

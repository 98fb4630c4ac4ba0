import { addMultiple, mapParts, pick, type Complex, type Values } from "../complex.js";
import { largestMagnitude } from "../sum.js";
import type { Analysis } from "./analysis.js";
import type { Pencil } from "./pencil.js";

/** M = these values − shift·I, on the analysis's pattern. The values may be H's own, uncopied. */
export interface ShiftedMatrix extends Values {
  readonly shift: Complex;
}

/** Whether H − zS needs complex arithmetic. */
export function isComplexAt({ h, s }: Pencil, shift: Complex): boolean {
  return Boolean(h.im ?? s?.im) || shift.im !== 0;
}

/** Writes H − zS into `into`. */
export function formShifted(
  analysis: Analysis,
  { h, s }: Pencil,
  z: Complex,
  into: Values,
): ShiftedMatrix {
  const { re, im } = into;
  re.set(h.re);
  if (h.im) im?.set(h.im);
  else im?.fill(0);

  if (s) addMultiple(into, { re: -z.re, im: -z.im }, s);
  else {
    const { diagonalEntry } = analysis;
    for (let i = 0; i < diagonalEntry.length; i++) {
      re[diagonalEntry[i]] -= z.re;
      if (im) im[diagonalEntry[i]] -= z.im;
    }
  }
  return { re, im, shift: { re: 0, im: 0 } };
}

/** The largest magnitude of any real or imaginary part; NaN if there is one. */
export function scaleOf({ re, im, shift }: ShiftedMatrix): number {
  return Math.max(...[re, im ?? [], [shift.re, shift.im]].map(largestMagnitude));
}

/** diag(AB), for A and B on the analysis's pattern: Σ_j A_ij B_ji. */
export function productDiagonal({ pattern, mirror }: Analysis, a: Values, b: Values): Values {
  const { size, rowStart } = pattern;
  const re = new Float64Array(size);
  const im = (a.im ?? b.im) && new Float64Array(size);
  for (let i = 0; i < size; i++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      const aIm = a.im ? a.im[e] : 0;
      const bIm = b.im ? b.im[mirror[e]] : 0;
      sumRe += a.re[e] * b.re[mirror[e]] - aIm * bIm;
      sumIm += a.re[e] * bIm + aIm * b.re[mirror[e]];
    }
    re[i] = sumRe;
    if (im) im[i] = sumIm;
  }
  return im ? { re, im } : { re };
}

export type Diagonal = "G" | "GS" | "(GS+SG)/2";

export function diagonalOf(
  analysis: Analysis,
  g: Values,
  s: Values | undefined,
  which: Diagonal,
): Values {
  if (!s || which === "G") return mapParts(g, (part) => pick(part, analysis.diagonalEntry));
  const right = productDiagonal(analysis, g, s);
  if (which === "GS") return right;
  const left = productDiagonal(analysis, s, g);
  const mean = (a: Float64Array, b: Float64Array): Float64Array => a.map((x, i) => (x + b[i]) / 2);
  const re = mean(right.re, left.re);
  return right.im && left.im ? { re, im: mean(right.im, left.im) } : { re };
}

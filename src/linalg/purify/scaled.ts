/** A pencil in the scales that suit singles: S with a unit diagonal, and H about 0 with entries up to 1. */
import { mapParts, type Values } from "../complex.js";
import { findEntry, type SparsePattern } from "../sparse/matrix.js";
import { InputError } from "../../support/errors.js";

/** Hermitian blocks on one symmetric pattern with a full diagonal. All have an S, or none has. */
export interface Blocks {
  readonly pattern: SparsePattern;
  readonly pencils: readonly { readonly h: Values; readonly s?: Values }[];
}

/** The energy ε is `offset + unit·x`, and site i of a block's states is multiplied by its `factors[i]`. */
export interface Scales {
  readonly offset: number;
  readonly unit: number;
  readonly factors: readonly Float64Array[];
}

export function scalesOf({ pattern, pencils }: Blocks): Scales {
  const { size, rowStart, columns } = pattern;
  const diagonal = Array.from({ length: size }, (_, i) => findEntry(pattern, i, i));
  const factors = pencils.map(({ s }) =>
    Float64Array.from(diagonal, (entry, row) => {
      if (!s || s.re[entry] > 0) return (s?.re[entry] ?? 1) ** -0.5;
      throw new InputError(
        `the overlap is not positive definite: its diagonal entry ${row}, counting from 0, is ${s.re[entry]}`,
      );
    }),
  );
  const meanOf = ({ h }: Blocks["pencils"][number], k: number): number =>
    diagonal.reduce((sum, entry, i) => sum + (h.re[entry] * factors[k][i] ** 2) / size, 0);
  const offset = pencils.reduce((sum, pencil, k) => sum + meanOf(pencil, k) / pencils.length, 0);
  let unit = 0;
  pencils.forEach(({ h, s }, k) => {
    const f = factors[k];
    for (let i = 0; i < size; i++) {
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
        const re = h.re[e] - offset * (s ? s.re[e] : Number(e === diagonal[i]));
        const im = (h.im ? h.im[e] : 0) - (s?.im ? offset * s.im[e] : 0);
        const modulus = (Math.abs(re) + Math.abs(im)) * f[i] * f[columns[e]];
        if (modulus > unit) unit = modulus;
      }
    }
  });
  return { offset, unit: unit || Math.abs(offset) || 1, factors };
}

/** A_ij ← times·f_i·A_ij·f_j. */
export function rescale(
  { size, rowStart, columns }: SparsePattern,
  a: Values,
  f: Float64Array,
  times = 1,
): Values {
  return mapParts(a, (part) => {
    for (let i = 0; i < size; i++)
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) part[e] *= times * (f[i] * f[columns[e]]);
    return part;
  });
}

/** A + factor·B, where no B stands for 1. */
export function plus(pattern: SparsePattern, a: Values, factor: number, b?: Values): Values {
  const re = a.re.slice();
  const im = a.im?.slice() ?? (b?.im && new Float64Array(re.length));
  if (!b) for (let i = 0; i < pattern.size; i++) re[findEntry(pattern, i, i)] += factor;
  else for (let e = 0; e < re.length; e++) re[e] += factor * b.re[e];
  if (im && b?.im) for (let e = 0; e < re.length; e++) im[e] += factor * b.im[e];
  return im ? { re, im } : { re };
}

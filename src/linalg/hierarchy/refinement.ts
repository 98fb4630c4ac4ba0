import { addTo, mapParts, zeros, type Values } from "../complex.js";
import { minusProduct } from "../sparse/product.js";
import { SINGULAR_NORM, singularAt } from "./accuracy.js";
import type { Inversion } from "./inversion.js";
import { Substitution } from "./substitution.js";

export type Vector = Required<Values>;

export interface Solution {
  readonly x: Vector;
  /** The last correction, relative to the largest element of x. Not finite if x is not. */
  readonly error: number;
}

const MOST_STEPS = 10;
/** A correction this small, relative to x, leaves nothing for another to mend. */
const SETTLED = 1e-13;
/** Vectors that one substitution leaves this close to right need no refining. */
const CLOSE = 1e-11;
const GOLDEN_ANGLE = 2.399963229728653;

export function zeroVector(length: number): Vector {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}

/** Solves M x = b with a kept factor, and refines x against M itself. Refuses a singular M. */
export class RefinedFactor {
  private readonly substitution: Substitution;
  /** The factor is that of diag(rows)·M·diag(columns). */
  private readonly rows?: Float64Array;
  private readonly columns?: Float64Array;

  constructor(readonly inversion: Inversion) {
    inversion.requireAllPivots();
    const { hierarchy, scaling, pencil } = inversion;
    const { gauge } = pencil;
    this.substitution = new Substitution(hierarchy);
    this.rows = scaling?.rows.map((factor, i) => factor * 2 ** -(gauge?.[i] ?? 0));
    this.columns = scaling?.columns.map((factor, i) => factor * 2 ** (gauge?.[i] ?? 0));
    if (!hierarchy.plan.halfPlane && !(this.probeInverse() < SINGULAR_NORM)) {
      throw singularAt(inversion.shift);
    }
  }

  solve(given: Vector): Solution {
    const { matrix, hierarchy } = this.inversion;
    const b = scaled(given, this.rows);
    const x = this.substitute(scaled(b));
    let error = Infinity;
    for (let step = 0; step < MOST_STEPS; step++) {
      const residual = minusProduct(scaled(b), hierarchy.analysis.pattern, matrix, x);
      const correction = this.substitute(residual);
      addTo(x, correction);
      const before = error;
      error = this.norm(correction) / Math.max(this.norm(x), Number.MIN_VALUE);
      if (!(error > SETTLED && error < before / 2)) break;
    }
    return { x: scaled(x, this.columns), error };
  }

  /**
   * Solves for `count` vectors, laid out as in `solveBlock`, and refines them only while an error is
   * above CLOSE. x is complex if the factor or b is.
   */
  solveMany(b: Values, count: number): { x: Values; error: number } {
    const { matrix, hierarchy, plan } = this.inversion;
    const complex = plan.complex || Boolean(b.im);
    const [x, work] = [zeros(b.re.length, complex), zeros(b.re.length, complex)];
    const scaledB = (): Values => {
      scaleRows(b.re, work.re, count, this.rows);
      if (b.im && work.im) scaleRows(b.im, work.im, count, this.rows);
      return work;
    };
    this.substituteInto(scaledB(), x, count);
    let error = this.errorOfMany(b, x, count);
    for (let step = 0, before = Infinity; step < MOST_STEPS; step++) {
      if (!(error > CLOSE && error < before / 2)) break;
      work.im?.fill(0);
      const residual = minusProduct(scaledB(), hierarchy.analysis.pattern, matrix, x, count);
      const correction = zeros(b.re.length, complex);
      this.substituteInto(residual, correction, count);
      addTo(x, correction);
      [before, error] = [error, this.errorOfMany(b, x, count)];
    }
    return { x: mapParts(x, (part) => scaleRows(part, part, count, this.columns)), error };
  }

  /** A sum of the vectors, each of size 1 and with its own phase, has all their errors: one solve finds them. */
  private errorOfMany(b: Values, x: Values, count: number): number {
    const { matrix, hierarchy } = this.inversion;
    const largest = new Float64Array(count);
    for (const part of x.im ? [x.re, x.im] : [x.re]) raiseToLargest(largest, part, this.columns);
    const weight = (phase: typeof Math.cos): Float64Array =>
      largest.map((size, k) => (size === 0 ? 0 : phase(GOLDEN_ANGLE * k * k) / size));
    const weights = { re: weight(Math.cos), im: weight(Math.sin) };
    const sum = scaled(mixed(b, weights), this.rows);
    minusProduct(sum, hierarchy.analysis.pattern, matrix, mixed(x, weights));
    return this.norm(this.substitute(sum));
  }

  /** Overwrites b. */
  private substitute(b: Values): Vector {
    const x = zeroVector(b.re.length);
    this.substituteInto(b, x, 1);
    return x;
  }

  /** For an x of zeros. A real factor takes the two parts in turn. */
  private substituteInto(b: Values, x: Values, count: number): void {
    const parts = (v: Values): Values[] =>
      this.inversion.plan.complex || !v.im ? [v] : [{ re: v.re }, { re: v.im }];
    parts(x).forEach((part, k) => {
      this.substitution.forward(parts(b)[k], part, count);
      this.substitution.backward(part, count);
    });
  }

  /** The largest element, as the caller will see it. */
  private norm({ re, im }: Vector): number {
    let largest = 0;
    for (let i = 0; i < re.length; i++) {
      const size = Math.max(Math.abs(re[i]), Math.abs(im[i]));
      largest = Math.max(largest, size * (this.columns?.[i] ?? 1));
    }
    return Number.isFinite(largest) ? largest : NaN;
  }

  /** ‖G b‖ for entries of b that are of modulus 1 and in no pattern, which is about ‖G‖ or more. */
  private probeInverse(): number {
    const { size } = this.inversion.hierarchy.analysis.pattern;
    const phases = Float64Array.from({ length: size }, (_, i) => i * i);
    const x = this.substitute({ re: phases.map(Math.cos), im: phases.map(Math.sin) });
    return Math.sqrt(x.re.reduce((sum, re, i) => sum + re * re + x.im[i] ** 2, 0));
  }
}

/** A copy, with each element times its factor. */
function scaled({ re, im }: Vector, factors?: Float64Array): Vector {
  if (!factors) return { re: re.slice(), im: im.slice() };
  return { re: re.map((x, i) => x * factors[i]), im: im.map((x, i) => x * factors[i]) };
}

/** Fills `into` with each site's `count` elements times its factor. */
function scaleRows(
  block: Float64Array,
  into: Float64Array,
  count: number,
  factors?: Float64Array,
): Float64Array {
  for (let site = 0, at = 0; at < block.length; site++) {
    const factor = factors ? factors[site] : 1;
    for (const end = at + count; at < end; at++) into[at] = block[at] * factor;
  }
  return into;
}

/** Raises `largest[k]` to the largest magnitude in vector k of a block, times its site's factor. */
function raiseToLargest(largest: Float64Array, block: Float64Array, factors?: Float64Array): void {
  const count = largest.length;
  for (let site = 0, at = 0; at < block.length; site++) {
    const factor = factors ? factors[site] : 1;
    for (let k = 0; k < count; k++, at++) {
      const size = Math.abs(block[at]) * factor;
      if (size > largest[k]) largest[k] = size;
    }
  }
}

/** Σ_k weights_k · (vector k of a block). */
function mixed({ re, im }: Values, { re: cos, im: sin }: Vector): Vector {
  const count = cos.length;
  const sum = zeroVector(re.length / count);
  for (let site = 0, at = 0; site < sum.re.length; site++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let k = 0; k < count; k++, at++) {
      const imaginary = im ? im[at] : 0;
      sumRe += re[at] * cos[k] - imaginary * sin[k];
      sumIm += re[at] * sin[k] + imaginary * cos[k];
    }
    sum.re[site] = sumRe;
    sum.im[site] = sumIm;
  }
  return sum;
}

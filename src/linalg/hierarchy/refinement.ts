import { addTo, mapParts, realProduct, zeros, type Values } from "../complex.js";
import { minusProduct } from "../sparse/product.js";
import { SINGULAR_NORM, singularAt } from "./accuracy.js";
import type { Inversion } from "./inversion.js";
import { Substitution } from "./substitution.js";
import { largestOf, mixed, scaleRows } from "./vector-block.js";

export interface Solution {
  readonly x: Values;
  /** The last correction, relative to the largest element of x. Not finite if x is not. */
  readonly error: number;
}

const MOST_STEPS = 10;
/** A correction this small, relative to x, leaves nothing for another to mend. */
const SETTLED = 1e-13;
/** Vectors that one substitution leaves this close to right need no refining. */
const CLOSE = 1e-11;
const TINY = 1e-30;
const GOLDEN_ANGLE = 2.399963229728653;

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

  /**
   * Solves for `count` vectors, laid out as in `solveBlock`. Several are refined only while an error is
   * above CLOSE. x is complex if the factor or b is.
   */
  solve(b: Values, count = 1): Solution {
    const solve = (given: Values): Solution =>
      count === 1 ? this.refined(given) : this.refinedMany(given, count);
    // The kernels drop tiny numbers, so a tiny vector is solved times a power of 2.
    const powers = largestOf(b, count, this.rows).map((size) =>
      size > 0 && size < TINY ? 2 ** Math.max(-1000, Math.round(Math.log2(size))) : 1,
    );
    if (powers.every((power) => power === 1)) return solve(b);
    const { x, error } = solve(mapParts(b, (part) => part.map((v, e) => v / powers[e % count])));
    return { x: mapParts(x, (part) => part.map((v, e) => v * powers[e % count])), error };
  }

  private refined(given: Values): Solution {
    const { matrix, hierarchy, plan } = this.inversion;
    const b = scaled(given, this.rows);
    const copy = (): Values => addTo(zeros(b.re.length, plan.complex || Boolean(b.im)), b);
    const x = this.substitute(copy());
    let error = Infinity;
    for (let step = 0; step < MOST_STEPS; step++) {
      const residual = minusProduct(copy(), hierarchy.analysis.pattern, matrix, x);
      const correction = this.substitute(residual);
      addTo(x, correction);
      const before = error;
      error = this.norm(correction) / Math.max(this.norm(x), Number.MIN_VALUE);
      if (!(error > SETTLED && error < before / 2)) break;
    }
    return { x: scaled(x, this.columns), error };
  }

  private refinedMany(b: Values, count: number): Solution {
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
    const largest = largestOf(x, count, this.columns);
    const weight = (phase: typeof Math.cos): Float64Array =>
      largest.map((size, k) => (size === 0 ? 0 : phase(GOLDEN_ANGLE * k * k) / size));
    const weights = { re: weight(Math.cos), im: weight(Math.sin) };
    const sum = scaled(mixed(b, weights), this.rows);
    minusProduct(sum, hierarchy.analysis.pattern, matrix, mixed(x, weights));
    return this.norm(this.substitute(sum));
  }

  /** Overwrites b. */
  private substitute(b: Values): Values {
    const x = zeros(b.re.length, Boolean(b.im));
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
  private norm({ re, im }: Values): number {
    let largest = 0;
    for (let i = 0; i < re.length; i++) {
      const size = Math.max(Math.abs(re[i]), im ? Math.abs(im[i]) : 0);
      largest = Math.max(largest, size * (this.columns?.[i] ?? 1));
    }
    return Number.isFinite(largest) ? largest : NaN;
  }

  /** ‖G b‖ for entries of b that are of modulus 1 and in no pattern, which is about ‖G‖ or more. */
  private probeInverse(): number {
    const { size } = this.inversion.hierarchy.analysis.pattern;
    const phases = Float64Array.from({ length: size }, (_, i) => i * i);
    const x = this.substitute({ re: phases.map(Math.cos), im: phases.map(Math.sin) });
    return Math.sqrt(realProduct(x, x));
  }
}

/** A copy, with each element times its factor. */
function scaled(values: Values, factors?: Float64Array): Values {
  return mapParts(values, (part) => (factors ? part.map((x, i) => x * factors[i]) : part.slice()));
}

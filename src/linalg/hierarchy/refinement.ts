import { addTo, type Values } from "../complex.js";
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

  /** Overwrites b. A real factor takes its two parts in turn. */
  private substitute(b: Values): Vector {
    const x = zeroVector(b.re.length);
    const parts = (v: Values): Values[] =>
      this.inversion.plan.complex ? [v] : [{ re: v.re }, { re: v.im as Float64Array }];
    parts(b).forEach((part, k) => this.substitution.solveBlock(part, parts(x)[k], 1));
    return x;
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

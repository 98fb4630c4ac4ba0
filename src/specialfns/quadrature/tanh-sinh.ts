import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";
import { memoize } from "../memoize.js";
import { type QuadratureRule, toDoubles } from "./rule.js";

const MAX_STEPS = 100_000;

/** A rule on (0, 1). Its nodes crowd towards 1, so it lists 1 − node as well. */
export interface TanhSinhRule<Real = number> extends QuadratureRule<Real> {
  readonly complements: readonly Real[];
}

/** The reach that leaves out less than 10^-digits at each end of the interval. */
export const tanhSinhReach = (digits: number): number => Math.asinh((digits * Math.LN10) / Math.PI);

/**
 * The tanh-sinh (double exponential) rule on (0, 1), in double-double: the trapezoid rule in u,
 * where t = 1/(1 + e^(−π sinh u)), with `steps` equal steps over −reach ≤ u ≤ reach.
 */
export const preciseTanhSinh = memoize(
  (steps: number, reach: number): TanhSinhRule<DoubleDouble> => {
    if (!Number.isInteger(steps) || steps < 1 || steps > MAX_STEPS || !(reach > 0 && reach <= 6)) {
      throw new RangeError(
        `tanhSinh: steps must be an integer from 1 to ${MAX_STEPS} and 0 < reach ≤ 6, got ${steps} and ${reach}`,
      );
    }
    const halfStep = dd.ratio(reach, steps);
    const nodes = new Array<DoubleDouble>(steps + 1);
    const weights = new Array<DoubleDouble>(steps + 1);
    for (let i = 0; 2 * i <= steps; i++) {
      const growth = dd.exp(dd.mulNumber(halfStep, steps - 2 * i));
      const decay = dd.div(dd.ONE, growth);
      const odds = dd.exp(dd.mul(dd.ldexp(dd.PI, -1), dd.sub(decay, growth)));
      const upper = dd.div(dd.ONE, dd.addNumber(odds, 1));
      const lower = dd.mul(odds, upper);
      nodes[i] = lower;
      nodes[steps - i] = upper;
      // dt/du = π cosh u · t(1 − t)
      const stretch = dd.mul(dd.mul(dd.PI, halfStep), dd.add(growth, decay));
      weights[i] = weights[steps - i] = dd.mul(stretch, dd.mul(lower, upper));
    }
    return { nodes, complements: nodes.toReversed(), weights };
  },
);

/** `preciseTanhSinh`, rounded to doubles. */
export const tanhSinh = memoize((steps: number, reach: number): TanhSinhRule => {
  const rule = preciseTanhSinh(steps, reach);
  return {
    nodes: toDoubles(rule.nodes),
    complements: toDoubles(rule.complements),
    weights: toDoubles(rule.weights),
  };
});

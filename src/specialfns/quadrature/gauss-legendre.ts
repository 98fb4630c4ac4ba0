import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";
import { memoize } from "../memoize.js";
import { type QuadratureRule, toDoubles } from "./rule.js";

const MAX_POINTS = 1000;

/** P_n(x) and P_n′(x), by Bonnet's recurrence. */
function legendre(n: number, x: DoubleDouble): [value: DoubleDouble, slope: DoubleDouble] {
  let previous = dd.ONE;
  let value = x;
  for (let l = 1; l < n; l++) {
    const next = dd.sub(dd.mulNumber(dd.mul(x, value), 2 * l + 1), dd.mulNumber(previous, l));
    previous = value;
    value = dd.divNumber(next, l + 1);
  }
  return [value, dd.div(dd.mulNumber(dd.sub(previous, dd.mul(x, value)), n), oneMinusSquare(x))];
}

const oneMinusSquare = (x: DoubleDouble): DoubleDouble =>
  dd.mul(dd.sub(dd.ONE, x), dd.add(dd.ONE, x));

/** The Gauss-Legendre rule on (−1, 1), in double-double. */
export const preciseGaussLegendre = memoize((points: number): QuadratureRule<DoubleDouble> => {
  if (!Number.isInteger(points) || points < 1 || points > MAX_POINTS) {
    throw new RangeError(
      `gaussLegendre: points must be an integer from 1 to ${MAX_POINTS}, got ${points}`,
    );
  }
  const nodes = new Array<DoubleDouble>(points);
  const weights = new Array<DoubleDouble>(points);
  for (let i = 0; 2 * i < points; i++) {
    // Tricomi's estimate has two digits or more, and each Newton step doubles them.
    let x = dd.from(Math.sin((Math.PI * (points - 1 - 2 * i)) / (2 * points + 1)));
    for (let step = 0; step < 5; step++) x = dd.sub(x, dd.div(...legendre(points, x)));
    const [, slope] = legendre(points, x);
    const mirror = points - 1 - i;
    nodes[i] = dd.neg(x);
    nodes[mirror] = x;
    weights[i] = dd.div(dd.from(2), dd.mul(oneMinusSquare(x), dd.mul(slope, slope)));
    weights[mirror] = weights[i];
  }
  return { nodes, weights };
});

/** The Gauss-Legendre rule on (−1, 1), correctly rounded. */
export const gaussLegendre = memoize((points: number): QuadratureRule => {
  const { nodes, weights } = preciseGaussLegendre(points);
  return { nodes: toDoubles(nodes), weights: toDoubles(weights) };
});

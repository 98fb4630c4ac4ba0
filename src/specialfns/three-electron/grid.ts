// The ladder of resolutions, and the one-dimensional tables on each rung's tanh-sinh grid.
import * as dd from "../double-double/index.js";
import { Vector } from "../double-double/vector.js";
import { memoize } from "../memoize.js";
import { type TanhSinhRule, preciseTanhSinh, tanhSinhReach } from "../quadrature/tanh-sinh.js";
import { reducedExpansion } from "./legendre.js";

interface Resolution {
  /** The grid's steps, and how many decades it reaches towards each end of (0, 1). */
  steps: number;
  decades: number;
  /** An infinite series is extrapolated from order + 1 partial sums of `fewestTerms` to `terms`. */
  fewestTerms: number;
  terms: number;
  order: number;
}

/**
 * Each rung is finer than the last in every respect, by about three digits or more, so the change
 * from one to the next measures all the errors of the coarser at once.
 */
export const LADDER: readonly Resolution[] = [
  { steps: 64, decades: 18, fewestTerms: 5, terms: 28, order: 8 },
  { steps: 84, decades: 22, fewestTerms: 6, terms: 36, order: 10 },
  { steps: 110, decades: 26, fewestTerms: 6, terms: 46, order: 11 },
  { steps: 144, decades: 30, fewestTerms: 7, terms: 56, order: 13 },
  { steps: 190, decades: 34, fewestTerms: 8, terms: 66, order: 14 },
  { steps: 250, decades: 38, fewestTerms: 9, terms: 80, order: 16 },
  { steps: 330, decades: 42, fewestTerms: 10, terms: 100, order: 17 },
  { steps: 440, decades: 47, fewestTerms: 12, terms: 128, order: 18 },
  { steps: 590, decades: 52, fewestTerms: 14, terms: 160, order: 19 },
  { steps: 800, decades: 57, fewestTerms: 16, terms: 200, order: 20 },
];

export const ruleOn = (rung: number): TanhSinhRule<dd.DoubleDouble> =>
  preciseTanhSinh(LADDER[rung].steps, tanhSinhReach(LADDER[rung].decades));

export const nodesOn = memoize((rung: number) => Vector.of(ruleOn(rung).nodes));

/** weight · t^power at each node t. */
export const weightedPowers = memoize((rung: number, power: number) => {
  const { nodes, weights } = ruleOn(rung);
  return Vector.of(nodes.map((t, i) => dd.mul(weights[i], dd.powInt(t, power))));
});

/** F(n, w; t)/t^w at each node t: a vector for each w below the rung's number of terms. */
export const expansionOn = memoize((rung: number, n: number): Vector[] => {
  const { nodes, complements } = ruleOn(rung);
  const byNode = nodes.map((t, i) => reducedExpansion(n, LADDER[rung].terms, t, complements[i]));
  return byNode[0].map((_, w) => Vector.of(byNode.map((values) => values[w])));
}, 64);

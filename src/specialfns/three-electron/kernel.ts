// The angular kernel. For radii in the ratio st : t : 1, the average over all directions of
// r₁₂ⁿ r₂₃ˡ r₃₁ᵐ is tⁿ K(s, t), where
//   K(s, t) = Σ_w F(n, w; s) F(l, w; t) F(m, w; st) / (2w + 1)².
// K holds the whole series, yet knows nothing of i, j, k or the exponents: one table serves them all.
import { richardsonFactors } from "../accelerators/richardson.js";
import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";
import { Vector } from "../double-double/vector.js";
import { memoize } from "../memoize.js";
import { LADDER, expansionOn, nodesOn } from "./grid.js";
import { seriesLength } from "./legendre.js";
import { ProductExpansion } from "./product-expansion.js";

/** A term that has fallen by u^(2w) below this is dropped. */
const NEGLIGIBLE = 1e-42;

/**
 * The factor of each term. An infinite series is extrapolated: once integrated, its terms are
 * (w + ½)^−(l+m+n+7) times a series in (w + ½)^−2, and extrapolation commutes with integration.
 */
function termFactors(rung: number, powers: number[]): DoubleDouble[] {
  const length = seriesLength(powers);
  if (length < Infinity) return new Array<DoubleDouble>(length).fill(dd.ONE);
  // Partial sums in geometric progression amplify rounding far less than consecutive ones.
  const { fewestTerms, terms, order } = LADDER[rung];
  const counts = Array.from({ length: order + 1 }, (_, i) =>
    Math.max(fewestTerms + i, Math.round(fewestTerms * (terms / fewestTerms) ** (i / order))),
  );
  return richardsonFactors(counts, powers[0] + powers[1] + powers[2] + 7, 2);
}

function buildKernel(rung: number, n: number, l: number, m: number): Vector[] {
  const nodes = nodesOn(rung).high;
  const [ofS, ofT] = [expansionOn(rung, n), expansionOn(rung, l)];
  const ofProduct = new ProductExpansion(rung, m);
  const factors = termFactors(rung, [l, m, n]).map((factor, w) =>
    dd.div(factor, dd.mulNumber(ofProduct.scale(w), 2 * w + 1)),
  );
  const term = new Vector(nodes.length);
  return Array.from(nodes, (s, row) => {
    const sum = new Vector(nodes.length);
    ofProduct.start(row);
    for (let w = 0, first = 0; w < factors.length && first < nodes.length; w++) {
      if (w > 0) ofProduct.advance(w - 1, first);
      term.setProduct(ofT[w], ofProduct.value, first);
      sum.addScaled(dd.mul(factors[w], ofS[w].at(row)), term, first);
      const smallest = NEGLIGIBLE ** (0.5 / (w + 1)) / s;
      while (first < nodes.length && nodes[first] < smallest) first++;
    }
    return sum;
  });
}

const mebibytes = (kernel: Vector[]): number => (16 * kernel.length ** 2) / 2 ** 20;

// Two stores, so that the many cheap kernels never push out the few dear ones.
const finiteKernel = memoize(buildKernel, 192, mebibytes);
const infiniteKernel = memoize(buildKernel, 320, mebibytes);

/** K(s, t) on a rung's grid: a vector over t for each s. */
export const angularKernel = (rung: number, n: number, l: number, m: number): Vector[] =>
  (seriesLength([l, m, n]) < Infinity ? finiteKernel : infiniteKernel)(rung, n, l, m);

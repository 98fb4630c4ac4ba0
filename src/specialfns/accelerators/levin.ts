// Levin's and Weniger's transformations. With partial sums S_j and a model R_j of their remainders,
// order k is Σ c_j S_j / Σ c_j over j = 0…k, where c_j = (−1)^j C(k, j) g(j, k) / R_j.
import { refuseUnknownOptions } from "../../support/option-names.js";
import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";
import {
  MAX_ORDER,
  accelerate,
  partialSums,
  type AcceleratorOptions,
  type SeriesSum,
  type SeriesTerms,
} from "./series.js";

type Weight = (j: number, k: number) => DoubleDouble;

function transformOfOrder(
  k: number,
  sums: DoubleDouble[],
  remainders: DoubleDouble[],
  weight: Weight,
): DoubleDouble {
  if (k === 0) return sums[0];
  // Measured from the best partial sum, only the correction is rounded. That is the last one if
  // the series converges, and the one at the least term if it diverges.
  const sizes = remainders.slice(0, k + 1).map(([, high]) => Math.abs(high));
  const best = sizes.lastIndexOf(Math.min(...sizes));
  let numerator = dd.ZERO;
  let denominator = dd.ZERO;
  let binomial = dd.ONE;
  for (let j = 0; j <= k; j++) {
    const c = dd.mul(dd.mul(binomial, weight(j, k)), dd.div(remainders[best], remainders[j]));
    numerator = dd.add(numerator, dd.mul(c, dd.sub(sums[j], sums[best])));
    denominator = dd.add(denominator, c);
    binomial = dd.divNumber(dd.mulNumber(binomial, j - k), j + 1);
  }
  return dd.add(sums[best], dd.div(numerator, denominator));
}

/** R_j is the last term of S_j, or with `lookAhead` 1 the next. A zero term says nothing of R. */
const transformation =
  (weight: Weight, lookAhead = 0) =>
  (series: DoubleDouble[]): DoubleDouble[] => {
    const terms = series.filter(([, high]) => high !== 0);
    const sums = partialSums(terms);
    const remainders = terms.slice(lookAhead, lookAhead + MAX_ORDER + 1);
    return remainders.map((_, k) => transformOfOrder(k, sums, remainders, weight));
  };

/** x (x + 1) … (x + count − 1) */
function rising(x: number, count: number): DoubleDouble {
  let product = dd.ONE;
  for (let i = 0; i < count; i++) product = dd.mulNumber(product, x + i);
  return product;
}

/** Levin's u transformation: for alternating, geometric and power-law series alike. */
export function levinU(terms: SeriesTerms, options: AcceleratorOptions = {}): SeriesSum {
  refuseUnknownOptions("levinU", options, { order: true });
  const weight: Weight = (j, k) => dd.powInt(dd.from(j + 1), k - 2);
  return accelerate("levinU", terms, options, transformation(weight));
}

/** Levin's t′ transformation, which takes the next term as the remainder: for alternating series. */
export function levinTPrime(terms: SeriesTerms, options: AcceleratorOptions = {}): SeriesSum {
  refuseUnknownOptions("levinTPrime", options, { order: true });
  const weight: Weight = (j, k) => dd.powInt(dd.from(j + 1), k - 1);
  return accelerate("levinTPrime", terms, options, transformation(weight, 1));
}

/** Weniger's transformation with the rising factorials (−j − 1)_(k−1). */
export function weniger1(terms: SeriesTerms, options: AcceleratorOptions = {}): SeriesSum {
  refuseUnknownOptions("weniger1", options, { order: true });
  const weight: Weight = (j, k) => rising(-j - 1, k - 1);
  return accelerate("weniger1", terms, options, transformation(weight));
}

/** Weniger's transformation with the rising factorials (j + 1)_(k−1): sums divergent series too. */
export function weniger2(terms: SeriesTerms, options: AcceleratorOptions = {}): SeriesSum {
  refuseUnknownOptions("weniger2", options, { order: true });
  const weight: Weight = (j, k) => rising(j + 1, k - 1);
  return accelerate("weniger2", terms, options, transformation(weight));
}

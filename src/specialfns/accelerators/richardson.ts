import { refuseUnknownOptions } from "../../support/option-names.js";
import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";
import {
  MAX_ORDER,
  accelerate,
  type AcceleratorOptions,
  type SeriesSum,
  type SeriesTerms,
} from "./series.js";

/** The sum of N terms misses N^(1 − decay) times a power series in N^(−step). */
export interface RichardsonOptions extends AcceleratorOptions {
  /** The terms fall like n^(−decay). Above 1; 2 unless told. */
  decay?: number;
  /** 1 unless told. It is 2 where the terms, from n = 0, expand in even steps of 1/(n + ½). */
  step?: number;
}

const power = (x: DoubleDouble, exponent: number): DoubleDouble =>
  Number.isInteger(exponent) ? dd.powInt(x, exponent) : dd.exp(dd.mulNumber(dd.log(x), exponent));

/**
 * Factors c such that Σ c[n] · term[n] is the limit extrapolated from the partial sums of
 * `counts` terms (ascending). With K + 1 counts q and x = q^step, the partial sums are weighted by
 * q^(decay−1) x^(K−1) / Π (x − x′), a divided difference that cancels K orders of the remainder.
 */
export function richardsonFactors(counts: number[], decay: number, step: number): DoubleDouble[] {
  const terms = counts[counts.length - 1];
  const scaled = counts.map((count) => dd.ldexp(dd.from(count), -Math.ceil(Math.log2(terms))));
  const abscissas = scaled.map((q) => power(q, step));
  const weights = abscissas.map((x, i) =>
    abscissas.reduce(
      (weight, other, j) => (i === j ? weight : dd.div(weight, dd.sub(x, other))),
      dd.mul(power(scaled[i], decay - 1), dd.powInt(x, counts.length - 2)),
    ),
  );
  const total = dd.sum(weights);
  const factors: DoubleDouble[] = [];
  counts.forEach((count, i) => {
    const factor = i === 0 ? dd.ONE : dd.div(dd.sum(weights.slice(i)), total);
    while (factors.length < count) factors.push(factor);
  });
  return factors;
}

/**
 * Richardson's extrapolation, for terms that fall like a known power of n. Order k uses the last
 * k + 1 partial sums.
 */
export function richardson(series: SeriesTerms, options: RichardsonOptions = {}): SeriesSum {
  refuseUnknownOptions("richardson", options, { order: true, decay: true, step: true });
  const { decay = 2, step = 1 } = options;
  if (!(decay > 1 && step > 0 && Number.isFinite(decay + step))) {
    throw new RangeError(`richardson: decay must exceed 1 and step 0, got ${decay} and ${step}`);
  }
  return accelerate("richardson", series, options, (terms) =>
    Array.from({ length: Math.min(terms.length, MAX_ORDER + 1) }, (_, order) => {
      const counts = Array.from({ length: order + 1 }, (_, i) => terms.length - order + i);
      return dd.sum(richardsonFactors(counts, decay, step).map((c, n) => dd.mul(c, terms[n])));
    }),
  );
}

// What the accelerators share: reading the terms, and choosing the order.
import { ComputationError } from "../../support/errors.js";
import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";

/** The first terms of a series (not its partial sums): doubles, decimal strings or double-doubles. */
export type SeriesTerms = ArrayLike<number | string | DoubleDouble>;

/** What every accelerator takes. */
export interface AcceleratorOptions {
  /** The order of the transformation. By default, the one with the least error estimate. */
  order?: number;
}

/** The limit of a series, as a double and in double-double, and the order that gave it. */
export interface SeriesSum {
  value: number;
  doubleDouble: DoubleDouble;
  /** The distance to the two orders below, plus the effect of rounding. A guide, not a bound. */
  errorEstimate: number;
  order: number;
}

/** Past this, rounding has long since won, even in double-double. */
export const MAX_ORDER = 60;

export function readTerms(name: string, terms: SeriesTerms): DoubleDouble[] {
  if (typeof terms !== "object" || !Number.isInteger(terms?.length)) {
    throw new TypeError(`${name}: the terms must be a list, got ${typeof terms}`);
  }
  return Array.from(terms, (term, index) => {
    const value = typeof term === "string" ? dd.parse(term) : term;
    const pair = typeof value === "number" ? dd.from(value) : value;
    if (Number.isFinite(pair?.[1]) || Number.isNaN(pair?.[1])) return pair;
    throw new RangeError(`${name}: every term must be a finite number, got ${term} at ${index}`);
  });
}

export function partialSums(terms: readonly DoubleDouble[]): DoubleDouble[] {
  let total = dd.ZERO;
  return terms.map((term) => (total = dd.add(total, term)));
}

const seriesSum = (sum: DoubleDouble, errorEstimate: number, order: number): SeriesSum => ({
  value: dd.toNumber(sum),
  doubleDouble: sum,
  errorEstimate,
  order,
});

/**
 * Runs a transformation, which gives the estimates of orders 0, 1, 2, …, and picks one. They close
 * in on the sum until rounding in the terms drives them apart, so the best lies at the narrows.
 */
export function accelerate(
  name: string,
  series: SeriesTerms,
  { order }: AcceleratorOptions,
  transform: (terms: DoubleDouble[]) => DoubleDouble[],
): SeriesSum {
  const terms = readTerms(name, series);
  if (terms.length < 3) {
    throw new RangeError(`${name}: at least 3 terms are needed, got ${terms.length}`);
  }
  if (terms.some(([, high]) => Number.isNaN(high))) return seriesSum(dd.from(NaN), NaN, 0);
  const hasEnded = terms.slice(Math.floor((terms.length - 1) / 2)).every(([, high]) => high === 0);
  if (hasEnded) return seriesSum(dd.sum(terms), 0, 0);

  // Scaled so that the first term is about 1, the terms and their reciprocals both stay in range.
  const [, first] = terms.find(([, high]) => high !== 0) ?? dd.ONE;
  const twos = Math.round(Math.log2(Math.abs(first)));
  const estimatesFrom = (given: DoubleDouble[]): DoubleDouble[] =>
    transform(given.map((term) => dd.ldexp(term, -twos))).map((sum) => dd.ldexp(sum, twos));

  const estimates = estimatesFrom(terms);
  // The same again, with each term moved by its own rounding error, up and down in turn.
  const disturbed = estimatesFrom(
    terms.map((term, n) => {
      const epsilon = typeof series[n] === "number" ? 2 ** -53 : 2 ** -104;
      return dd.addNumber(term, (-1) ** n * epsilon * term[1]);
    }),
  );
  const candidates = estimates.map((estimate, k) => {
    const gaps = estimates.slice(Math.max(0, k - 2), k).map((sum) => dd.distance(estimate, sum));
    const spread = gaps.length > 0 ? Math.max(...gaps) : Infinity;
    const error = spread + dd.distance(estimate, disturbed[k] ?? dd.from(NaN));
    return seriesSum(estimate, Number.isNaN(error) ? Infinity : error, k);
  });
  if (order !== undefined && !(Number.isInteger(order) && order in candidates)) {
    const range = `an integer from 0 to ${candidates.length - 1}`;
    throw new RangeError(`${name}: with these terms the order must be ${range}, got ${order}`);
  }
  const eligible =
    order === undefined
      ? candidates.slice(Math.min(2, candidates.length - 1))
      : [candidates[order]];
  const finite = eligible.filter(({ value }) => Number.isFinite(value));
  if (finite.length === 0) throw new ComputationError(`${name} is singular on these terms`);
  return finite.reduce((best, next) => (next.errorEstimate <= best.errorEstimate ? next : best));
}

/** A₁ + A₂, A₃ + A₄, …: one smooth series from two interleaved ones. An odd last term is left out. */
export function pairTerms(series: SeriesTerms): DoubleDouble[] {
  const terms = readTerms("pairTerms", series);
  return Array.from({ length: terms.length >> 1 }, (_, i) =>
    dd.add(terms[2 * i], terms[2 * i + 1]),
  );
}

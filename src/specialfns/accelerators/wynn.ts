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

/** ρ(k+1, n) = ρ(k−1, n+1) + (k+1)/(ρ(k, n+1) − ρ(k, n)); the head of each even column. */
function rhoEstimates(series: DoubleDouble[]): DoubleDouble[] {
  const terms = series.filter(([, high]) => high !== 0).slice(0, 2 * MAX_ORDER + 1);
  let column = partialSums(terms);
  let before = column.map(() => dd.ZERO);
  const estimates = [column[0]];
  for (let k = 1; k < terms.length; k++) {
    const next = column.slice(1).map((below, n) => {
      return dd.add(before[n + 1], dd.div(dd.from(k), dd.sub(below, column[n])));
    });
    [before, column] = [column, next];
    // A zero difference ends the table: the column before was exact, or rounding has won.
    if (!Number.isFinite(next[0][1])) break;
    if (k % 2 === 0) estimates.push(next[0]);
  }
  return estimates;
}

/**
 * Wynn's ρ algorithm, for terms that fall like an integer power of n. Order k fits a rational
 * function of degree k in n to 2k + 1 partial sums.
 */
export function wynnRho(terms: SeriesTerms, options: AcceleratorOptions = {}): SeriesSum {
  refuseUnknownOptions("wynnRho", options, { order: true });
  return accelerate("wynnRho", terms, options, rhoEstimates);
}

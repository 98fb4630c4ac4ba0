import type { Complex } from "../complex.js";

/** The c_k of the polynomial Σ c_k T_k that equals f at the `terms` zeros of T_terms. */
export function chebyshevCoefficients(f: (x: number) => number, terms: number): number[] {
  // T_k at node j is cos(πk(2j + 1)/2n): the table, read with a stride of 2k.
  const period = 4 * terms;
  const cosines = new Float64Array(period).map((_, m) => Math.cos((2 * Math.PI * m) / period));
  const values = new Float64Array(terms).map((_, j) => f(cosines[2 * j + 1]));
  return Array.from({ length: terms }, (_, k) => {
    let sum = 0;
    for (let j = 0, m = k; j < terms; j++) {
      sum += values[j] * cosines[m];
      m += 2 * k;
      if (m >= period) m -= period;
    }
    return (k === 0 ? sum : 2 * sum) / terms;
  });
}

/**
 * The rate r at which the c_k ~ e^(−rk) of a function fall if its nearest singularity is at z.
 * The ellipse through z with foci ±1 has the half axes cosh r and sinh r.
 */
export function decayRate({ re, im }: Complex): number {
  const half = (re * re + im * im - 1) / 2;
  const root = Math.hypot(half, im);
  return Math.asinh(Math.sqrt(half > 0 ? half + root : (im * im) / (root - half || 1)));
}

/** Tr p(X) for p = Σ c_k T_k, from the moments Tr T_k(X). */
export function seriesTrace(coefficients: readonly number[], moments: Float64Array): number {
  return coefficients.reduceRight((sum, c, k) => sum + c * moments[k], 0);
}

/** Tr X·p(X), from one moment more: 2xT_k = T_{k+1} + T_{|k−1|}. */
export function firstMoment(coefficients: readonly number[], moments: Float64Array): number {
  return coefficients.reduce(
    (sum, c, k) => sum + (c * (moments[k + 1] + moments[Math.abs(k - 1)])) / 2,
    0,
  );
}

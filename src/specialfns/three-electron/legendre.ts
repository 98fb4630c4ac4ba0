// The Legendre expansion of a power of the distance between two electrons. With t = r< / r>,
//   r₁₂ⁿ = r>ⁿ Σ_w F(n, w; t) P_w(cos θ₁₂).
import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";
import { memoize } from "../memoize.js";

/** How many w the product of these expansions has: an even power n ≥ 0 ends at w = n/2. */
export const seriesLength = (powers: readonly number[]): number =>
  Math.min(...powers.map((n) => (n >= 0 && n % 2 === 0 ? n / 2 + 1 : Infinity)));

/** Sack's coefficients for n ≥ −1: F(n, w; t) = Σ_p a[p] t^(w+2p). */
export const sackCoefficients = memoize((n: number, w: number): DoubleDouble[] => {
  let a = dd.ONE;
  for (let i = 0; i < w; i++) a = dd.divNumber(dd.mulNumber(a, 2 * i - n), 2 * i + 1);
  const coefficients = [];
  for (let p = 0; a[1] !== 0; p++) {
    coefficients.push(a);
    const numerator = (2 * (w + p) - n) * (2 * p - n - 1);
    a = dd.divNumber(dd.mulNumber(a, numerator), (2 * p + 2) * (2 * (w + p) + 3));
  }
  return coefficients;
});

/** F(−2, 0; t) = artanh(t)/t, given t and 1 − t. */
export function inverseSquareAverage(t: DoubleDouble, complement: DoubleDouble): DoubleDouble {
  const twice = dd.ldexp(t, 1);
  return dd.div(dd.log1p(dd.div(twice, complement)), twice);
}

/** q_w = Q_w(x)/(2t^(w+1)) for w < count, Q being Legendre's second kind and x = (1 + t²)/2t. */
function reducedQ(count: number, t: DoubleDouble, complement: DoubleDouble): DoubleDouble[] {
  const q = [inverseSquareAverage(t, complement)];
  const decayRate = -Math.log(t[1]);
  if (count * decayRate <= 1) {
    // Near t = 1 recur upwards, on the differences D_w = Q_w − Q_(w−1), with ε = x − 1.
    const epsilon = dd.div(dd.mul(complement, complement), dd.ldexp(t, 1));
    let value = dd.mul(q[0], dd.ldexp(t, 1));
    let wDifference = dd.from(-1);
    for (let w = 1; w < count; w++) {
      wDifference = dd.add(wDifference, dd.mulNumber(dd.mul(epsilon, value), 2 * w - 1));
      value = dd.add(value, dd.divNumber(wDifference, w));
      q.push(dd.div(dd.ldexp(value, -1), dd.powInt(t, w + 1)));
    }
    return q;
  }
  // Elsewhere Q is the minimal solution: its ratios q_w/q_(w−1) are a continued fraction.
  const square = dd.mul(t, t);
  const ratios: DoubleDouble[] = [];
  let ratio = dd.ZERO;
  for (let w = count + Math.ceil(40 / decayRate); w > 0; w--) {
    const diagonal = dd.mulNumber(dd.addNumber(square, 1), w + 0.5);
    ratio = dd.div(dd.from(w), dd.sub(diagonal, dd.mulNumber(dd.mul(square, ratio), w + 1)));
    if (w < count) ratios.unshift(ratio);
  }
  ratios.forEach((next, w) => q.push(dd.mul(q[w], next)));
  return q;
}

/** F(n, w; t)/t^w for w < count, given t and 1 − t. */
export function reducedExpansion(
  n: number,
  count: number,
  t: DoubleDouble,
  complement: DoubleDouble,
): DoubleDouble[] {
  if (n === -2) return reducedQ(count, t, complement).map((q, w) => dd.mulNumber(q, 2 * w + 1));
  const square = dd.mul(t, t);
  return Array.from({ length: count }, (_, w) =>
    sackCoefficients(n, w).reduceRight((sum, a) => dd.add(dd.mul(sum, square), a), dd.ZERO),
  );
}

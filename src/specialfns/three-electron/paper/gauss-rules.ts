// The paper's quadrature: for each w, a Gauss rule on (0, 1) whose weight holds Q_w's singularity.
import type { BigNumber } from "mathjs";
import { refuseUnknownOptions } from "../../../support/option-names.js";
import type { DoubleDouble } from "../../double-double/index.js";
import { memoize } from "../../memoize.js";
import { type BigNumbers, bigNumbers, ruleFromBigMoments } from "../../quadrature/moments.js";
import type { QuadratureRule } from "../../quadrature/rule.js";

const MAX_DEGREE = 60;
const MAX_POINTS = 100;

/** The options of `gaussRuleForQ`. */
export interface GaussRuleForQOptions {
  /** Multiply the weight function by ln t. The rule's weights are then negative. */
  logarithmic?: boolean;
}

/** ζ(3) = (5/2) Σ (−1)^(k−1) / (k³ C(2k, k)), which gains 0.6 digits a term. */
function apery({ of, digits }: BigNumbers): BigNumber {
  let sum = of(0);
  let signedBinomial = of(-1);
  for (let k = 1; k < 2 * digits; k++) {
    signedBinomial = signedBinomial.times(2 - 4 * k).div(k);
    sum = sum.plus(of(2.5).div(signedBinomial.times(k ** 3)));
  }
  return sum;
}

/** ∫₀¹ t^(m−1) Q_0 dt for m < count, or with ln t. The sums run over k = m − 1, m − 3, … ≥ 1. */
function momentsOfQ0(big: BigNumbers, count: number, logarithmic: boolean): BigNumber[] {
  const { of } = big;
  const piSquared = of(-1).acos().pow(2);
  const moments = [logarithmic ? apery(big).times(-1.75) : piSquared.div(4)];
  // For even m and for odd: Σ 1/k (with ln 2 if odd), and what Σ 1/k² lacks of its limit.
  const harmonic = [of(0), of(2).ln()];
  const squaresTail = [piSquared.div(8), piSquared.div(24)];
  for (let m = 1; m < count; m++) {
    const parity = m % 2;
    if (m > 1) {
      harmonic[parity] = harmonic[parity].plus(of(1).div(m - 1));
      squaresTail[parity] = squaresTail[parity].minus(of(1).div((m - 1) ** 2));
    }
    const plain = harmonic[parity].times(2).div(m);
    moments.push(logarithmic ? squaresTail[parity].times(2).minus(plain).div(m) : plain);
  }
  return moments;
}

/**
 * M(m, w) = ∫₀¹ t^(m+w−1) Q_w dt for m < count, or with ln t, from
 * 2w M(m, w) = (2w − 1)[M(m, w−1) + M(m+2, w−1)] − 2(w − 1) M(m+2, w−2).
 */
function momentsOfQ(big: BigNumbers, w: number, count: number, logarithmic: boolean): BigNumber[] {
  let current = momentsOfQ0(big, count + 2 * w, logarithmic);
  // Q_1 = x Q_0 − 1: on the first step, the last term is twice the moment of t^m itself.
  let lastTerms = current.map((_, m) => big.of(2).div(logarithmic ? -((m + 1) ** 2) : m + 1));
  for (let v = 1; v <= w; v++) {
    const shifted = current.slice(2);
    const next = shifted.map((moment, m) =>
      moment
        .plus(current[m])
        .times(2 * v - 1)
        .minus(lastTerms[m])
        .div(2 * v),
    );
    lastTerms = shifted.map((moment) => moment.times(2 * v));
    current = next;
  }
  return current;
}

const buildRule = memoize(async (w: number, points: number, logarithmic: boolean) => {
  // Moments lose 1.5 digits a point on the way to a rule, and more as the weight leaves t = 0.
  const big = await bigNumbers(50 + 2 * points + 2 * w);
  return ruleFromBigMoments(big, momentsOfQ(big, w, 2 * points, logarithmic));
});

/**
 * The Gauss rule on (0, 1) for the weight t^(w−1) Q_w((1 + t²)/2t), where Q_w is Legendre's function
 * of the second kind; w ≤ 60 and points ≤ 100. Built in multiple precision, rounded to double-double.
 */
export async function gaussRuleForQ(
  w: number,
  points: number,
  options: GaussRuleForQOptions = {},
): Promise<QuadratureRule<DoubleDouble>> {
  refuseUnknownOptions("gaussRuleForQ", options, { logarithmic: true });
  const { logarithmic = false } = options;
  const requireInteger = (name: string, value: number, least: number, most: number): void => {
    if (Number.isInteger(value) && value >= least && value <= most) return;
    const rule = `${name} must be an integer from ${least} to ${most}`;
    throw new RangeError(`gaussRuleForQ: ${rule}, got ${value}`);
  };
  requireInteger("w", w, 0, MAX_DEGREE);
  requireInteger("points", points, 1, MAX_POINTS);
  return structuredClone(await buildRule(w, points, logarithmic));
}

// Gauss rules on (0, 1) from a weight's moments, by the method of Sack, Donovan and Wheeler.
// The problem loses about 1.5 digits for each point, so it is solved in mathjs BigNumbers.
import type { BigNumber } from "mathjs";
import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";
import { memoize } from "../memoize.js";
import type { QuadratureRule } from "./rule.js";

const MAX_POINTS = 100;

/** BigNumbers that round to `digits` digits. */
export interface BigNumbers {
  digits: number;
  of: (value: number | string) => BigNumber;
}

export const bigNumbers = memoize(async (digits: number): Promise<BigNumbers> => {
  const { create, bignumberDependencies } = await import("mathjs");
  const math = create({ bignumberDependencies }, { precision: digits });
  return { digits, of: (value) => math.bignumber(value) };
});

/** Monic orthogonal polynomials: p_(k+1) = (t − alpha[k]) p_k − beta[k] p_(k−1); beta[0] = ∫ 1. */
interface Recurrence {
  alpha: BigNumber[];
  beta: BigNumber[];
}

/** beta[k] of the monic Legendre polynomials on (0, 1), whose alpha is ½. */
const legendreBeta = ({ of }: BigNumbers, k: number): BigNumber => of(k * k).div(16 * k * k - 4);

/** The integrals of the monic Legendre polynomials π_k, by their recurrence on ∫ t^j π_k. */
function modifiedMoments(big: BigNumbers, moments: BigNumber[]): BigNumber[] {
  const modified = [];
  let before = moments.map(() => big.of(0));
  let row = moments;
  for (let k = 0; row.length > 0; k++) {
    modified.push(row[0]);
    const beta = legendreBeta(big, k);
    const next = row.slice(1).map((up, j) => up.minus(row[j].div(2)).minus(beta.times(before[j])));
    [before, row] = [row, next];
  }
  return modified;
}

/** Wheeler's algorithm, on the rows σ_k[j] = ∫ p_k π_j, which vanish for j < k. */
function wheeler(big: BigNumbers, modified: BigNumber[]): Recurrence {
  const zero = big.of(0);
  const legendre = modified.map((_, j) => legendreBeta(big, j));
  const alpha = [modified[1].div(modified[0]).plus(0.5)];
  const beta = [modified[0]];
  let before = modified.map(() => zero);
  let row = modified;
  for (let k = 1; 2 * k < modified.length; k++) {
    const shift = alpha[k - 1].minus(0.5);
    const next = row.slice(1).map((up, j) => {
      if (j < k) return zero;
      const neighbours = up.plus(legendre[j].times(row[j - 1]));
      return neighbours.minus(shift.times(row[j])).minus(beta[k - 1].times(before[j]));
    });
    alpha.push(
      next[k + 1]
        .div(next[k])
        .minus(row[k].div(row[k - 1]))
        .plus(0.5),
    );
    beta.push(next[k].div(row[k - 1]));
    [before, row] = [row, next];
  }
  return { alpha, beta };
}

/** The zeros of p_n to a double's accuracy: the eigenvalues of the Jacobi matrix. */
async function roughNodes({ alpha, beta }: Recurrence): Promise<number[]> {
  const { EigenvalueDecomposition, Matrix } = await import("ml-matrix");
  const jacobi = Matrix.diag(alpha.map(Number));
  for (let k = 1; k < alpha.length; k++) {
    const coupling = Math.sqrt(Number(beta[k]));
    jacobi.set(k, k - 1, coupling).set(k - 1, k, coupling);
  }
  return new EigenvalueDecomposition(jacobi, { assumeSymmetric: true }).realEigenvalues;
}

/** Polishes a zero of p_n by Newton's method. Its weight is ∫ p_(n−1)² / (p_(n−1) p_n′). */
function nodeAndWeight(
  { of }: BigNumbers,
  { alpha, beta }: Recurrence,
  guess: number,
): BigNumber[] {
  let node = of(guess);
  let weight = of(0);
  for (let step = 0; step < 3; step++) {
    let [before, value, slopeBefore, slope, norm] = [0, 1, 0, 0, 1].map(of);
    alpha.forEach((centre, k) => {
      const offset = node.minus(centre);
      const nextSlope = offset.times(slope).plus(value).minus(beta[k].times(slopeBefore));
      [before, value] = [value, offset.times(value).minus(beta[k].times(before))];
      [slopeBefore, slope] = [slope, nextSlope];
      norm = norm.times(beta[k]);
    });
    weight = norm.div(before.times(slope));
    node = node.minus(value.div(slope));
  }
  return [node, weight];
}

/** The n-point rule from 2n moments. */
export async function ruleFromBigMoments(
  big: BigNumbers,
  moments: BigNumber[],
): Promise<QuadratureRule<DoubleDouble>> {
  const { alpha, beta } = wheeler(big, modifiedMoments(big, moments));
  if (!(beta.slice(1).every((b) => b.gt(0)) && alpha.every((a) => a.gt(0) && a.lt(1)))) {
    throw new RangeError(
      "gaussFromMoments: the moments must be those of a weight of one sign on (0, 1), " +
        `to about ${Math.ceil(16 + 0.8 * moments.length)} digits or more`,
    );
  }
  // From here on the problem is well conditioned.
  const short = await bigNumbers(48);
  const shorten = (x: BigNumber): BigNumber => short.of(x.toExponential(short.digits));
  const recurrence = { alpha: alpha.map(shorten), beta: beta.map(shorten) };
  const pairs = (await roughNodes(recurrence)).map((guess) =>
    nodeAndWeight(short, recurrence, guess).map((x) => dd.parse(x.toString())),
  );
  return { nodes: pairs.map(([node]) => node), weights: pairs.map(([, weight]) => weight) };
}

/**
 * The n-point Gauss rule for a weight function of one sign on (0, 1), from its 2n moments
 * ∫ t^j · weight, j = 0…2n − 1, as decimal strings. For 32 digits give them to 35 + 1.6n.
 */
export async function gaussFromMoments(
  moments: readonly string[],
): Promise<QuadratureRule<DoubleDouble>> {
  const points = moments.length / 2;
  if (!Number.isInteger(points) || points < 1 || points > MAX_POINTS) {
    const rule = `the number of moments must be even, from 2 to ${2 * MAX_POINTS}`;
    throw new RangeError(`gaussFromMoments: ${rule}, got ${moments.length}`);
  }
  const texts = moments.map((moment) => String(moment).trim());
  // A SyntaxError for what is no decimal, before mathjs is loaded.
  texts.forEach((text) => dd.parse(text));
  const big = await bigNumbers(50 + 4 * points);
  return ruleFromBigMoments(big, texts.map(big.of));
}

// J_K(A, B) = ∫₀¹ u^K (Au + B)^(−Λ−1) du, the inner integral of every W_Q.
import * as dd from "../../double-double/index.js";
import type { DoubleDouble } from "../../double-double/index.js";

/** J_K (A + B)^(Λ+1) = ₂F₁(Λ + 1, 1; K + 2; z)/(K + 1), z = A/(A + B). Its terms are positive. */
function bySeries(K: number, degree: number, z: DoubleDouble): DoubleDouble {
  let term = dd.ratio(1, K + 1);
  let sum = term;
  for (let p = 0; term[1] > 1e-36 * sum[1]; p++) {
    term = dd.divNumber(dd.mulNumber(dd.mul(term, z), degree + 1 + p), K + 2 + p);
    sum = dd.add(sum, term);
  }
  return sum;
}

/** The same at K = Λ, for z near 1: z^(−Λ−1) [−ln(1 − z) − Σ z^q/q], q = 1…Λ. */
function byLogarithm(degree: number, z: DoubleDouble, complement: DoubleDouble): DoubleDouble {
  let sum = dd.neg(dd.log(complement));
  for (let q = 1; q <= degree; q++) sum = dd.sub(sum, dd.divNumber(dd.powInt(z, q), q));
  return dd.div(sum, dd.powInt(z, degree + 1));
}

/**
 * J_K(A, B) for K = 0…highest. The recurrence (K + 1) B J_K + (K + 1 − Λ) A J_(K+1) =
 * (A + B)^−Λ is stable in both directions away from K = ΛA/(A − B), so it starts there.
 */
export function rationalMoments(
  A: DoubleDouble,
  B: DoubleDouble,
  degree: number,
  highest: number,
): DoubleDouble[] {
  const total = dd.add(A, B);
  const [z, complement] = [dd.div(A, total), dd.div(B, total)];
  const nearOne = (degree + 2) * B[1] < A[1];
  const turningPoint = A[1] > B[1] ? Math.ceil((degree * A[1]) / (A[1] - B[1])) : Infinity;
  const start = nearOne ? degree : Math.min(turningPoint, highest);

  const scaled = new Array<DoubleDouble>(Math.max(start, highest) + 1);
  scaled[start] = nearOne ? byLogarithm(degree, z, complement) : bySeries(start, degree, z);
  for (let K = start - 1; K >= 0; K--) {
    const rest = dd.sub(dd.ONE, dd.mulNumber(dd.mul(z, scaled[K + 1]), K + 1 - degree));
    scaled[K] = dd.div(rest, dd.mulNumber(complement, K + 1));
  }
  for (let K = start; K < highest; K++) {
    const rest = dd.sub(dd.ONE, dd.mulNumber(dd.mul(complement, scaled[K]), K + 1));
    scaled[K + 1] = dd.div(rest, dd.mulNumber(z, K + 1 - degree));
  }
  const factor = dd.powInt(total, -degree - 1);
  return scaled.map((moment) => dd.mul(moment, factor));
}

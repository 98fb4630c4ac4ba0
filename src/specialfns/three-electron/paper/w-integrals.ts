// The W_Q integrals: with N = Λ − 2 − L − M,
//   ∫ x^L y^M z^N exp(−ax − by − cz) Q_w  over 0 < x < y < z,
// where Q_w belongs to the ratio t = y/z (W₁), x/y (W₂) or x/z (W₃). Each is Λ! ∫₀¹ Q_w φ(t) dt.
import * as dd from "../../double-double/index.js";
import type { DoubleDouble } from "../../double-double/index.js";
import { Vector } from "../../double-double/vector.js";
import { memoize } from "../../memoize.js";
import { rationalMoments } from "./rational-moments.js";

/** φ at each node of a rule, for the powers L and M. */
export type Integrand = (L: number, M: number) => Vector;

export type OrderedExponents = [a: DoubleDouble, b: DoubleDouble, c: DoubleDouble];

/** Makes the three kinds of φ on any nodes, so that any rule for Q_w can integrate them. */
export class WIntegrands {
  private readonly power = memoize((exponent: number) =>
    Vector.of(this.nodes.map((t) => dd.powInt(t, exponent))),
  );

  /** `highest` bounds L + M + 1, L, M and Λ − M. */
  constructor(
    private readonly nodes: readonly DoubleDouble[],
    private readonly degree: number,
    private readonly highest: number,
  ) {}

  /** φ = t^(L+M+1) J_L(at, bt + c) */
  w1([a, b, c]: OrderedExponents): Integrand {
    const J = this.moments((t) => [dd.mul(a, t), dd.add(dd.mul(b, t), c)]);
    return (L, M) => this.timesPower(L + M + 1, J(L));
  }

  /** φ = t^L J_(L+M+1)(at + b, c) */
  w2([a, b, c]: OrderedExponents): Integrand {
    const J = this.moments((t) => [dd.add(dd.mul(a, t), b), c]);
    return (L, M) => this.timesPower(L, J(L + M + 1));
  }

  /**
   * φ = t^L ∫_t^1 u^M (bu + d)^(−Λ−1) du, d = at + c. That is a difference of two integrals from
   * 0, or, after u → 1/u, of two to infinity. The pair that stays off the integrand's peak is taken.
   */
  w3([a, b, c]: OrderedExponents): Integrand {
    const d = (t: DoubleDouble): DoubleDouble => dd.add(dd.mul(a, t), c);
    const belowOne = this.moments((t) => [b, d(t)]);
    const belowT = this.moments((t) => [dd.mul(b, t), d(t)]);
    const aboveT = this.moments((t) => [d(t), dd.mul(b, t)]);
    const aboveOne = this.moments((t) => [d(t), b]);
    const pastPeak = this.nodes.map((t) => b[1] * t[1] > d(t)[1]);
    const difference = (x: Vector, y: Vector): Vector => x.addScaled(dd.from(-1), y);
    return (L, M) => {
      const K = this.degree - 1 - M;
      const fromZero = (): Vector =>
        difference(this.timesPower(L, belowOne(M)), this.timesPower(L + M + 1, belowT(M)));
      if (K < 0) return fromZero();
      const toInfinity = difference(
        this.timesPower(L + M + 1, aboveT(K)),
        this.timesPower(L, aboveOne(K)),
      );
      if (M < 0) return toInfinity;
      const otherwise = fromZero();
      return Vector.of(pastPeak.map((past, i) => (past ? toInfinity : otherwise).at(i)));
    };
  }

  /** K ↦ J_K(A, B) at each node. */
  private moments(at: (t: DoubleDouble) => [DoubleDouble, DoubleDouble]): (K: number) => Vector {
    const byNode = this.nodes.map((t) => rationalMoments(...at(t), this.degree, this.highest));
    return memoize((K: number) => Vector.of(byNode.map((moments) => moments[K])));
  }

  private timesPower(exponent: number, vector: Vector): Vector {
    return new Vector(vector.length).setProduct(this.power(exponent), vector);
  }
}

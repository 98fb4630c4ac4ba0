/**
 * Kubo's formulas as sums over pairs of levels, with the integrals over E in closed form. With
 * u_n = 1/(E + iη − ε_n), Δ = ε_n − ε_m and M_nm = ⟨m|V_a|n⟩⟨n|V_b|m⟩ = R + iI,
 *
 *     static    Σ ∫ −f′ (M u_n ū_m − R Re u_n u_m) + Σ Re ∫ f iIΔ u_n² u_m²
 *     optical   Σ ∫ (f(E) − f(E + ω))/ω · R Re u_n(E) (ū_m − u_m)(E + ω)
 *
 * Partial fractions leave functions of one level each, so that a further μ costs no pass over the pairs.
 */
import type { Dense } from "../dense/matrix.js";
import { thermalMeans } from "./thermal.js";

/** Where a response is wanted. With frequencies there is one μ, and their rows follow its own. */
export interface KuboPoints {
  readonly mu: Float64Array;
  readonly frequencies: Float64Array;
  readonly kT: number;
  readonly broadening: number;
}

/** M_nm as a polynomial in E: one Hermitian matrix, or three with an overlap. */
export type PairWeights = readonly Dense[];

/** In units of η. Closer poles count as one, where that errs less than the rounding of 1/Δ or of 1/Δ². */
const CLOSE = 1e-4;
const CLOSE_IN_SEA = 1e-3;

/** The response is even in ω, so this stands for any lower one, to its square. */
export const leastFrequency = (broadening: number): number => CLOSE * broadening;

export class PairSums {
  /** Shaped [μ and then ω, components]. */
  readonly sums: Float64Array;
  /** The size of the terms that cancel in the Fermi sea, which sets its rounding. */
  cancelled = 0;
  private readonly factors: Float64Array;
  private readonly means: Float64Array;

  /** With `isEven`, each M stands for its conjugate too, so that I drops out. */
  constructor(
    private readonly points: KuboPoints,
    private readonly size: number,
    private readonly components: number,
    private readonly isEven: boolean,
  ) {
    this.sums = new Float64Array((points.mu.length + points.frequencies.length) * components);
    this.factors = new Float64Array(8 * size * components);
    this.means = new Float64Array(24 * size);
  }

  /** A component's weights need last only until the next are asked for. */
  add(levels: Float64Array, weight: number, weightsOf: (component: number) => PairWeights): void {
    const { size, components, factors, means, sums } = this;
    const { mu, frequencies, kT, broadening } = this.points;
    const meansAt = (energy: number, part: number): void => {
      for (let n = 0; n < size; n++)
        thermalMeans(energy - levels[n], broadening, kT, means, 8 * (part * size + n));
    };
    for (let c = 0; c < components; c++) {
      const weights = weightsOf(c);
      this.cancelled += weight * this.findFactors(levels, weights, 8 * size * c);
      for (let k = 0; k < frequencies.length; k++) {
        const frequency = Math.max(frequencies[k], leastFrequency(broadening));
        if (k === 0) meansAt(mu[0], 1);
        meansAt(mu[0] - frequency, 0);
        meansAt(mu[0] + frequency, 2);
        sums[(1 + k) * components + c] += weight * this.optical(levels, weights, frequency);
      }
    }
    for (let k = 0; k < mu.length; k++) {
      meansAt(mu[k], 0);
      for (let c = 0, at = 0; c < components; c++) {
        let sum = 0;
        for (let e = 0; e < 8 * size; e += 2, at += 2)
          sum += factors[at] * means[e] - factors[at + 1] * means[e + 1];
        sums[k * components + c] += weight * sum;
      }
    }
  }

  /** Writes each level's factors of ln z, u, u² and u³, and returns the size of what cancels. */
  private findFactors(levels: Float64Array, [m0, m1, m2]: PairWeights, first: number): number {
    const { size, factors } = this;
    const eta = this.points.broadening;
    // Column n holds the conjugates of row n.
    const sign = this.isEven ? 0 : -1;
    let cancelled = 0;
    factors.fill(0, first, first + 8 * size);
    for (let n = 0, e = 0, at = first; n < size; n++, at += 8) {
      const x = levels[n];
      for (let m = 0; m < size; m++, e++) {
        // R and I, with their slopes, at the pole E = ε_n − iη.
        const r2 = m2 ? m2.re[e] : 0;
        const i2 = m2 ? sign * m2.im[e] : 0;
        const r1 = m1 ? m1.re[e] + 2 * x * r2 : 0;
        const i1 = m1 ? sign * m1.im[e] + 2 * x * i2 : 0;
        const rRe = m0.re[e] + x * (r1 - x * r2) - eta * eta * r2;
        const iRe = sign * m0.im[e] + x * (i1 - x * i2) - eta * eta * i2;
        const rIm = -eta * r1;
        const iIm = -eta * i1;
        const gap = x - levels[m];
        const inverse = 1 / gap;

        const scale = 2 / (gap * gap + 4 * eta * eta);
        factors[at + 2] += scale * ((rRe - iIm) * gap - (rIm + iRe) * 2 * eta);
        factors[at + 3] += scale * ((rIm + iRe) * gap + (rRe - iIm) * 2 * eta);
        if (Math.abs(gap) > CLOSE * eta) {
          factors[at + 2] -= 2 * rRe * inverse;
          factors[at + 3] -= 2 * rIm * inverse;
        } else {
          factors[at + 2] -= r1;
          factors[at + 3] += 2 * eta * r2;
          factors[at + 4] -= rRe;
          factors[at + 5] -= rIm;
        }
        if (Math.abs(gap) > CLOSE_IN_SEA * eta) {
          const residue = 2 * inverse * (i1 - 2 * iRe * inverse);
          factors[at] += 4 * inverse * (eta * i2 + iIm * inverse);
          factors[at + 1] += residue;
          factors[at + 2] += 2 * iIm * inverse;
          factors[at + 3] -= 2 * iRe * inverse;
          cancelled += Math.abs(residue);
        } else {
          factors[at + 3] -= gap * i2;
          factors[at + 4] -= gap * eta * i2;
          factors[at + 5] -= (gap * i1) / 2;
          factors[at + 6] += (gap * iIm) / 3;
          factors[at + 7] -= (gap * iRe) / 3;
        }
      }
    }
    return cancelled;
  }

  /**
   * `means` are those at μ − ω, μ and μ + ω. R is taken halfway, at E + ω/2. As R_nm = R_mn, one
   * pass takes the pole of level n both as the lower level of a pair and as the upper.
   */
  private optical(levels: Float64Array, [m0, m1, m2]: PairWeights, frequency: number): number {
    const { size, means } = this;
    const eta = this.points.broadening;
    let sum = 0;
    for (let part = 0; part < 2; part++) {
      const shift = part === 0 ? frequency : -frequency;
      for (let n = 0, e = 0; n < size; n++) {
        const x = levels[n] + shift / 2;
        let logRe = 0;
        let logIm = 0;
        let poleRe = 0;
        let poleIm = 0;
        for (let m = 0; m < size; m++, e++) {
          const r2 = m2 ? m2.re[e] : 0;
          const r1 = m1 ? m1.re[e] + 2 * x * r2 : 0;
          const rRe = m0.re[e] + x * (r1 - x * r2) - eta * eta * r2;
          const rIm = -eta * r1;
          const gap = levels[n] - levels[m] + shift;
          const scale = 1 / (gap * gap + 4 * eta * eta);
          const isClose = Math.abs(gap) <= 2 * CLOSE * eta;
          const real = isClose ? scale * gap : (-4 * eta * eta * scale) / gap;
          logRe += rRe * real - rIm * 2 * eta * scale;
          logIm += rIm * real + rRe * 2 * eta * scale;
          if (!isClose) continue;
          logRe -= r1 / 2;
          logIm += eta * r2;
          poleRe += rRe / 2;
          poleIm += rIm / 2;
        }
        const low = 8 * (part * size + n);
        const high = low + 8 * size;
        sum += logRe * (means[high] - means[low]) - logIm * (means[high + 1] - means[low + 1]);
        sum += poleRe * (means[high + 2] - means[low + 2]);
        sum -= poleIm * (means[high + 3] - means[low + 3]);
      }
    }
    return sum / frequency;
  }
}

import { chebyshevCoefficients, decayRate } from "../../../linalg/chebyshev/series.js";
import type { Interval } from "../../../linalg/rational/partial-fractions.js";
import { digamma } from "../../../specialfns/digamma.js";
import { InputError } from "../../../support/errors.js";

/** The coefficients cost the square of their number. */
export const MOST_TERMS = 2 ** 14;
/** e⁻³⁷ is the rounding of an occupation. */
const ROUNDING_EXPONENT = 37;

/** ω_l = (2l − 1)π kT, for l = 1, 2, … */
export function matsubaraFrequency(l: number, kT: number): number {
  return (2 * l - 1) * Math.PI * kT;
}

/**
 * What N poles leave of the Fermi function: f(x) = −2kT Re Σ 1/(x − iω_l) + tail(x), with
 * tail(x) = 1/2 − Im ψ(N + 1/2 + ix/2πkT)/π. It is as smooth as f at 2N + 1 times the temperature.
 */
export class Tail {
  readonly centre: number;
  readonly halfWidth: number;

  constructor(
    readonly poles: number,
    private readonly kT: number,
    { lower, upper }: Interval,
  ) {
    this.centre = (lower + upper) / 2;
    this.halfWidth = (upper - lower) / 2;
  }

  at(x: number): number {
    return 0.5 - digamma({ re: this.poles + 0.5, im: x / (2 * Math.PI * this.kT) }).im / Math.PI;
  }

  /** The first `terms` of the series at μ. */
  coefficients(mu: number, terms: number): number[] {
    return this.series(mu, terms).slice(0, terms);
  }

  /** The terms after which the series at μ has fallen to rounding. */
  length(mu: number): number {
    const { poles, kT, centre, halfWidth } = this;
    const nextFrequency = matsubaraFrequency(poles + 1, kT);
    const rate = decayRate({ re: (mu - centre) / halfWidth, im: nextFrequency / halfWidth });
    return Math.ceil(ROUNDING_EXPONENT / rate) + 1;
  }

  /** The Chebyshev series of tail(ε − μ) on the spectrum, to that length. */
  series(mu: number, fewestTerms = 1): number[] {
    const { poles, centre, halfWidth } = this;
    const terms = Math.max(fewestTerms, this.length(mu));
    if (terms > MOST_TERMS) {
      throw new InputError(
        `after ${poles} Matsubara poles the tail takes ${terms} Chebyshev terms at this ` +
          `temperature, and the limit is ${MOST_TERMS}: give more poles, or use the method "poles"`,
      );
    }
    return chebyshevCoefficients((x) => this.at(centre - mu + halfWidth * x), terms);
  }
}

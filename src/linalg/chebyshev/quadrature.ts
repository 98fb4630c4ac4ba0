/** Moments as weights on the zeros of a Chebyshev polynomial, which then stand for the levels. */
import FFT from "fft.js";
import type { Line } from "../dense/line-shape.js";
import type { Scaling } from "./abreast.js";
import { decayRate } from "./series.js";

/**
 * The even number of moments that gives a line to within `share` of its peak, at any energy and for
 * any level. The weights alias the terms that are left out, so those may add up to half of that.
 */
export function momentsFor(
  { broadening, gaussian }: Line,
  { halfWidth }: Scaling,
  share: number,
): number {
  const width = broadening / halfWidth;
  const exponent = Math.log(2 / Math.min(share, 0.1));
  // A line at the centre is the slowest. A Gaussian's terms there fall as e^(−m²w²/2) once m is past
  // the exponent, and a Lorentzian's are at most 2w·e^(−rm)/cosh r of its peak, with sinh r = w.
  const length = gaussian
    ? Math.sqrt(2 * exponent) / width + exponent / 2
    : (exponent + Math.log(4)) / decayRate({ re: 0, im: width }) + 1;
  return 2 * Math.ceil(length / 2);
}

export const nodesFor = (length: number): number => 2 ** Math.ceil(Math.log2(length));

/** Σ_j w_j p(x_j) = ⟨v|p(X)|v⟩ for every polynomial that the moments cover. */
export class Quadrature {
  /** The x_j = cos θ_j, with θ_j = π(j + ½)/n, as energies. */
  readonly levels: Float64Array;
  private readonly fft: FFT;
  private readonly phases: Float64Array;
  private readonly terms: Float64Array;
  private readonly sums: Float64Array;

  constructor(length: number, { centre, halfWidth }: Scaling) {
    const n = nodesFor(length);
    this.levels = new Float64Array(n).map(
      (_, j) => centre + halfWidth * Math.cos((Math.PI * (j + 0.5)) / n),
    );
    this.fft = new FFT(2 * n);
    this.phases = new Float64Array(2 * length).map(
      (_, k) =>
        ((k < 2 ? 1 : 2) / n) * (k % 2 ? Math.sin : Math.cos)((-Math.PI * (k >> 1)) / (2 * n)),
    );
    [this.terms, this.sums] = [new Float64Array(4 * n), new Float64Array(4 * n)];
  }

  /** Writes w_j = Σ_m (2 − δ_m0) μ_m cos(mθ_j)/n to every `stride`-th place. */
  weigh(moments: Float64Array, to: Float64Array, stride: number): void {
    const { phases, terms, sums, levels } = this;
    for (let k = 0; k < phases.length; k++) terms[k] = phases[k] * moments[k >> 1];
    this.fft.transform(sums, terms);
    for (let j = 0; j < levels.length; j++) to[j * stride] = sums[2 * j];
  }
}

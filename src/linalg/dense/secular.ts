/** The eigenproblem of diag(d) + ρ·z·zᵀ, for ascending d that differ, no z_j of zero, and ρ > 0. */

const MOST_STEPS = 200;

export class Secular {
  /** Root i is `origins[i] + offsets[i]`. Its origin is the nearest pole, so that d_j − λ_i keeps its digits. */
  private readonly origins: Float64Array;
  private readonly offsets: Float64Array;
  private readonly squares: Float64Array;
  /** The z whose eigenvalues are exactly the roots found, which makes the vectors orthogonal (Gu and Eisenstat). */
  private readonly fitted: Float64Array;
  /** f at the last place, and the slopes of its terms from the poles below and above. */
  private readonly at = { value: 0.5, below: 0.5, above: 0.5, rounding: 0.5 };

  constructor(
    private readonly d: Float64Array,
    z: Float64Array,
    rho: number,
  ) {
    const { length } = d;
    [this.origins, this.offsets] = [new Float64Array(length), new Float64Array(length)];
    this.squares = z.map((x) => rho * x * x);
    const products = new Float64Array(length).fill(1);
    for (let i = 0; i < length; i++) {
      this.findRoot(i);
      const [origin, offset, pole] = [this.origins[i], this.offsets[i], d[i]];
      for (let j = 0; j < length; j++) products[j] *= (d[j] - origin - offset) / (d[j] - pole || 1);
    }
    this.fitted = products.map((square, j) => Math.sign(z[j]) * Math.sqrt(Math.abs(square)));
  }

  root(i: number): number {
    return this.origins[i] + this.offsets[i];
  }

  /** Writes the unit vector of root i, with its element j at `at + places[j]`. */
  writeVector(i: number, places: Int32Array, into: Float64Array, at: number): void {
    const { d, fitted } = this;
    const [origin, offset] = [this.origins[i], this.offsets[i]];
    let square = 0;
    for (let j = 0; j < d.length; j++) {
      const x = (into[at + places[j]] = fitted[j] / (d[j] - origin - offset));
      square += x * x;
    }
    for (let j = 0, scale = 1 / Math.sqrt(square); j < d.length; j++) into[at + j] *= scale;
  }

  /** f(λ) = 1 + Σ ρz_j²/(d_j − λ) rises through zero once above each pole. Each step fits two poles to it (Li). */
  private findRoot(i: number): void {
    const { d, squares, at } = this;
    const isLast = i === d.length - 1;
    const gap = isLast ? 2 * squares.reduce((a, b) => a + b) : d[i + 1] - d[i];
    this.evaluate(i, d[i], gap / 2);
    const isUpper = !isLast && at.value < 0;
    const origin = (this.origins[i] = isUpper ? d[i + 1] : d[i]);
    // The interval's ends, as offsets.
    const [left, right] = isUpper ? [-gap, 0] : [0, gap];
    let [low, high, offset] = [left, right, (left + right) / 2];
    for (let step = 0; step < MOST_STEPS && Math.abs(at.value) > at.rounding; step++) {
      if (at.value < 0) low = offset;
      else high = offset;
      const [p, q] = [left - offset, right - offset];
      // The first step gives the two poles their own weights, and so finds a root that hugs one.
      const s = step === 0 ? squares[i] : p * p * at.below;
      const t = isLast ? 0 : step === 0 ? squares[i + 1] : q * q * at.above;
      // c + s/(left − x) + t/(right − x) = 0, where one of left and right is 0.
      const c = at.value - s / p - t / q;
      const [a, b] = [c * (left + right) + s + t, s * right + t * left];
      const radical = Math.sqrt(Math.abs(a * a - 4 * b * c));
      const fit = isLast ? s / c : a > 0 ? (2 * b) / (a + radical) : (a - radical) / (2 * c);
      const next = fit > low && fit < high ? fit : (low + high) / 2;
      if (next === offset) break;
      this.evaluate(i, origin, (offset = next));
    }
    this.offsets[i] = offset;
  }

  private evaluate(i: number, origin: number, offset: number): void {
    const { d, squares, at } = this;
    let lower = 0;
    let upper = 0;
    let below = 0;
    let above = 0;
    for (let j = 0; j <= i; j++) {
      const inverse = 1 / (d[j] - origin - offset);
      lower += squares[j] * inverse;
      below += squares[j] * inverse * inverse;
    }
    for (let j = d.length - 1; j > i; j--) {
      const inverse = 1 / (d[j] - origin - offset);
      upper += squares[j] * inverse;
      above += squares[j] * inverse * inverse;
    }
    at.value = 1 + lower + upper;
    at.below = below;
    at.above = above;
    at.rounding = 4 * Number.EPSILON * (1 + upper - lower);
  }
}

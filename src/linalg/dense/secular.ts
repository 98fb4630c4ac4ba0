/** The eigenproblem of diag(d) + ρ·z·zᵀ, for ascending d that differ, no z_j of zero, and ρ > 0. */
import { paddedRows, type Core } from "../kernels/core.js";

const MOST_STEPS = 200;
/** The columns of a table of trial roots: those of `secularSums`, and then the bracket of each. */
const [ROOT, ORIGIN, OFFSET, LOWER, UPPER, BELOW, ABOVE, LOW, HIGH] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

export class Secular {
  /** Root i is `origins[i] + offsets[i]`. Its origin is the nearest pole, so that d_j − λ_i keeps its digits. */
  private readonly origins: Float64Array;
  private readonly offsets: Float64Array;
  /** The z whose eigenvalues are exactly the roots found, which makes the vectors orthogonal (Gu and Eisenstat). */
  private readonly fitted: Float64Array;

  /** Works in the heap's packing space. */
  constructor(
    core: Core,
    private readonly d: Float64Array,
    z: Float64Array,
    rho: number,
  ) {
    const { length } = d;
    [this.origins, this.offsets] = [d.slice(), new Float64Array(length)];
    this.findRoots(core, z, rho);
    const products = (this.fitted = new Float64Array(length).fill(1));
    for (let i = 0; i < length; i++) {
      const origin = this.origins[i];
      const offset = this.offsets[i];
      const pole = d[i];
      for (let j = 0; j < i; j++) products[j] *= (d[j] - origin - offset) / (d[j] - pole);
      products[i] *= pole - origin - offset;
      for (let j = i + 1; j < length; j++) products[j] *= (d[j] - origin - offset) / (d[j] - pole);
    }
    for (let j = 0; j < length; j++)
      products[j] = Math.sign(z[j]) * Math.sqrt(Math.abs(products[j]));
  }

  root(i: number): number {
    return this.origins[i] + this.offsets[i];
  }

  /** Writes the unit vector of root i, with its element j at `at + places[j]`. */
  writeVector(i: number, places: Int32Array, into: Float64Array, at: number): void {
    const { d, fitted } = this;
    const origin = this.origins[i];
    const offset = this.offsets[i];
    let square = 0;
    for (let j = 0; j < d.length; j++) {
      const x = (into[at + places[j]] = fitted[j] / (d[j] - origin - offset));
      square += x * x;
    }
    for (let j = 0, scale = 1 / Math.sqrt(square); j < d.length; j++) into[at + j] *= scale;
  }

  /**
   * f(λ) = 1 + Σ ρz_j²/(d_j − λ) rises through zero once above each pole. Each step fits two poles
   * to it (Li). All roots step together, and one that is found leaves the table.
   */
  private findRoots({ heap, kernels }: Core, z: Float64Array, rho: number): void {
    const { d, origins, offsets } = this;
    const { length } = d;
    const stride = paddedRows(length);
    const [poles, squares] = [(HIGH + 1) * stride, (HIGH + 2) * stride];
    let total = 0;
    for (let j = 0; j < length; j++) total += heap[squares + j] = rho * z[j] * z[j];
    heap.set(d, poles);
    const gapAbove = (i: number): number => (i < length - 1 ? d[i + 1] - d[i] : 2 * total);
    for (let i = 0; i < length; i++) {
      heap[ROOT * stride + i] = i;
      heap[ORIGIN * stride + i] = d[i];
      heap[OFFSET * stride + i] = gapAbove(i) / 2;
    }
    for (let step = 0, count = length; count > 0; step++) {
      kernels.secularSums(length, count, poles, squares, 0, stride, 0);
      let kept = 0;
      for (let row = 0; row < count; row++) {
        const i = heap[ROOT * stride + row] | 0;
        const isLast = i === length - 1;
        const lower = heap[LOWER * stride + row];
        const upper = heap[UPPER * stride + row];
        const value = 1 + lower + upper;
        if (step === 0 && !isLast && value < 0) origins[i] = d[i + 1];
        // The interval's ends, as offsets: one of them is 0.
        const left = d[i] - origins[i];
        const right = left + gapAbove(i);
        const offset = (offsets[i] = step ? heap[OFFSET * stride + row] : (left + right) / 2);
        if (step === MOST_STEPS || !(Math.abs(value) > 4 * Number.EPSILON * (1 + upper - lower)))
          continue;
        const low = value < 0 ? offset : step ? heap[LOW * stride + row] : left;
        const high = value > 0 ? offset : step ? heap[HIGH * stride + row] : right;
        const p = left - offset;
        const q = right - offset;
        // The first step gives the two poles their own weights, and so finds a root that hugs one.
        const s = step ? p * p * heap[BELOW * stride + row] : heap[squares + i];
        const t = isLast ? 0 : step ? q * q * heap[ABOVE * stride + row] : heap[squares + i + 1];
        // c + s/(left − x) + t/(right − x) = 0.
        const c = value - s / p - t / q;
        const a = c * (left + right) + s + t;
        const b = s * right + t * left;
        const radical = Math.sqrt(Math.abs(a * a - 4 * b * c));
        const fit = isLast ? s / c : a > 0 ? (2 * b) / (a + radical) : (a - radical) / (2 * c);
        const next = fit > low && fit < high ? fit : (low + high) / 2;
        if (next === offset) continue;
        heap[ROOT * stride + kept] = i;
        heap[ORIGIN * stride + kept] = origins[i];
        heap[OFFSET * stride + kept] = next;
        heap[LOW * stride + kept] = low;
        heap[HIGH * stride + kept++] = high;
      }
      count = kept;
    }
  }
}

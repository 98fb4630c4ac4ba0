import { addScaled, dot } from "../../../linalg/sum.js";

const MOST_ITERATIONS = 200;
const RESIDUAL = 1e-4;

/** How a metal answers a change of the potential. */
export interface Screening {
  readonly sites: number;
  /** d = ∂n/∂μ, for one spin after the other or for their sum. */
  readonly states: Float64Array;
  /** The number of equal runs of `states` that each keep their electrons: 0 at a fixed μ. */
  readonly conserved: number;
  /** K, from the total density to the potential. */
  readonly response: (change: Float64Array) => Float64Array;
}

/**
 * The x with (1 + χK) x = r, for χ = diag d − ddᵀ/Σd (Herbst and Levitt, J. Phys. Condens. Matter
 * 33, 085503, 2021). With χ = BBᵀ it is r − B (1 + BᵀKB)⁻¹ BᵀK r, by conjugate gradients.
 */
export function screened(residual: Float64Array, screening: Screening): Float64Array {
  const { sites, states, conserved, response } = screening;
  const roots = states.map(Math.sqrt);
  const project = (y: Float64Array): Float64Array => {
    for (let run = 0, length = y.length / conserved; run < conserved; run++) {
      const [part, root] = [y, roots].map((v) => v.subarray(run * length, (run + 1) * length));
      addScaled(part, -dot(part, root) / (dot(root, root) || 1), root);
    }
    return y;
  };
  const timesB = (y: Float64Array): Float64Array => {
    const x = project(y.slice());
    for (let i = 0; i < x.length; i++) x[i] *= roots[i];
    return x;
  };
  const timesBtK = (x: Float64Array): Float64Array => {
    const total = x.slice(0, sites);
    if (x.length > sites) addScaled(total, 1, x.subarray(sites));
    const potential = response(total);
    const y = roots.slice();
    for (let i = 0; i < y.length; i++) y[i] *= potential[i % sites];
    return project(y);
  };

  const x = residual.slice();
  const left = timesBtK(residual);
  const direction = left.slice();
  let square = dot(left, left);
  const enough = RESIDUAL ** 2 * square;
  for (let iteration = 0; iteration < MOST_ITERATIONS && square > enough; iteration++) {
    const moved = timesB(direction);
    const image = timesBtK(moved);
    addScaled(image, 1, direction);
    const length = square / dot(direction, image);
    // A rough K need not be quite positive.
    if (!(length > 0 && length < Infinity)) break;
    addScaled(x, -length, moved);
    addScaled(left, -length, image);
    const before = square;
    square = dot(left, left);
    for (let i = 0; i < left.length; i++) direction[i] = left[i] + (square / before) * direction[i];
  }
  return x;
}

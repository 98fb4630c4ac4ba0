import { addScaled, dot } from "../../../linalg/sum.js";
import { difference } from "./vectors.js";

const DAMPING = 0.8;
/** A step is left out if all but this share of it lies in the span of later ones. */
const LEAST_NOVELTY = 1e-4;

/** An input density, and the preconditioned change that it led to. */
export interface Trial {
  readonly input: Float64Array;
  readonly residual: Float64Array;
}

/** A vector, and what a linear map makes of it. */
type Pair = readonly [Float64Array, Float64Array];

/**
 * The move from the latest input, `trials[0]`, by Anderson's method: to the combination of the
 * trials whose residual is least, and on along that residual.
 */
export function andersonMove(trials: readonly Trial[]): Float64Array {
  const { residual } = trials[0];
  const move = residual.map((value) => DAMPING * value);
  const pairs = secants(trials).map(([input, change]): Pair => [change, input]);
  for (const [change, input] of orthonormalized(pairs)) {
    const weight = dot(change, residual);
    addScaled(move, -weight, input);
    addScaled(move, -weight * DAMPING, change);
  }
  return move;
}

/**
 * Anderson's method finds saddles of the free energy as readily as minima. Along a direction in
 * which the trials show the residual to grow with the input, a move against the residual is a move
 * up to a saddle: this mirrors it, in place. Returns whether it did.
 */
export async function turnFromSaddle(
  move: Float64Array,
  trials: readonly Trial[],
): Promise<boolean> {
  const basis = orthonormalized(secants(trials));
  if (basis.length === 0) return false;
  const slopes = basis.map(([input]) => basis.map(([, change]) => dot(input, change)));
  const { EigenvalueDecomposition } = await import("ml-matrix");
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    slopes.map((row, j) => row.map((slope, k) => (slope + slopes[k][j]) / 2)),
    { assumeSymmetric: true },
  );
  let hasTurned = false;
  realEigenvalues.forEach((growth, mode) => {
    if (growth <= 0) return;
    const direction = new Float64Array(move.length);
    basis.forEach(([input], k) => addScaled(direction, eigenvectorMatrix.get(k, mode), input));
    const along = dot(direction, move);
    if (along * dot(direction, trials[0].residual) >= 0) return;
    addScaled(move, -2 * along, direction);
    hasTurned = true;
  });
  return hasTurned;
}

/** The change of the input from each trial to the next, with that of the residual. */
function secants(trials: readonly Trial[]): Pair[] {
  return trials
    .slice(1)
    .map(({ input, residual }, k) => [
      difference(trials[k].input, input),
      difference(trials[k].residual, residual),
    ]);
}

/** Gram-Schmidt on the pairs' first vectors, in place, which their second vectors follow. */
function orthonormalized(pairs: readonly Pair[]): Pair[] {
  const basis: Pair[] = [];
  for (const [lead, follower] of pairs) {
    const before = Math.sqrt(dot(lead, lead));
    for (const [unit, image] of basis) {
      const overlap = dot(unit, lead);
      addScaled(lead, -overlap, unit);
      addScaled(follower, -overlap, image);
    }
    const norm = Math.sqrt(dot(lead, lead));
    if (!(norm > LEAST_NOVELTY * before)) continue;
    for (let i = 0; i < lead.length; i++) {
      lead[i] /= norm;
      follower[i] /= norm;
    }
    basis.push([lead, follower]);
  }
  return basis;
}

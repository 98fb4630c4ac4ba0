// The residual, weighted by the terms' stiffness, is minus the slope of the free energy. L-BFGS
// keeps a positive curvature, so it walks down a shallow valley and away from saddles, where
// Anderson's method wanders. A mode that costs nothing has no slope, and is left alone.
import { addScaled, difference } from "./vectors.js";

const DEPTH = 24;
/** No variable moves by more than this in a step. */
const LONGEST_MOVE = 0.25;
/** The first step's share of the residual, and the most that any step takes of it. */
const SHARE = { first: 0.8, most: 16 };

/** A change of the input, and the fall of the residual that came with it. */
interface Secant {
  readonly move: Float64Array;
  readonly fall: Float64Array;
  readonly curvature: number;
}

/** What the mixing remembers, as plain data. */
export interface Memory {
  readonly input: Float64Array;
  readonly residual: Float64Array;
  /** The latest first. */
  readonly secants: readonly Secant[];
  readonly share: number;
}

export const largestOf = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The move from `input`. `precondition` is a rough inverse of the curvature. */
export function lbfgsMove(
  { input, residual }: Pick<Memory, "input" | "residual">,
  before: Memory | undefined,
  weights: Float64Array,
  precondition: (residual: Float64Array) => Float64Array,
): { move: Float64Array; memory: Memory } {
  const dot = (a: Float64Array, b: Float64Array): number => {
    let sum = 0;
    for (let k = 0; k < a.length; k++) sum += weights[k] * a[k] * b[k];
    return sum;
  };
  let { secants = [], share = SHARE.first }: Partial<Memory> = before ?? {};
  let stretch = 1;
  if (before) {
    const [move, fall] = [difference(input, before.input), difference(before.residual, residual)];
    const curvature = dot(move, fall);
    if (curvature > 1e-3 * Math.sqrt(dot(move, move) * dot(fall, fall))) {
      secants = [{ move, fall, curvature }, ...secants.slice(0, DEPTH - 1)];
      share = Math.min(curvature / dot(fall, precondition(fall)), SHARE.most);
    } else if (dot(move, residual) > 0) {
      // The way down grows steeper: go twice as far as last time.
      stretch = -2 * Math.sqrt(dot(move, move));
    } else secants = [];
  }
  const left = residual.slice();
  const shares = secants.map(({ move, fall, curvature }) => {
    const along = dot(move, left) / curvature;
    addScaled(left, -along, fall);
    return along;
  });
  const next = precondition(left).map((value) => share * value);
  for (let k = secants.length - 1; k >= 0; k--) {
    const { move, fall, curvature } = secants[k];
    addScaled(next, shares[k] - dot(fall, next) / curvature, move);
  }
  if (stretch < 0) stretch = Math.max(1, -stretch / (Math.sqrt(dot(next, next)) || 1));
  const factor = Math.min(stretch, LONGEST_MOVE / largestOf(next));
  return { move: next.map((value) => factor * value), memory: { input, residual, secants, share } };
}

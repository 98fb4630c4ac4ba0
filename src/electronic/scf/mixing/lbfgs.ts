// The residual, weighted by the terms' stiffness, is minus the slope of the free energy. L-BFGS
// keeps a positive curvature, so it walks down a shallow valley and away from saddles, where
// Anderson's method wanders. A mode that costs nothing has no slope, and is left alone.
import { addScaled, largestMagnitude } from "../../../linalg/sum.js";
import { andersonMove } from "./anderson.js";
import { difference } from "./vectors.js";

const DEPTH = 24;
/** No variable moves by more than this in a step. */
const LONGEST_MOVE = 0.25;
/** The first step's share of the residual, and the most that any step takes of it. */
const SHARE = { first: 0.8, most: 16 };

/** So many secants tell how much easier turning is, up to this factor. */
const TURNING = { secants: 4, most: 8 };

/**
 * The steps circle if so many secants in a row are further than this from one symmetric matrix,
 * and the tied variables have this share of the residual's fall.
 */
const CIRCLING = { secants: 4, skew: 0.5, share: 0.2 };

type Dot = (a: Float64Array, b: Float64Array) => number;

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

/** What is known of the curvature beforehand. */
interface Metric {
  readonly weights: Float64Array;
  /** Where pairs are tied to μ or the charge, in which the solution can be a maximum: the places of those. */
  isTied?(variable: number): boolean;
  /** A rough inverse of the curvature. */
  screen(residual: Float64Array): Float64Array;
  /** The part of a change that turns the order at `input`, which costs less than to resize it. */
  turning(change: Float64Array, input: Float64Array): Float64Array;
}

/** The move from `input`. */
export function lbfgsMove(
  { input, residual }: Pick<Memory, "input" | "residual">,
  before: Memory | undefined,
  { weights, screen, turning, isTied }: Metric,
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
    } else if (dot(move, residual) > 0) {
      // The way down grows steeper: go twice as far as last time.
      stretch = -2 * Math.sqrt(dot(move, move));
    } else secants = [];
  }
  let ease = 1;
  const precondition = (change: Float64Array): Float64Array => {
    const scaled = screen(change).slice();
    addScaled(scaled, ease - 1, turning(change, input));
    return scaled;
  };
  if (secants.length > 0) {
    // Turning takes longer steps, by the ratio of the two curvatures in the latest secants.
    let [soft, stiff] = [0, 0];
    const recent = secants.slice(0, TURNING.secants);
    for (const { move, fall, curvature } of recent) {
      const [turn, torque] = [turning(move, input), turning(fall, input)];
      const [along, square] = [dot(turn, torque), dot(torque, torque)];
      soft += along / square || 0;
      stiff += Math.max((curvature - along) / (dot(fall, fall) - square) || 0, 1);
    }
    ease = Math.min(Math.max(soft / stiff, 1), TURNING.most);
    const [{ fall, curvature }] = secants;
    share = Math.min(curvature / dot(fall, precondition(fall)), SHARE.most);
  }
  const memory = { input, residual, secants, share };
  const involves = ({ fall }: Secant): boolean =>
    dot(
      fall,
      fall.map((value, k) => (isTied?.(k) ? value : 0)),
    ) >
    CIRCLING.share * dot(fall, fall);
  if (isTied && stretch > 0 && circles(secants, dot) && secants.slice(0, 2).some(involves)) {
    const next = leastResidualMove(memory, secants.slice(0, 2 * CIRCLING.secants), screen);
    const factor = Math.min(1, LONGEST_MOVE / largestMagnitude(next));
    return { move: next.map((value) => factor * value), memory };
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
  const factor = Math.min(stretch, LONGEST_MOVE / largestMagnitude(next));
  return { move: next.map((value) => factor * value), memory };
}

/** A maximum that is tied tightly to a minimum makes the residual run round the solution. */
function circles(secants: readonly Secant[], dot: Dot): boolean {
  const skews = secants.slice(1, CIRCLING.secants).map((a, k) => {
    const b = secants[k];
    return (
      Math.abs(dot(a.move, b.fall) - dot(b.move, a.fall)) / Math.sqrt(a.curvature * b.curvature)
    );
  });
  return skews.filter((skew) => skew > CIRCLING.skew).length >= CIRCLING.secants / 2;
}

/** Anderson's move, which needs no symmetry. All the secants curve upwards, so it seeks no saddle. */
function leastResidualMove(
  { input, residual }: Pick<Memory, "input" | "residual">,
  secants: readonly Secant[],
  screen: Metric["screen"],
): Float64Array {
  const trials = [{ input, residual: screen(residual) }];
  for (const { move, fall } of secants) {
    const later = trials[trials.length - 1];
    const earlier = later.residual.slice();
    addScaled(earlier, 1, screen(fall));
    trials.push({ input: difference(later.input, move), residual: earlier });
  }
  return andersonMove(trials);
}

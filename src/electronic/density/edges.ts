import type { Interval } from "../../linalg/rational/partial-fractions.js";
import type { Resolution } from "../spectrum/resolution.js";
import { middleOf } from "../spectrum/staircase.js";
import type { DensityProblem, Edges } from "./problem.js";

/** A level nearer to μ than this many kT is over 5% from full or empty, and is the edge of no gap. */
export const PARTLY_FILLED = 3;

export const NO_EDGES: Edges = { highestOccupied: null, lowestEmpty: null, gap: null };

/**
 * The brackets of two levels, widened by their rounding, and of the gap between them. A level that
 * is partly filled is given as both.
 */
export function edgesOf(resolution: Resolution, occupied?: Interval, empty?: Interval): Edges {
  const blurred = (level?: Interval): Interval | null =>
    level
      ? {
          lower: level.lower - resolution.blur(level.lower),
          upper: level.upper + resolution.blur(level.upper),
        }
      : null;
  const [below, above] = [blurred(occupied), blurred(empty)];
  const gap = below &&
    above && {
      lower: Math.max(above.lower - below.upper, 0),
      upper: occupied === empty ? 0 : above.upper - below.lower,
    };
  return { highestOccupied: below, lowestEmpty: above, gap };
}

/** The states of one spin that the electrons fill: a whole number, if only rounding says otherwise. */
export function filledStates(electrons: number, spin: number): number {
  const filled = electrons / spin;
  const whole = Math.round(filled);
  return Math.abs(filled - whole) <= 4 * Number.EPSILON * filled ? whole : filled;
}

/** Says that the ground state is a mixture, unless an electron count leaves no choice of the state. */
export function noteSharing(
  { onWarning, spin, filling }: DensityProblem,
  resolution: Resolution,
  level: Interval,
  states: number,
  share: number,
): void {
  const within = resolution.equalWithin(middleOf(level));
  if (states === 1) {
    if (!("mu" in filling)) return;
    const distance = within.toExponential(0);
    return onWarning(
      `a level is within ${distance} of μ, and is half filled, as in the limit kT → 0`,
    );
  }
  const energy = Math.abs(middleOf(level)) < within ? 0 : Number(middleOf(level).toPrecision(9));
  onWarning(
    `the highest occupied level is degenerate and partly filled: its ${states} states at ${energy}, ` +
      `equal to within ${within.toExponential(0)}, share ` +
      `${Number((spin * states * share).toPrecision(12))} electrons equally, as in the limit kT → 0`,
  );
}

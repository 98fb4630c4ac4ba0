import type { Quotient } from "../../../linalg/iterate/quotient.js";
import { ComputationError } from "../../../support/errors.js";
import type { Counter } from "../counter.js";

/** What counts say of the levels that have been found. */
export interface Census {
  /** The places, among those found, of the nearest. */
  readonly nearest: number[];
  /** Levels that are nearer than the furthest of these, and have not been found. */
  readonly missing: number;
  /** If none is missing: the levels that are as near as that one, but not among these. */
  readonly leftOut: number;
}

export interface Request {
  readonly target: number;
  readonly count: number;
  /** How well a count tells two levels apart at an energy. */
  readonly resolution: (energy: number) => number;
}

/**
 * Counts the levels in a window about the target that just holds the `count` nearest found. If some
 * are unfound, a window that just excludes the furthest tells whether they only tie with it.
 */
export async function takeCensus(
  found: readonly Quotient[],
  { target, count, resolution }: Request,
  counter: Counter,
): Promise<Census> {
  const distanceOf = (level: number): number => Math.abs(found[level].energy - target);
  const order = [...found.keys()].sort((a, b) => distanceOf(a) - distanceOf(b));
  const [nearest, distances] = [order.slice(0, count), order.map(distanceOf)];
  const margin = nearest.reduce(
    (most, level) => Math.max(most, 4 * found[level].residual),
    resolution(Math.abs(target) + distances[count - 1]),
  );
  // A window's ends keep the margin from every level found.
  let [inner, outer] = [count - 1, count - 1];
  while (distances[inner] - distances[inner - 1] < 2 * margin) inner--;
  while (distances[outer + 1] - distances[outer] < 2 * margin) outer++;

  const unfoundWithin = async (radius: number, held: number): Promise<number> => {
    if (radius <= 0) return 0;
    const [lower, upper] = await counter.below([target - radius, target + radius]);
    if (upper - lower >= held) return upper - lower - held;
    throw new ComputationError(
      `${held} levels were found within ${radius} of ${target}, but only ${upper - lower} are ` +
        "counted there: rounding blurs the levels, as it does with a nearly singular overlap",
    );
  };
  const unfound = await unfoundWithin(distances[outer] + margin, outer + 1);
  const missing = unfound && (await unfoundWithin(distances[inner] - margin, inner));
  return { nearest, missing, leftOut: outer + 1 + unfound - count };
}

import { ComputationError } from "../../../support/errors.js";

const MOST_EVALUATIONS = 60;
/** Until the root is bracketed, a step is at most this many times the last. */
const GROWTH = 8;

/** A value of a function that is negative far to the left and positive far to the right. */
export interface Sample {
  readonly x: number;
  readonly value: number;
}

/**
 * A sample with |value| ≤ `tolerance`, in few calls of a costly function that need not be
 * monotonic. Secant steps, which give way to growing steps while there is no bracket and to
 * bisection when they leave it or stall.
 */
export async function secantRoot<S extends Sample>(
  evaluate: (x: number) => Promise<S>,
  start: S,
  { firstStep, tolerance }: { firstStep: number; tolerance: number },
): Promise<S> {
  let [lower, upper] = [-Infinity, Infinity];
  let [latest, previous]: [S, Sample?] = [start];
  let [step, stepBefore] = [Infinity, Infinity];
  for (let evaluations = 0; Math.abs(latest.value) > tolerance; evaluations++) {
    const { x, value } = latest;
    if (evaluations === MOST_EVALUATIONS || Number.isNaN(value)) {
      throw new ComputationError(`the search for μ did not converge: ${value} electrons at ${x}`);
    }
    if (value < 0) lower = x;
    else upper = x;

    let next: number = previous
      ? x - (value * (x - previous.x)) / (value - previous.value)
      : x - Math.sign(value) * firstStep;
    const inside = lower < next && next < upper;
    if (Number.isFinite(upper - lower)) {
      if (!inside || Math.abs(next - x) > stepBefore / 2) next = (lower + upper) / 2;
    } else if (previous && (!inside || Math.abs(next - x) > GROWTH * step)) {
      next = x - Math.sign(value) * GROWTH * step;
    }
    if (next === lower || next === upper) break;
    [step, stepBefore] = [Math.abs(next - x), step];
    [previous, latest] = [latest, await evaluate(next)];
  }
  return latest;
}

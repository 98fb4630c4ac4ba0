// Levels that the mean field pins at μ share their electrons unequally, which no step at kT = 0 can
// give. Their solution is smooth in kT, so it is found at one kT after another, and extrapolated.
import { addScaled } from "../../linalg/sum.js";
import type { Occupied } from "./electrons.js";
import { difference, largestOnSite } from "./mixing/vectors.js";

/** Each kT is this share of the one before. */
const RATIO = 0.5;
/** The solutions that a polynomial in kT is laid through. */
const POINTS = 3;

/** The solution at one kT. */
interface Stage {
  readonly kT: number;
  readonly input: Float64Array;
  readonly output: Occupied;
}

export interface Cooling {
  /** That of the steps in hand. */
  readonly kT: number;
  /** The latest first. */
  readonly stages: readonly Stage[];
  /** How far the latest stage moved the limit, on any site. */
  readonly error?: number;
}

/** Adds a solution. Gives the next kT with a start for it, and the limit at the kT of the problem. */
export function cooled(
  { stages: earlier }: Cooling,
  stage: Stage,
  { kT: last, sites }: { kT: number; sites: number },
): { cooling: Required<Cooling>; input: Float64Array; limit: Stage } {
  const stages = [stage, ...earlier].slice(0, POINTS);
  const limit = extrapolated(stages, last);
  const error =
    earlier.length === 0
      ? 1
      : largestOnSite(
          difference(limit.output.density, extrapolated(earlier, last).output.density),
          sites,
        );
  const kT = Math.max(RATIO * stage.kT, last);
  return { cooling: { kT, stages, error }, input: extrapolated(stages, kT).input, limit };
}

/** By Lagrange's formula. */
function extrapolated(stages: readonly Stage[], kT: number): Stage {
  const weights = stages.map((own) =>
    stages.reduce(
      (w, other) => (other === own ? w : (w * (kT - other.kT)) / (own.kT - other.kT)),
      1,
    ),
  );
  const number = (pick: (output: Occupied) => number): number =>
    stages.reduce((sum, { output }, k) => sum + weights[k] * pick(output), 0);
  const vector = (pick: (stage: Stage) => Float64Array): Float64Array => {
    const sum = new Float64Array(stages[0].input.length);
    stages.forEach((stage, k) => addScaled(sum, weights[k], pick(stage)));
    return sum;
  };
  const output: Occupied = {
    ...stages[0].output,
    density: vector(({ output }) => output.density),
    muBySpin: [number(({ muBySpin }) => muBySpin[0]), number(({ muBySpin }) => muBySpin[1])],
    band: number(({ band }) => band),
    entropy: Math.max(
      number(({ entropy }) => entropy),
      0,
    ),
  };
  return { kT, input: vector(({ input }) => input), output };
}

import type { Interval } from "../../../linalg/rational/partial-fractions.js";
import type { Engine } from "../../run/engine.js";
import type { Survey } from "./survey.js";

/** A count costs about a quarter of an inversion, and may find that the bound cannot move. */
const WORTH_A_COUNT = 0.5;

/**
 * Halves the distance from μ to either bound of the spectrum, for as long as that would save
 * inversions and a count proves that no eigenvalue is left outside.
 */
export async function tightenBounds(
  engine: Engine,
  survey: Survey,
  mu: number,
  inversions: (spectrum: Interval) => number,
): Promise<Interval> {
  const { stairs } = survey;
  const inside = uniformStateEnergy(engine);
  for (;;) {
    const bounds = stairs.bounds;
    const lower = (bounds.lower + mu) / 2;
    const upper = (bounds.upper + mu) / 2;
    const saves = (end: Partial<Interval>): boolean =>
      inversions(bounds) - inversions({ ...bounds, ...end }) > WORTH_A_COUNT;
    // Only inside the outermost bins, and short of what the spectrum is known to reach.
    const { bins } = stairs;
    const trialsFor = (reach: Interval): number[] => {
      const canRaise = bounds.lower < lower && lower < Math.min(bins[0].upper, reach.lower);
      const canDrop =
        bounds.upper > upper && upper > Math.max(bins[bins.length - 1].lower, reach.upper);
      return [
        ...(canRaise && saves({ lower }) ? [lower] : []),
        ...(canDrop && saves({ upper }) ? [upper] : []),
      ];
    };
    let trials = trialsFor({ lower: inside, upper: inside });
    if (trials.length > 0) {
      const reach = survey.sketch()?.reach;
      if (reach) trials = trials.filter((energy) => trialsFor(reach).includes(energy));
    }
    if ((await stairs.split(trials)) === 0) return bounds;
  }
}

/** The Rayleigh quotient of (1, 1, …): near the bottom of a band whose hoppings are negative. */
function uniformStateEnergy({ analysis, pencil: { h, s } }: Engine): number {
  const total = (values: Float64Array): number => {
    let sum = 0;
    for (let e = 0; e < values.length; e++) sum += values[e];
    return sum;
  };
  return total(h.re) / (s ? total(s.re) : analysis.pattern.size);
}

// Any mixture of the steps' density matrices bounds the least free energy from above. Keeping the
// best one, by optimal damping (Cancès and Le Bris, Int. J. Quantum Chem. 79, 82, 2000), costs no
// inversion, and gives a safe place to go back to when Anderson's method climbs.
import { addScaled, dot } from "../../../linalg/sum.js";
import { difference } from "./vectors.js";

/** After so many steps in a row that climb, so many are taken from the mixture. */
const [MOST_SETBACKS, RETREAT] = [3, 2];

/** A density, with the part of its free energy that is linear in a mixture or better. */
interface Mixture {
  readonly density: Float64Array;
  readonly linear: number;
}

/** The output of a step. */
export interface Sample extends Mixture {
  /** The free energy; at a fixed μ, the grand potential. */
  readonly value: number;
  /** How far the poles' error may have moved `value`. */
  readonly noise: number;
  /** Whether no earlier step changed the density less. */
  readonly isNearest?: boolean;
}

export interface Descent {
  readonly mixture: Mixture;
  /** The least value since the last retreat. */
  readonly best: number;
  readonly setbacks: number;
  /** The inputs still to be taken from the mixture, the next one included. */
  readonly retreat: number;
  /** Whether this step began a retreat. */
  readonly hasFailed: boolean;
}

/** The terms' energy at a density, and its gradient. */
export type Interaction = (density: Float64Array) => { energy: number; gradient: Float64Array };

export function descend(
  before: Descent | undefined,
  sample: Sample,
  interaction: Interaction,
): Descent {
  const { density, linear, value, noise } = sample;
  const mixture = before ? mixed(before.mixture, sample, interaction) : { density, linear };
  const { best = Infinity, setbacks = 0, retreat = 0 } = before ?? {};
  const climbs = value - noise > best && !sample.isNearest;
  if (climbs && setbacks + 1 === MOST_SETBACKS) return retreatTo(mixture);
  return {
    mixture,
    best: Math.min(best, value + noise),
    setbacks: climbs ? setbacks + 1 : 0,
    retreat: Math.max(retreat - 1, 0),
    hasFailed: false,
  };
}

/** Goes back to a mixture, which the next inputs are taken from. */
export function retreatTo({ density, linear }: Mixture): Descent {
  const mixture = { density, linear };
  return { mixture, best: Infinity, setbacks: 0, retreat: RETREAT, hasFailed: true };
}

/** The lowest point from `from` to `to`, on the parabola with both values and the first slope. */
function mixed(from: Mixture, to: Sample, interaction: Interaction): Mixture {
  const { energy, gradient } = interaction(from.density);
  const way = difference(to.density, from.density);
  const rise = to.value - from.linear - energy;
  const slope = to.linear - from.linear + dot(gradient, way);
  const curvature = rise - slope;
  const share =
    curvature > 0 ? Math.min(Math.max(-slope / (2 * curvature), 0), 1) : Number(rise < 0);
  const density = from.density.slice();
  addScaled(density, share, way);
  return { density, linear: from.linear + share * (to.linear - from.linear) };
}

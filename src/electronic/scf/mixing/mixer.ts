import { addScaled } from "../../../linalg/sum.js";
import { andersonMove, turnFromSaddle, type Trial } from "./anderson.js";
import type { Descent } from "./descent.js";
import { difference, largestOnSite } from "./vectors.js";

/** The earlier trials that are remembered. */
const DEPTH = 10;
/** A trial that differs by more electrons on some site tells little of the response here. */
const NEAR = 0.2;
/** No move changes a site by more electrons than this. */
const LONGEST_MOVE = 0.5;

/** What came of mixing. */
interface Mixed {
  readonly input: Float64Array;
  readonly trials: readonly Trial[];
  /** How far Anderson's method puts the solution, on any site. */
  readonly distance: number;
}

/** The next input. A `descent` says that the energy may have several minima. */
export async function mix(
  latest: Trial,
  earlier: readonly Trial[],
  {
    isPlain,
    sites,
    descent,
    isConvex = !descent,
  }: { isPlain: boolean; sites: number; descent?: Descent; isConvex?: boolean },
): Promise<Mixed> {
  const trials = [latest, ...earlier.slice(0, DEPTH)];
  const near = trials.filter(
    ({ input }, k) => k < 2 || largestOnSite(difference(input, latest.input), sites) < NEAR,
  );
  const used = isPlain ? [latest] : near;
  const move = andersonMove(used);
  if (!isConvex) await turnFromSaddle(move, used);
  const distance = largestOnSite(move, sites);
  if (descent?.retreat) {
    return { input: descent.mixture.density, trials: descent.hasFailed ? [] : trials, distance };
  }
  const input = latest.input.slice();
  addScaled(input, Math.min(LONGEST_MOVE / distance, 1), move);
  return { input, trials, distance };
}

import { ComputationError } from "../../../support/errors.js";
import type { Calculation } from "../../run/calculation.js";
import { calculate } from "../../run/calculator.js";
import { summarize, type Context } from "../../run/context.js";
import type { EngineOptions, Energy } from "../../run/options.js";
import { checkEnergy } from "../../run/values.js";
import type { System } from "../../system/hamiltonian.js";
import { couplingSizes } from "../discs.js";
import { prepare } from "../prepare.js";
import { BLUR, EQUAL_WITHIN } from "../resolution.js";
import { COUNT_OPTIONS, type CountBelowOptions, type CountOptions } from "./options.js";
import { COUNT_RESULT, type CountBelowResult } from "./result.js";

/** A blur above this share of the weakest couplings is measured by a count on either side. */
const VISIBLE_BLUR = 1e-7;
/** A level that is blurred by more than this share of them is not known to equal the energy. */
const EQUAL_SHARE = 1e-3;

export const countCalculation: Calculation<CountBelowOptions, CountBelowResult, "countBelow"> = {
  name: "count",
  functionName: "countBelow",
  options: COUNT_OPTIONS,
  result: COUNT_RESULT,
  solve: (context, { below }) => solveCount(context, below),
};

/** The exact number of eigenvalues below an energy. Those equal to it are not counted. */
export function countBelow(
  system: System,
  energy: Energy,
  options: CountOptions & EngineOptions = {},
): Promise<CountBelowResult> {
  return calculate(countCalculation, system, { ...options, below: energy });
}

/** The eigenvalues strictly below an energy. Rounding does not decide for those equal to it. */
async function solveCount(context: Context, energy: Energy): Promise<CountBelowResult> {
  const below = await checkEnergy("the energy", energy, context.hamiltonian.unit);
  const { counter } = await prepare(context);
  const { least, typical, largest } = couplingSizes(counter.engine);
  const [scale, finest] = [typical, least].map((size) => Math.max(size, Math.abs(below)));
  const [nudge, blur] = [EQUAL_WITHIN * scale, BLUR * largest];
  const result = (count: number): CountBelowResult => {
    return { count, below, ...summarize(context, counter.engine) };
  };
  if (Math.max(2 * nudge, blur) <= VISIBLE_BLUR * finest)
    return result((await counter.below([below - nudge]))[0]);

  // Beside the weakest couplings a nudge is no rounding, so only the blur may make a level equal.
  const within = Math.max(blur, EQUAL_WITHIN * finest);
  const [fewest, most] = await counter.below([below - within, below + within]);
  if (fewest === most || within <= EQUAL_SHARE * finest) return result(fewest);
  throw new ComputationError(
    `the count is only known to lie from ${fewest} to ${most}: couplings as large as ` +
      `${largest.toExponential(0)} blur the levels by ${blur.toExponential(0)}. Move the energy, ` +
      `or shrink those couplings`,
  );
}

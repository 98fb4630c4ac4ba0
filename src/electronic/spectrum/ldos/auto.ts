import { secondsOf } from "../../../linalg/cost/rates.js";
import { InputError } from "../../../support/errors.js";
import { roomLeft } from "../../../support/platform/room.js";
import type { Context } from "../../run/context.js";
import { cheaperOf, needsPoles, STEPS_PER_ENTRY } from "../../run/method.js";
import { chebyshevMethod } from "./chebyshev.js";
import { denseMethod } from "./dense.js";
import { poleMethod } from "./poles.js";
import type { LdosMethod, LdosProblem, LdosSolution } from "./problem.js";

/** Chosen sites give up the total only where that would take longer than this. */
const WORTH_THE_TOTAL = 1;
/** A longer run from every site is not begun unasked. */
const MOST_SECONDS = 3600;

const exact = cheaperOf(denseMethod, poleMethod);

/** The cheapest method that gives the line shape. None of them has noise. */
export const autoMethod: Omit<LdosMethod, "cost"> = {
  settings: poleMethod.settings,
  refuses: (problem) => (problem.compression === "on" ? poleMethod.refuses?.(problem) : undefined),
  solve(context, problem) {
    if (problem.gaussian) return solveGaussian(context, problem);
    if (problem.chosen && !needsPoles(context, problem)) {
      const limit = Math.max(WORTH_THE_TOTAL, costOf(chebyshevMethod, context, problem));
      // Each inversion handles every entry of H, which often settles it with no analysis.
      const { columns } = context.hamiltonian.matrix;
      const least = secondsOf({
        steps: STEPS_PER_ENTRY * columns.length * problem.energies.length,
      });
      const isSlow = (method: LdosMethod): boolean => costOf(method, context, problem) > limit;
      if (isSlow(denseMethod) && (least > limit || isSlow(poleMethod)))
        return chebyshevMethod.solve(context, problem);
    }
    return exact.solve(context, problem);
  },
};

/** Infinite if it refuses or does not fit. */
function costOf(method: LdosMethod, context: Context, problem: LdosProblem): number {
  if (method.refuses?.(problem)) return Infinity;
  const { seconds, bytes } = method.cost(context, problem);
  // Poles run in parts where they do not fit whole.
  return method === poleMethod || bytes < roomLeft(0) ? seconds : Infinity;
}

async function solveGaussian(context: Context, problem: LdosProblem): Promise<LdosSolution> {
  if (problem.unfitForMoments) return denseMethod.solve(context, problem);
  const [dense, chebyshev] = [denseMethod, chebyshevMethod].map((method) =>
    costOf(method, context, problem),
  );
  if (!problem.chosen && Math.min(dense, chebyshev) > MOST_SECONDS) {
    throw new InputError(
      `Gaussian lines on all ${context.hamiltonian.matrix.size} sites would take hours, or too much ` +
        "memory: allow a random trace (--vectors 8), choose sites (--site), or insist (--method chebyshev)",
    );
  }
  if (dense < Math.max(chebyshev, WORTH_THE_TOTAL)) {
    try {
      return await denseMethod.solve(context, problem);
    } catch (error) {
      if (!(error instanceof InputError) || chebyshev === Infinity) throw error;
    }
  }
  return chebyshevMethod.solve(context, problem);
}

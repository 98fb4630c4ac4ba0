import { blockWork, secondsOf } from "../../linalg/cost/rates.js";
import { InputError } from "../../support/errors.js";
import { roomLeft } from "../../support/platform/room.js";
import type { Context } from "../run/context.js";
import { cheaperOf, inversionsCost, needsPoles, STEPS_PER_ENTRY } from "../run/method.js";
import { denseMethod } from "./dense/method.js";
import { poleMethod } from "./poles/method.js";
import type { DensityMethodOf, DensityProblem } from "./problem.js";
import { purify, purifyMethod, type Rival } from "./purify/method.js";

/** The dense method, which says nothing unless it meets the tolerance. */
const denseWithinTol: typeof denseMethod = {
  ...denseMethod,
  async solve(context, problem) {
    const warnings: string[] = [];
    const onWarning = (said: string): number => warnings.push(said);
    const solution = await denseMethod.solve(context, { ...problem, onWarning });
    if (!(Number(solution.errorBound) <= problem.tol))
      throw new InputError("the dense method misses the tolerance");
    warnings.forEach((said) => problem.onWarning(said));
    return solution;
  },
};

const denseOrPoles = cheaperOf(denseWithinTol, poleMethod);

/**
 * With fewer entries a row, as on lattices, poles are faster at any size: on tiles, if need be. With so
 * many, a cut through the middle is within a factor of two of the best separator.
 */
const CROWDED = 32;

/** Purification's cost is known only as it goes, so it starts, and gives way once another method is cheaper. */
export const autoMethod: DensityMethodOf = {
  settings: denseOrPoles.settings,
  async solve(context, problem) {
    const { engines } = context;
    const { size, columns } = problem.hamiltonian.matrix;
    const mayPurify =
      columns.length >= CROWDED * size &&
      !needsPoles(context, problem) &&
      !purifyMethod.refuses?.(problem);
    // A Solver that has had to give way tries again at its 4th call, its 16th, and so on.
    if (mayPurify && Math.log2(++engines.callsUnpurified) % 2 === 0) {
      try {
        const solution = await purify(context, problem, rivalOf(context, problem));
        engines.callsUnpurified = 0;
        return solution;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return denseOrPoles.solve(context, problem);
  },
};

/** The cost of poles needs a dissection, which is put off while one front alone would cost more. */
function rivalOf(context: Context, problem: DensityProblem): Rival {
  const { columns } = problem.hamiltonian.matrix;
  const dense = denseMethod.cost(context, problem);
  const { tol, channels, hamiltonian } = problem;
  let known: number | undefined;
  const oneInversion = (): number =>
    (known ??= inversionsCost(context.engines.inverting(hamiltonian), 1).seconds);
  return (seconds, { separator, share }) => {
    // Zolotarev's number of poles for a step, and two more for the counts.
    const inversions =
      channels.length * (2 + (Math.log(4 / tol) * Math.log(4 / share)) / Math.PI ** 2);
    const front = separator / 2;
    const least = secondsOf({
      ...blockWork(front, front),
      steps: STEPS_PER_ENTRY * columns.length,
    });
    const isDearer =
      (seconds > dense.seconds && dense.bytes < roomLeft(0)) ||
      (seconds > inversions * least && seconds > inversions * oneInversion());
    if (isDearer) throw new InputError("another method is cheaper");
  };
}

import { InputError } from "../../support/errors.js";
import { roomLeft } from "../../support/platform/room.js";
import { denseMethod } from "./dense/method.js";
import { poleMethod } from "./poles/method.js";
import type { DensityMethodOf } from "./problem.js";

/** Diagonalises where that is cheaper than poles, fits in memory, and meets the tolerance. */
export const autoMethod: DensityMethodOf = {
  settings: poleMethod.settings,
  async solve(context, problem) {
    // A work directory is there to share and resume tasks, and a diagonalisation is only one.
    const needsPoles = context.engines.options.journal || problem.compression === "on";
    const dense = denseMethod.cost(context, problem);
    const isCheaper = (): boolean => dense.seconds < poleMethod.cost(context, problem).seconds;
    if (!needsPoles && dense.bytes < roomLeft(0) && isCheaper()) {
      const warnings: string[] = [];
      const solution = await denseMethod
        .solve(context, { ...problem, onWarning: (said) => warnings.push(said) })
        .catch((error: unknown) => {
          // The poles say better what is wrong with an overlap.
          if (!(error instanceof InputError)) throw error;
        });
      if (solution && Number(solution.errorBound) <= problem.tol) {
        warnings.forEach((said) => problem.onWarning(said));
        return solution;
      }
    }
    return poleMethod.solve(context, problem);
  },
};

import { InputError } from "../../support/errors.js";
import { cheaperOf } from "../run/method.js";
import { denseMethod } from "./dense/method.js";
import { poleMethod } from "./poles/method.js";
import type { DensityMethodOf } from "./problem.js";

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

export const autoMethod: DensityMethodOf = cheaperOf(denseWithinTol, poleMethod);

import { methodFor } from "../run/method.js";
import { autoMethod } from "./auto.js";
import { denseMethod } from "./dense/method.js";
import { matsubaraMethod } from "./matsubara/method.js";
import { type DensityMethod } from "./options.js";
import { poleMethod } from "./poles/method.js";
import type { DensityMethodOf, DensityProblem } from "./problem.js";
import { purifyMethod } from "./purify/method.js";

const METHODS: Record<DensityMethod, DensityMethodOf> = {
  poles: poleMethod,
  matsubara: matsubaraMethod,
  dense: denseMethod,
  purify: purifyMethod,
  auto: autoMethod,
};

/** The method that the problem names. */
export function methodOf(problem: DensityProblem): DensityMethodOf {
  // Of the settings of compression, only "on" asks for anything.
  const isSet = (name: string): boolean =>
    name === "compression"
      ? problem.compression === "on"
      : problem.matsubara[name as keyof DensityProblem["matsubara"]] !== undefined;
  return methodFor(METHODS, problem.method, problem, isSet);
}

export const fillLevels: DensityMethodOf["solve"] = (context, problem) =>
  methodOf(problem).solve(context, problem);

import type { Context } from "../run/context.js";
import { methodFor } from "../run/method.js";
import { autoMethod } from "./auto.js";
import { denseMethod } from "./dense/method.js";
import { matsubaraMethod } from "./matsubara/method.js";
import { DENSITY_OPTIONS, type DensityMethod, type DensityOptions } from "./options.js";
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

/** The method that the options name. */
export function methodOf(problem: DensityProblem, options: DensityOptions): DensityMethodOf {
  const { method = DENSITY_OPTIONS.method.default } = options;
  // Of the settings of compression, only "on" asks for anything.
  const isSet = (name: string): boolean =>
    name === "compression"
      ? problem.compression === "on"
      : options[name as keyof DensityOptions] !== undefined;
  return methodFor(METHODS, method, problem, isSet);
}

export function fillLevels(
  context: Context,
  problem: DensityProblem,
  options: DensityOptions,
): ReturnType<DensityMethodOf["solve"]> {
  return methodOf(problem, options).solve(context, problem);
}

import type { Values } from "../../../linalg/complex.js";
import { InputError } from "../../../support/errors.js";
import type { Calculation } from "../../run/calculation.js";
import { calculate } from "../../run/calculator.js";
import { summarize, type Context } from "../../run/context.js";
import { cheaperOf, methodFor } from "../../run/method.js";
import type { EngineOptions } from "../../run/options.js";
import { checkEnergy, checkWholeNumber } from "../../run/values.js";
import type { System } from "../../system/hamiltonian.js";
import { denseMethod } from "./dense.js";
import { lanczosMethod } from "./lanczos.js";
import { STATES_OPTIONS, type StatesOptions } from "./options.js";
import { STATES_RESULT, type StatesResult } from "./result.js";

const METHODS = {
  auto: cheaperOf(denseMethod, lanczosMethod),
  lanczos: lanczosMethod,
  dense: denseMethod,
};

export const statesCalculation: Calculation<StatesOptions, StatesResult> = {
  name: "states",
  options: STATES_OPTIONS,
  result: STATES_RESULT,
  solve: solveStates,
  keepsResult: true,
};

/** The levels nearest an energy, and their vectors. None is missed. */
export function states(
  system: System,
  options: StatesOptions & EngineOptions,
): Promise<StatesResult> {
  return calculate(statesCalculation, system, options);
}

async function solveStates(context: Context, options: StatesOptions): Promise<StatesResult> {
  const { hamiltonian, controls } = context;
  const { size } = hamiltonian.matrix;
  const near = await checkEnergy("near", options.near, hamiltonian.unit);
  const count = checkWholeNumber("the count", options.count, 1);
  if (count > size) throw new InputError(`${size} sites have only ${size} levels, not ${count}`);

  const { method = STATES_OPTIONS.method.default } = options;
  const problem = { near, count };
  const { nearest, engine, ...work } = await methodFor(METHODS, method, problem, () => false).solve(
    context,
    problem,
  );
  const { leftOut } = work;
  if (leftOut > 0) {
    controls.onWarning(
      `the choice of the furthest states is arbitrary: ${leftOut} more ${leftOut > 1 ? "are" : "is"} ` +
        `just as near to ${near}, and a count of ${count + leftOut} takes them all`,
    );
  }

  const ascending = nearest.sort((a, b) => a.energy - b.energy);
  return {
    energies: Float64Array.from(ascending, ({ energy }) => energy),
    vectors: ascending.map(({ vector }) => withFixedPhase(vector)),
    near,
    residual: ascending.reduce((most, { residual }) => Math.max(most, residual), 0),
    ...work,
    ...summarize(context, engine),
  };
}

/** A copy whose largest element is real and positive. */
function withFixedPhase({ re, im }: Values): Values {
  let [peak, largest] = [0, 0];
  for (let i = 0; i < re.length; i++) {
    const square = re[i] ** 2 + (im ? im[i] ** 2 : 0);
    if (square > largest) [peak, largest] = [i, square];
  }
  const [cos, sin] = [re[peak], im?.[peak] ?? 0].map((part) => part / Math.sqrt(largest));
  if (!im) return { re: re.map((x) => cos * x) };
  return {
    re: re.map((x, i) => cos * x + sin * im[i]),
    im: im.map((y, i) => (i === peak ? 0 : cos * y - sin * re[i])),
  };
}

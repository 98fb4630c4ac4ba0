import { reportAccuracy } from "../sparse.js";
import type { Context } from "../../run/context.js";
import type { Engine } from "../../run/engine.js";
import type { DensityOptions } from "../options.js";
import type { DensityProblem, DensitySolution } from "../problem.js";
import { deviceOf } from "./device.js";
import { currentsOf, fillDevice } from "./fill.js";

/** `density` with leads. A part of an endless system has no entropy of its own. */
export async function fillOpen(
  context: Context,
  problem: DensityProblem,
  options: DensityOptions,
): Promise<DensitySolution & { readonly engine: Engine; readonly method: "poles" }> {
  const device = await deviceOf(context, options);
  const engine = device.engineIn();
  const state = { ...problem, ...(problem.filling as { mu: number }) };
  const { density, error, ...rest } = await fillDevice(device, engine, state);
  reportAccuracy(problem, error);
  return {
    ...rest,
    ...(await currentsOf(device, [engine], state)),
    ...{ engine, mu: state.mu, errorBound: error },
    density: density.slice(0, context.hamiltonian.matrix.size),
    method: "poles",
  };
}

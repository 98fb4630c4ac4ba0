import { overall, tileRequest } from "../../../linalg/hierarchy/tiles/options.js";
import { warnOfAccuracy } from "../../../linalg/pencil.js";
import { largestMagnitude } from "../../../linalg/sum.js";
import { inversionAt, type InversionResult } from "../../../linalg/tasks/tasks.js";
import { populationDiagonal } from "../../run/context.js";
import { runInOrder } from "../../run/in-order.js";
import { inversionsCost } from "../../run/method.js";
import { prepare } from "../prepare.js";
import type { LdosMethod } from "./problem.js";

/** One inversion for each energy. */
export const poleMethod: LdosMethod = {
  settings: ["compression"],
  refuses: ({ gaussian }) =>
    gaussian
      ? 'gives only Lorentzian lines: a Gaussian takes "dense" or "chebyshev", and no compression'
      : undefined,
  cost: ({ engines, hamiltonian }, { energies }) =>
    inversionsCost(engines.inverting(hamiltonian), energies.length),
  async solve(context, problem) {
    const { hamiltonian, controls } = context;
    const { energies, broadening, keeps } = problem;
    const { engine } = await prepare(context, false, problem.compression);
    const tiles = tileRequest(engine.analysis, problem);
    const diagonal = populationDiagonal(hamiltonian, [engine]);
    const tasks = Array.from(energies, (re) =>
      inversionAt({ re, im: broadening }, diagonal, false, tiles),
    );
    const accuracies: Pick<InversionResult, "residual" | "rounding" | "compression">[] = [];
    let swamped: number | undefined;
    await runInOrder({ ...engine, ...controls, keeps }, "energies", tasks, (result, point) => {
      const { residual, rounding, compression } = result;
      accuracies.push({ residual, rounding, compression });
      if (!tiles && isSwamped(result)) swamped ??= energies[point];
      problem.onPoint(point, result.trace.im, result.diagonal.im);
    });
    warnOfAccuracy(accuracies, controls.onWarning);
    if (swamped !== undefined) {
      controls.onWarning(
        `at the energy ${swamped} the density of states is so small beside the real part of G that ` +
          `it has under three right digits: a larger broadening resolves it`,
      );
    }
    return {
      method: "poles",
      engine,
      residual: accuracies.reduce((most, { residual }) => Math.max(most, residual), 0),
      compression: overall(accuracies.map(({ compression }) => compression)),
    };
  },
};

/** G's rounding is relative to |G|, which in a gap can dwarf Im G. */
function isSwamped({ diagonal: { re, im }, residual }: InversionResult): boolean {
  return (
    Math.max(residual, Number.EPSILON) * largestMagnitude(re) > 1e-3 * largestMagnitude(im ?? re)
  );
}

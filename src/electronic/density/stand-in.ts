import { InputError } from "../../linalg/errors.js";
import type { Counter } from "../spectrum/counter.js";
import { MOST_TOL } from "./check.js";
import { denseDensity, denseOrder, LARGEST_ORDER } from "./dense/method.js";
import { poleDensity } from "./poles/method.js";
import { measureMetric, type Metric } from "./poles/metric.js";
import type { DensitySolution, SparseProblem } from "./problem.js";

/** Up to this order the dense method takes seconds. */
const QUICK_ORDER = 640;
/** `Metric.noise` is some forty times the errors that are seen. */
const NOISE_MARGIN = 10;

/**
 * The poles' solution, or the dense method's where a nearly singular overlap spoils that. Each pole
 * rounds H − zS in its own way, whereas diagonalisation takes S out once for all levels.
 */
export async function polesOrDense(
  problem: SparseProblem,
  counter: Counter,
): Promise<DensitySolution> {
  const metric = await measureMetric(problem);
  const order = denseOrder(problem.hamiltonian);
  const least = leastTolOfElements(problem, metric, order);
  if (problem.tol < least) {
    if (order > LARGEST_ORDER) throw tooSingular(least);
    return { ...(await denseDensity(problem)), method: "dense" };
  }

  const solution = await poleDensity(problem, metric, counter);
  const mayGain = problem.hamiltonian.overlap && order <= QUICK_ORDER;
  if (solution.errorBound <= problem.tol || !mayGain) return solution;
  // The poles have said what there is to say of the levels.
  const dense = await denseDensity({ ...problem, onWarning: () => undefined });
  return dense.errorBound < solution.errorBound ? { ...dense, method: "dense" } : solution;
}

/** The poles must give P to `tol`, or to that times the amplification if the dense method is slow. */
function leastTolOfElements(problem: SparseProblem, metric: Metric, order: number): number {
  if (!problem.densityMatrix && !problem.energyDensityMatrix) return 0;
  return metric.noise / (NOISE_MARGIN * (order > QUICK_ORDER ? metric.amplification : 1));
}

function tooSingular(least: number): InputError {
  const looser =
    least > MOST_TOL ? "" : `, or give a tolerance of 1e${Math.ceil(Math.log10(least))}`;
  return new InputError(
    `the overlap is so nearly singular that rounding spoils the density matrices, and the system ` +
      `is too large for the dense method: remove the nearly dependent basis functions${looser}`,
  );
}

/**
 * The density by a near-minimax rational approximation of the Fermi function, or of a step.
 *
 * A `Metric` measures S. A `Survey` keeps what counts have shown, as a `Staircase` of levels, in which
 * a `Bracket` closes in on μ and a `Gap` on the levels about it. The thermal or the ground method
 * spends counts until it knows which poles it needs. An `Expansion` then fits them, a `Pass` runs one
 * inversion at each, and a `PoleSum` adds those up.
 */
import { InputError } from "../../../support/errors.js";
import { inversionsCost, type Costed } from "../../run/method.js";
import { Counter } from "../../spectrum/counter.js";
import { MOST_TOL } from "../check.js";
import { denseDensity } from "../dense/method.js";
import type {
  DensityMethodOf,
  DensitySolution,
  SparseProblem,
  DensityProblem,
} from "../problem.js";
import { reportAccuracy, sparseProblemOf } from "../sparse.js";
import { GroundMethod } from "./ground.js";
import { measureMetric, type Metric } from "./metric.js";
import { Survey } from "./survey.js";
import { ThermalMethod } from "./thermal.js";

/** Up to so many sites the dense method takes seconds with its refinement, and minutes. */
const [QUICK_SITES, MOST_SITES] = [640, 2560];
/** `Metric.noise` is some forty times the errors that are seen. */
const NOISE_MARGIN = 10;

/** The inversions of a run, counts included, and the seconds of a fit. */
const USUAL = { atMu: 12, withSearch: 16, fitting: 0.01 };

export const poleMethod: DensityMethodOf & Costed<DensityProblem> = {
  settings: ["compression"],
  cost({ engines }, { hamiltonian, channels, filling }) {
    const inversions = channels.length * ("mu" in filling ? USUAL.atMu : USUAL.withSearch);
    const { seconds, bytes } = inversionsCost(engines.inverting(hamiltonian), inversions);
    return { seconds: USUAL.fitting + seconds, bytes };
  },
  async solve(context, checked) {
    const { problem, counter } = await sparseProblemOf(
      context,
      { ...checked, tol: checked.tolOfPoles ?? checked.tol },
      true,
    );
    const solution = await polesOrDense(problem, counter);
    reportAccuracy(checked, solution.errorBound ?? 0);
    return { method: "poles", ...solution, counts: counter.done, engine: problem };
  },
};

/**
 * The poles' solution, or the dense method's where a nearly singular overlap spoils that. Each pole
 * rounds H − zS in its own way, whereas diagonalisation takes S out once for all levels.
 */
async function polesOrDense(
  problem: SparseProblem,
  counter: Counter,
): Promise<DensitySolution & { method?: "dense" }> {
  const metric = await measureMetric(problem);
  const sites = problem.analysis.pattern.size;
  const least = leastTolOfElements(problem, metric, sites);
  if (problem.tol < least) {
    if (sites > MOST_SITES) throw tooSingular(least);
    return { ...(await denseDensity(problem)), method: "dense" };
  }

  const survey = new Survey(problem, metric, counter);
  const solution = await new (survey.isGround ? GroundMethod : ThermalMethod)(
    problem,
    survey,
  ).solve();
  const mayGain = problem.hamiltonian.overlap && sites <= QUICK_SITES;
  if (solution.errorBound <= problem.tol || !mayGain) return solution;
  // The poles have said what there is to say of the levels.
  const dense = await denseDensity({ ...problem, onWarning: () => undefined });
  return dense.errorBound < solution.errorBound ? { ...dense, method: "dense" } : solution;
}

/** The poles must give P to `tol`, or to that times the amplification if the dense method is slow. */
function leastTolOfElements(problem: SparseProblem, metric: Metric, sites: number): number {
  if (!problem.densityMatrix && !problem.energyDensityMatrix) return 0;
  return metric.noise / (NOISE_MARGIN * (sites > QUICK_SITES ? metric.amplification : 1));
}

function tooSingular(least: number): InputError {
  const looser =
    least > MOST_TOL ? "" : `, or give a tolerance of 1e${Math.ceil(Math.log10(least))}`;
  return new InputError(
    `the overlap is so nearly singular that rounding spoils the density matrices, and the system ` +
      `is too large for the dense method: remove the nearly dependent basis functions${looser}`,
  );
}

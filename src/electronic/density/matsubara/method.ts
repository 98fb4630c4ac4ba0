import { firstMoment, seriesTrace } from "../../../linalg/chebyshev/series.js";
import { InputError } from "../../../linalg/errors.js";
import type { SparseProblem, DensityProblem, DensitySolution } from "../problem.js";
import { chooseParameters, MOST_POLES, tailError } from "./parameters.js";
import { matchElectrons, startingPoint } from "./search.js";
import { sumPoles, sumTail } from "./sums.js";

/**
 * Algorithm 2 of Lin et al. (2009): P = g·[−2kT Re Σ_{l≤N} G(μ + iω_l) + tail(H − μ)], with a
 * selected inversion for each pole and a Chebyshev series, cut to windows, for the tail.
 */
export async function matsubaraDensity(problem: SparseProblem): Promise<DensitySolution> {
  checkMatsubaraProblem(problem);
  const { spin } = problem;
  const start = await startingPoint(problem);
  const parameters = chooseParameters(problem, start.mu);
  const { tail: expansion, terms, exactDegree } = parameters;

  let tail = await sumTail(problem, parameters, expansion.coefficients(start.mu, terms));
  const first = await sumPoles(problem, expansion.poles, start.mu);
  const { poles, passes } =
    start.electrons === undefined
      ? { poles: first, passes: 1 }
      : await matchElectrons(problem, parameters, start.electrons, first, tail.moments);
  const { mu } = poles;
  const coefficients = expansion.coefficients(mu, terms);
  if (mu !== start.mu) tail = await sumTail(problem, parameters, coefficients);

  // H = centre + halfWidth·X.
  const tailEnergy =
    expansion.centre * seriesTrace(coefficients, tail.moments) +
    expansion.halfWidth * firstMoment(coefficients, tail.moments);
  // Rounding moves a level by a few ε of H's size, and f falls by at most 1/4kT.
  const rounding =
    (Number.EPSILON * (Math.abs(expansion.centre) + expansion.halfWidth)) / (2 * problem.kT);
  const errorBound = spin * (tailError(expansion.series(mu), terms, exactDegree) + rounding);
  return {
    density: poles.diagonal.map((value, i) => spin * (value + tail.diagonal[i])),
    mu,
    energy: spin * (poles.energy + tailEnergy),
    freeEnergy: null,
    entropy: null,
    poles: passes * expansion.poles,
    counts: start.counts,
    errorBound,
    residual: poles.residual,
  };
}

/** Refuses what the method cannot do. It needs no analysis, so it may come before one. */
export function checkMatsubaraProblem(request: DensityProblem): void {
  const refuse = (what: string, why: string): never => {
    throw new InputError(`the method "matsubara" ${what}: ${why}; use the method "poles"`);
  };
  const { overlap, mass } = request.hamiltonian;
  const { poles = 1 } = request.matsubara;
  if (poles > MOST_POLES) refuse(`takes at most ${MOST_POLES} poles`, `got ${poles}`);
  if (request.kT === 0) refuse("needs a temperature above zero", "its poles are 2πkT apart");
  if (overlap) refuse("takes no overlap", "its tail is a polynomial in H, and S⁻¹ is dense");
  if (mass) refuse("takes no compact stencil", "its tail is a polynomial in H, and B⁻¹ is dense");
  if (request.densityMatrix || request.energyDensityMatrix) {
    refuse("gives no density matrix", "its tail is computed on the diagonal alone");
  }
}

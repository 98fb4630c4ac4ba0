import { firstMoment, seriesTrace } from "../../linalg/chebyshev/series.js";
import { InputError } from "../../linalg/errors.js";
import type { ChebyshevResult } from "../../linalg/parallel/tasks.js";
import type { DensityProblem, DensityRequest, DensitySolution } from "../method.js";
import { estimateFermiLevel } from "./fermi-level.js";
import { chooseParameters, tailError, type Parameters } from "./parameters.js";
import { secantRoot, type Sample } from "./secant.js";
import { sumPoles, sumTail, type PoleSum } from "./sums.js";

/** What rounding leaves of a site's share of the electron count. */
const ROUNDING_PER_SITE = 1e-14;

/**
 * Algorithm 2 of Lin et al. (2009): P = g·[−2kT Re Σ_{l≤N} G(μ + iω_l) + tail(H − μ)], with a
 * selected inversion for each pole and a Chebyshev series, cut to windows, for the tail.
 */
export async function matsubaraDensity(problem: DensityProblem): Promise<DensitySolution> {
  checkMatsubaraRequest(problem);
  const { filling, spin } = problem;
  const start =
    "mu" in filling
      ? { mu: filling.mu, inGap: false, counts: 0 }
      : await estimateFermiLevel(problem, filling.electrons);
  const parameters = chooseParameters(problem, start.mu);
  const { tail: expansion, terms, exactDegree } = parameters;
  const coefficientsAt = (mu: number): number[] => expansion.series(mu, terms).slice(0, terms);

  let tail = await sumTail(problem, parameters, coefficientsAt(start.mu));
  let found = {
    mu: start.mu,
    poles: await sumPoles(problem, expansion.poles, start.mu),
    passes: 1,
  };
  // In a gap no μ changes the count, and a search would only chase the tail's error to a band edge.
  if ("electrons" in filling && !start.inGap) {
    found = await matchElectrons(problem, parameters, filling.electrons, found, tail);
  }
  const { mu, poles, passes } = found;
  const coefficients = coefficientsAt(mu);
  if (mu !== start.mu) tail = await sumTail(problem, parameters, coefficients);

  // H = centre + halfWidth·X.
  const tailEnergy =
    expansion.centre * seriesTrace(coefficients, tail.moments) +
    expansion.halfWidth * firstMoment(coefficients, tail.moments);
  const errorBound = spin * tailError(expansion.series(mu), terms, exactDegree);
  warnOfCutOff(problem, parameters, errorBound);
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

/** Refuses what the tail cannot give. It needs no analysis, so it may come before one. */
export function checkMatsubaraRequest(request: DensityRequest): void {
  const refuse = (what: string, why: string): never => {
    throw new InputError(`the method "matsubara" ${what}: ${why}; use the method "poles"`);
  };
  const { overlap, mass } = request.hamiltonian;
  if (overlap) refuse("takes no overlap", "its tail is a polynomial in H, and S⁻¹H is not sparse");
  if (mass)
    refuse("takes no compact stencil", "its tail is a polynomial in H, which is not sparse");
  if (request.densityMatrix || request.energyDensityMatrix) {
    refuse("gives no density matrix", "its tail is computed on the diagonal alone");
  }
}

interface PolesAtMu {
  readonly mu: number;
  readonly poles: PoleSum;
  /** How often all the poles have been inverted so far. */
  readonly passes: number;
}

/** Moves μ until the trace is `electrons`. Each step repeats the poles, but not the tail. */
async function matchElectrons(
  problem: DensityProblem,
  { tail, terms }: Parameters,
  electrons: number,
  first: PolesAtMu,
  { moments }: ChebyshevResult,
): Promise<PolesAtMu> {
  const { spin, kT, tol, analysis } = problem;
  let { passes } = first;
  const sample = (mu: number, poles: PoleSum): Sample & { poles: PoleSum } => {
    const tailTrace = seriesTrace(tail.series(mu, terms).slice(0, terms), moments);
    return { x: mu, value: spin * (poles.trace + tailTrace) - electrons, poles };
  };
  const start = sample(first.mu, first.poles);
  const newtonStep = Math.abs(start.value) / (spin * first.poles.statesPerEnergy);
  const { x, poles } = await secantRoot(
    async (mu) => {
      passes++;
      return sample(mu, await sumPoles(problem, tail.poles, mu));
    },
    start,
    {
      firstStep: Math.min(newtonStep, kT),
      tolerance: Math.max(tol, ROUNDING_PER_SITE * analysis.pattern.size),
    },
  );
  return { mu: x, poles, passes };
}

/** A caller who fixes the poles or the terms has chosen the error, and finds it in the result. */
function warnOfCutOff(problem: DensityProblem, { tail, radius }: Parameters, bound: number): void {
  const { matsubara: given, tol, onWarning } = problem;
  if (bound <= tol || given.poles !== undefined || given.chebyshev !== undefined) return;
  onWarning(
    `with ${tail.poles} Matsubara poles and a cut-off radius of ${radius} the error bound is ` +
      `${bound.toExponential(1)}, above the tolerance ${tol}: raise either, or use the method "poles"`,
  );
}

import { seriesTrace } from "../../../linalg/chebyshev/series.js";
import type { Counter } from "../../spectrum/counter.js";
import { Staircase } from "../../spectrum/staircase.js";
import { filledStates } from "../edges.js";
import { Bracket } from "../poles/bracket.js";
import type { SparseProblem } from "../problem.js";
import type { Parameters } from "./parameters.js";
import { secantRoot, type Sample } from "./secant.js";
import { sumPoles, type MatsubaraSum } from "./sums.js";

/** The width of μ's bracket, in kT, from which secant steps converge at once. */
const BRACKET = 0.5;
/** In a gap only counts can place μ. So many rounds of them cost about as much as ten poles. */
const GAP_ROUNDS = 40;
/** What rounding leaves of a site's share of the electron count. */
const ROUNDING_PER_SITE = 1e-14;

export interface StartingPoint {
  readonly mu: number;
  /** The electron count that μ has yet to meet. Absent if μ is final. */
  readonly electrons?: number;
}

/** The given μ, or its estimate from eigenvalue counts, which cost a fraction of a pole each. */
export async function startingPoint(
  problem: SparseProblem,
  counter: Counter,
): Promise<StartingPoint> {
  const { filling, spectrum, analysis, spin, kT, tol } = problem;
  if ("mu" in filling) return { mu: filling.mu };
  const { electrons, guess } = filling;
  const stairs = new Staircase(counter, spectrum, analysis.pattern.size);
  const bracket = new Bracket(stairs, filledStates(electrons, spin), kT);
  if (guess !== undefined) await bracket.split([guess - kT, guess + kT]);
  await bracket.narrow(BRACKET);
  if (spin * bracket.countError(bracket) > tol) return { mu: bracket.estimate, electrons };

  // No μ nearby changes the count, and a search would only chase the tail's error to a band edge.
  await bracket.narrow(tol, GAP_ROUNDS);
  return { mu: bracket.estimate };
}

/**
 * Moves μ from that of `first` until the trace is `electrons`. Each step is a pass over the poles,
 * but the tail's trace at any μ follows from its `moments`.
 */
export async function matchElectrons(
  problem: SparseProblem,
  { tail, terms }: Parameters,
  electrons: number,
  first: MatsubaraSum,
  moments: Float64Array,
): Promise<{ poles: MatsubaraSum; passes: number }> {
  const { spin, kT, tol, analysis } = problem;
  let passes = 0;
  const sample = (poles: MatsubaraSum): Sample & { poles: MatsubaraSum } => {
    passes++;
    const trace = poles.trace + seriesTrace(tail.coefficients(poles.mu, terms), moments);
    return { x: poles.mu, value: spin * trace - electrons, poles };
  };
  const start = sample(first);
  const newtonStep = Math.abs(start.value) / (spin * first.statesPerEnergy);
  const { poles } = await secantRoot(
    async (mu) => sample(await sumPoles(problem, tail.poles, mu)),
    start,
    {
      firstStep: Math.min(newtonStep, kT),
      tolerance: Math.max(tol, ROUNDING_PER_SITE * analysis.pattern.size),
    },
  );
  return { poles, passes };
}

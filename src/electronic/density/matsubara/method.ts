import { firstMoment, seriesTrace } from "../../../linalg/chebyshev/series.js";
import { Counter } from "../../spectrum/counter.js";
import type {
  SparseProblem,
  DensityProblem,
  DensitySolution,
  DensityMethodOf,
} from "../problem.js";
import { reportAccuracy, sparseProblemOf } from "../sparse.js";
import { chooseParameters, MOST_POLES, tailError, fixesError } from "./parameters.js";
import { matchElectrons, startingPoint } from "./search.js";
import { sumPoles, sumTail } from "./sums.js";

export const matsubaraMethod: DensityMethodOf = {
  settings: ["poles", "rCut", "chebyshev"],
  refuses,
  async solve(context, checked) {
    const { problem, counter } = await sparseProblemOf(
      context,
      { ...checked, compression: "off" },
      false,
    );
    const solution = await matsubaraDensity(problem, counter);
    if (!fixesError(checked.matsubara)) reportAccuracy(checked, solution.errorBound ?? 0);
    return { ...solution, counts: counter.done, engine: problem, method: "matsubara" };
  },
};

/**
 * Algorithm 2 of Lin et al. (2009): P = g·[−2kT Re Σ_{l≤N} G(μ + iω_l) + tail(H − μ)], with a
 * selected inversion for each pole and a Chebyshev series, cut to windows, for the tail.
 */
async function matsubaraDensity(
  problem: SparseProblem,
  counter: Counter,
): Promise<DensitySolution> {
  const { spin } = problem;
  const start = await startingPoint(problem, counter);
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
    poles: passes * expansion.poles,
    errorBound,
    residual: poles.residual,
  };
}

function refuses({
  hamiltonian,
  kT,
  matsubara: { poles = 1 },
  ...wanted
}: DensityProblem): string | undefined {
  const limits: [applies: unknown, reason: string][] = [
    [poles > MOST_POLES, `takes at most ${MOST_POLES} poles: got ${poles}`],
    [kT === 0, "needs a temperature above zero: its poles are 2πkT apart"],
    [hamiltonian.overlap, "takes no overlap: its tail is a polynomial in H, and S⁻¹ is dense"],
    [hamiltonian.mass, "takes no compact stencil: its tail is a polynomial in H, and B⁻¹ is dense"],
    [
      wanted.densityMatrix || wanted.energyDensityMatrix,
      "gives no density matrix: its tail is computed on the diagonal alone",
    ],
    [wanted.channels.length > 1, "takes one channel"],
  ];
  const [, reason] = limits.find(([applies]) => applies) ?? [];
  return reason && `${reason}; use the method "poles"`;
}

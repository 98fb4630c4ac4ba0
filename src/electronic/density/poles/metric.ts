import { pick, joined, type Complex, type Values } from "../../../linalg/complex.js";
import { productDiagonal } from "../../../linalg/hierarchy/shifted.js";
import { inversionAt, type InversionResult } from "../../../linalg/tasks/tasks.js";
import { invertInOrder, valueSharesOf, weightedSum } from "../../run/channels.js";
import type { SparseProblem } from "../problem.js";

/** What a sum over poles needs to know of S, which is the overlap or the mass. */
export interface Metric {
  /** Σ cc† = S⁻¹ on the pattern, unless S is the identity. */
  readonly inverse?: Values;
  readonly logDeterminant: number;
  /** Σ ε = Tr S⁻¹H. */
  readonly levelSum: number;
  /**
   * Bounds a site's error, in units of the largest error of an occupation. By Cauchy–Schwarz,
   * Σ_k |c_ik| |(Sc_k)_i| ≤ √((S⁻¹)_ii S_ii), which is 1 in an orthogonal basis.
   */
  readonly amplification: number;
  /**
   * The rounding of an element of S⁻¹, and so of each pole's share in P. It grows as ‖S⁻¹‖², and
   * does not cancel between poles as the ghost states of a nearly singular S do.
   */
  readonly noise: number;
  readonly inversions: number;
  readonly residual: number;
}

const NOISE = 64 * Number.EPSILON;

/** Takes one selected inversion if there is an S. */
export async function measureMetric(problem: SparseProblem): Promise<Metric> {
  const { analysis, hamiltonian, pencils } = problem;
  const diagonalOf = (name: "h" | "s"): Float64Array =>
    joined(pencils.map(({ pencil }) => pick((pencil[name] as Values).re, analysis.diagonalEntry)));
  if (!problem.pencil.s) {
    const identity = { logDeterminant: 0, amplification: 1, noise: 0, inversions: 0, residual: 0 };
    return { ...identity, levelSum: weightedSum(problem, diagonalOf("h")) };
  }

  const metrics = pencils.map(({ pencil: { s }, weight }) => ({
    pencil: { h: s as Values, symmetric: !s?.im, definite: true },
    weight,
  }));
  const { diagonal, elements, ...ofS } = await invert(
    { ...problem, pencils: metrics },
    { re: 0, im: 0 },
    problem.tol / 100,
  );
  const own = diagonalOf("s");
  const square = diagonal.re.reduce((largest, value, i) => Math.max(largest, value * own[i]), 1);
  const products = valueSharesOf(problem, elements).map(
    (inverse, k) => productDiagonal(analysis, inverse, pencils[k].pencil.h).re,
  );
  return {
    inverse: elements,
    logDeterminant: ofS.logDeterminant.re,
    levelSum: weightedSum(problem, joined(products)),
    amplification: hamiltonian.overlap ? Math.sqrt(square) : 1,
    noise: hamiltonian.overlap ? NOISE * square * diagonal.re.reduce((a, b) => Math.max(a, b)) : 0,
    inversions: 1,
    residual: ofS.residual,
  };
}

/** G on the whole pattern. `tolerance` is for low-rank tiles. */
export async function invert(
  problem: SparseProblem,
  shift: Complex,
  tolerance: number,
): Promise<InversionResult & { elements: Values }> {
  const { tiles: mode } = problem;
  const task = inversionAt(shift, "G", true, mode && { mode, tolerance });
  const results: InversionResult[] = [];
  await invertInOrder(problem, "overlap", [task], (result) => results.push(result));
  return results[0] as InversionResult & { elements: Values };
}

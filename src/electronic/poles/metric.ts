import { pick, type Values } from "../../linalg/complex.js";
import { productDiagonal } from "../../linalg/hierarchy/shifted.js";
import type { InversionResult } from "../../linalg/parallel/tasks.js";
import { accurateSum } from "../../linalg/sum.js";
import type { DensityProblem } from "../method.js";
import { runInOrder } from "../run-tasks.js";

/** What a sum over poles needs to know of S, which is the overlap or the mass. */
export interface Metric {
  /** S⁻¹ on the pattern, unless S is the identity. */
  readonly inverse?: Values;
  readonly logDeterminant: number;
  /** Σ ε = Tr S⁻¹H. */
  readonly levelSum: number;
  /**
   * Bounds a site's error, in units of the largest error of an occupation. By Cauchy–Schwarz,
   * Σ_k |c_ik| |(Sc_k)_i| ≤ √((S⁻¹)_ii S_ii), which is 1 in an orthogonal basis.
   */
  readonly amplification: number;
  readonly inversions: number;
  readonly residual: number;
}

/** Takes one selected inversion of S, if there is an S. */
export async function measureMetric(problem: DensityProblem): Promise<Metric> {
  const { analysis, hamiltonian } = problem;
  const { h, s } = problem.pencil;
  if (!s) {
    const levelSum = accurateSum(pick(h.re, analysis.diagonalEntry));
    return { logDeterminant: 0, levelSum, amplification: 1, inversions: 0, residual: 0 };
  }

  const pencil = { h: s, symmetric: !s.im, definite: true };
  const task = {
    kind: "inversion",
    shift: { re: 0, im: 0 },
    diagonal: "G",
    elements: true,
  } as const;
  const results: InversionResult[] = [];
  await runInOrder({ ...problem, pencil }, "overlap", [task], (result) => results.push(result));
  const [{ diagonal, elements, logDeterminant, residual }] = results;
  const inverse = elements as Values;
  const square = diagonal.re.reduce(
    (largest, value, i) => Math.max(largest, value * s.re[analysis.diagonalEntry[i]]),
    1,
  );
  return {
    inverse,
    logDeterminant: logDeterminant.re,
    levelSum: accurateSum(productDiagonal(analysis, inverse, h).re),
    amplification: hamiltonian.overlap ? Math.sqrt(square) : 1,
    inversions: 1,
    residual,
  };
}

import { mapParts, pick, type Complex, type Values } from "../../linalg/complex.js";
import { productDiagonal } from "../../linalg/hierarchy/shifted.js";
import type { InversionResult, Pencil } from "../../linalg/parallel/tasks.js";
import { accurateSum } from "../../linalg/sum.js";
import type { DensityProblem } from "../method.js";
import { runInOrder } from "../run-tasks.js";

/** What a sum over poles needs to know of S, which is the overlap or the mass. */
export interface Metric {
  /** Σ cc† = S⁻¹ on the pattern, unless S is the identity. */
  readonly inverse?: Values;
  /** Its Hermitian part is Σ ε cc† = S⁻¹HS⁻¹. Only the energy-density matrix needs it. */
  readonly firstMoment?: Values;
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

/** Takes one selected inversion if there is an S, and one more for the energy-density matrix. */
export async function measureMetric(problem: DensityProblem): Promise<Metric> {
  const { analysis, hamiltonian, energyDensityMatrix } = problem;
  const { h, s } = problem.pencil;
  if (!s) {
    const levelSum = accurateSum(pick(h.re, analysis.diagonalEntry));
    const identity = { logDeterminant: 0, amplification: 1, inversions: 0, residual: 0 };
    return { ...identity, firstMoment: h, levelSum };
  }

  const pencil = { h: s, symmetric: !s.im, definite: true };
  const { diagonal, elements, ...ofS } = await invert(problem, pencil, { re: 0, im: 0 });
  const square = diagonal.re.reduce(
    (largest, value, i) => Math.max(largest, value * s.re[analysis.diagonalEntry[i]]),
    1,
  );
  return {
    inverse: elements,
    firstMoment: energyDensityMatrix ? await firstMoment(problem) : undefined,
    logDeterminant: ofS.logDeterminant.re,
    levelSum: accurateSum(productDiagonal(analysis, elements, h).re),
    amplification: hamiltonian.overlap ? Math.sqrt(square) : 1,
    inversions: energyDensityMatrix ? 2 : 1,
    residual: ofS.residual,
  };
}

/**
 * S⁻¹HS⁻¹ by a complex step: Re(Y²/(ε − iY)) = ε(1 − ε²/Y² + …). With real matrices nothing cancels
 * and Y can be huge. With complex ones the rounding grows as Y, and Y balances the two errors.
 */
async function firstMoment(problem: DensityProblem): Promise<Values> {
  const { pencil, spectrum } = problem;
  const reach = (pencil.h.im ?? pencil.s?.im) ? Number.EPSILON ** (-1 / 3) : 1e8;
  const height = reach * Math.max(-spectrum.lower, spectrum.upper);
  const { elements } = await invert(problem, pencil, { re: 0, im: height });
  return mapParts(elements, (part) => part.map((value) => height * (height * value)));
}

async function invert(
  problem: DensityProblem,
  pencil: Pencil,
  shift: Complex,
): Promise<Required<InversionResult>> {
  const task = { kind: "inversion", shift, diagonal: "G", elements: true } as const;
  const results: InversionResult[] = [];
  await runInOrder({ ...problem, pencil }, "overlap", [task], (result) => results.push(result));
  return results[0] as Required<InversionResult>;
}

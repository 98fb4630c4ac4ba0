import { mapParts, pick, type Complex, type Values } from "../../linalg/complex.js";
import { productDiagonal } from "../../linalg/hierarchy/shifted.js";
import type { InversionResult, Pencil } from "../../linalg/parallel/tasks.js";
import { accurateSum } from "../../linalg/sum.js";
import type { DensityProblem } from "../method.js";
import { runInOrder } from "../run-tasks.js";
import { addMultiple } from "./matrix-sum.js";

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

/** Takes one selected inversion if there is an S, and more for the energy-density matrix. */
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
    inversions: 1 + (energyDensityMatrix ? momentPoles(problem) : 0),
    residual: ofS.residual,
  };
}

/** Inversions for S⁻¹HS⁻¹: m of them give it to ε_machine^(2m/(2m + 1)), so 4e-11 or 3e-13. */
function momentPoles({ tol }: DensityProblem): number {
  return tol >= 1e-9 ? 1 : 2;
}

/**
 * S⁻¹HS⁻¹ by the trapezoid rule on a circle round the spectrum. Over m points z of its upper half,
 * Σ Re(−z²/(ε − z))/m = ε(1 − (ε/Y)^(2m) + …). Rounding grows as the radius Y, which balances the two.
 */
async function firstMoment(problem: DensityProblem): Promise<Values> {
  const { pencil, spectrum } = problem;
  const m = momentPoles(problem);
  const radius = Number.EPSILON ** (-1 / (2 * m + 1)) * Math.max(-spectrum.lower, spectrum.upper);
  const polar = (modulus: number, angle: number): Complex => ({
    re: modulus * Math.cos(angle),
    im: modulus * Math.sin(angle),
  });
  const sum = {
    re: new Float64Array(pencil.h.re.length),
    im: new Float64Array(pencil.h.re.length),
  };
  for (let k = 0; k < m; k++) {
    const angle = (Math.PI * (k + 0.5)) / m;
    const { elements } = await invert(problem, pencil, polar(radius, angle));
    // Y·G is of order 1, where Y² might overflow.
    const scaled = mapParts(elements, (part) => part.map((value) => radius * value));
    addMultiple(sum, polar(-radius / m, 2 * angle), scaled);
  }
  return sum;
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

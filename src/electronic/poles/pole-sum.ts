import type { Complex, Values } from "../../linalg/complex.js";
import type { InversionResult } from "../../linalg/parallel/tasks.js";
import type { PartialFractions } from "../../linalg/rational/partial-fractions.js";
import { accurateSum } from "../../linalg/sum.js";
import type { DensityProblem, DensitySolution } from "../method.js";
import { typicalEnergy } from "../spectrum/discs.js";
import { addRealPart, MatrixSum } from "./matrix-sum.js";
import type { Metric } from "./metric.js";

type Fields = Pick<DensitySolution, "density" | "densityMatrix" | "energyDensityMatrix">;

/**
 * The density and its matrices for the occupation r(ε) = c + Σ Re(w/(ε − z)), the spin included.
 * W follows from ε·r(ε) = cε + Σ Re(w + wz/(ε − z)).
 */
export class PoleSum {
  /** An estimate of the most that rounding has changed any site's density. */
  rounding = 0;
  private readonly scale: number;
  private readonly density: Float64Array;
  private readonly p?: MatrixSum;
  private readonly w?: MatrixSum;

  constructor(
    private readonly problem: DensityProblem,
    private readonly metric: Metric,
    private readonly occupation: PartialFractions,
  ) {
    this.density = new Float64Array(problem.analysis.pattern.size).fill(occupation.constant);
    this.scale = typicalEnergy(problem);
    if (problem.densityMatrix) this.p = new MatrixSum(problem);
    if (problem.energyDensityMatrix) this.w = new MatrixSum(problem);
  }

  add({ diagonal, elements, residual }: InversionResult, index: number): void {
    const weight = this.occupation.weights[index];
    const pole = this.occupation.poles[index];
    addRealPart(this.density, weight, diagonal);
    this.p?.add(weight, elements as Values);
    this.w?.add(times(weight, pole), elements as Values);

    // Rounding moves the levels by a few ε_machine·|H|, and |dG_ii/dz| ≤ Im G_ii / Im z.
    const drift = (8 * Number.EPSILON * Math.max(this.scale, Math.abs(pole.re))) / pole.im;
    const largest = Math.hypot(weight.re, weight.im) * largestMagnitude(diagonal.im ?? []);
    this.rounding = Math.max(this.rounding, largest * Math.max(drift, residual));
  }

  /**
   * With an electron count, the constant c takes up what the sum misses of it. That `correction` is
   * the mean of the fit's error over the levels.
   */
  finish(): Fields & { correction: number } {
    const { density, p, w, problem } = this;
    const { filling } = problem;
    const { inverse, firstMoment } = this.metric;
    const missing = "electrons" in filling ? filling.electrons - accurateSum(density) : 0;
    const correction = missing / density.length;
    if (correction !== 0) for (let i = 0; i < density.length; i++) density[i] += correction;

    const constant = this.occupation.constant + correction;
    w?.add({ re: constant, im: 0 }, firstMoment as Values);
    const weightSum = accurateSum(this.occupation.weights.map(({ re }) => re));
    return {
      density,
      correction,
      ...(p && { densityMatrix: p.finish(constant, inverse) }),
      ...(w && { energyDensityMatrix: w.finish(weightSum, inverse) }),
    };
  }
}

function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

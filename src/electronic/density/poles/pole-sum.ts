import { addRealPart, type Values } from "../../../linalg/complex.js";
import type { PartialFractions } from "../../../linalg/rational/partial-fractions.js";
import { largestMagnitude } from "../../../linalg/sum.js";
import type { InversionResult } from "../../../linalg/tasks/tasks.js";
import { statesOf, weightedSum } from "../../run/channels.js";
import type { SparseProblem, DensitySolution } from "../problem.js";
import type { EnergyWeights } from "./energy-weights.js";
import { MatrixSum } from "./matrix-sum.js";
import type { Metric } from "./metric.js";

type Fields = Pick<DensitySolution, "density" | "p" | "w">;

/** Errors have been seen at up to the residual's own estimate of them, with a nearly singular S. */
const RESIDUAL_MARGIN = 4;

/** How far rounding moves a level near this energy. What more an overlap does, residuals show. */
function levelDrift({ coupling }: SparseProblem, metric: Metric, energy: number): number {
  return 2 * Number.EPSILON * metric.amplification * (coupling + energy);
}

/** What `PoleSum.rounding` comes to at most, if f falls over `width` and no residual is large. */
export function expectedRounding(
  problem: SparseProblem,
  metric: Metric,
  mu: number,
  width: number,
): number {
  const nearPoles = levelDrift(problem, metric, Math.abs(mu)) / width;
  const farPoles = 128 * Number.EPSILON * metric.amplification ** 2;
  return problem.spin * (nearPoles + farPoles);
}

/** The density and its matrices for the occupation r(ε) = c + Σ Re(w/(ε − z)), the spin included. */
export class PoleSum {
  /** An estimate, with a margin, of the most that rounding has changed any site's density. */
  rounding = 0;
  /** The same for low-rank tiles. */
  fromTiles = 0;
  private readonly density: Float64Array;
  private readonly p?: MatrixSum;
  private readonly w?: MatrixSum;

  constructor(
    private readonly problem: SparseProblem,
    private readonly metric: Metric,
    private readonly occupation: PartialFractions,
    private readonly energy?: EnergyWeights,
  ) {
    this.density = new Float64Array(problem.pencils.length * problem.analysis.pattern.size).fill(
      occupation.constant,
    );
    if (problem.densityMatrix) this.p = new MatrixSum(problem);
    if (energy) this.w = new MatrixSum(problem);
  }

  add({ diagonal, elements, residual, compression }: InversionResult, index: number): void {
    const weight = this.occupation.weights[index];
    const pole = this.occupation.poles[index];
    addRealPart(this.density, weight, diagonal);
    this.p?.add(weight, elements as Values);
    if (this.energy) this.w?.add(this.energy.weights[index], elements as Values);

    // |dG_ii/dz| ≤ Im G_ii / Im z, and the residual is the relative error of the passes themselves.
    const drift = levelDrift(this.problem, this.metric, Math.hypot(pole.re, pole.im)) / pole.im;
    const imaginary = largestMagnitude(diagonal.im ?? []);
    const largest = Math.max(imaginary, largestMagnitude(diagonal.re));
    const ofPasses = compression ? 0 : RESIDUAL_MARGIN * residual * largest;
    this.rounding += Math.hypot(weight.re, weight.im) * (drift * imaginary + ofPasses);
    this.fromTiles += Math.hypot(weight.re, weight.im) * (compression?.errorEstimate ?? 0);
  }

  /**
   * With an electron count, the constant c takes up what the sum misses of it. That `correction` is
   * the mean of the fit's error over the levels.
   */
  finish(): Fields & { correction: number } {
    const { density, p, w, problem, energy } = this;
    const { filling } = problem;
    const { inverse } = this.metric;
    const missing = "electrons" in filling ? filling.electrons - weightedSum(problem, density) : 0;
    const correction = missing / statesOf(problem);
    if (correction !== 0) for (let i = 0; i < density.length; i++) density[i] += correction;

    const constant = this.occupation.constant + correction;
    if (energy?.firstMoment) w?.add({ re: constant, im: 0 }, energy.firstMoment);
    return {
      density,
      correction,
      ...(p && { p: p.finish(constant, inverse) }),
      ...(w && energy && { w: w.finish(energy.constant, inverse) }),
    };
  }
}

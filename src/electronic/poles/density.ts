import type { InversionResult } from "../../linalg/parallel/tasks.js";
import type { DensityProblem, DensitySolution, Interval } from "../method.js";
import { fermi, levelEntropy, SATURATION } from "../occupation.js";
import { increasingRoot } from "../root.js";
import type { Counter } from "../spectrum/counter.js";
import { Staircase } from "../spectrum/staircase.js";
import { Bracket } from "./bracket.js";
import { FINEST_TOLERANCE, type FermiTarget } from "./fermi-poles.js";
import { cachedFit } from "./fit-cache.js";
import { measureMetric, type Metric } from "./metric.js";
import { Pass } from "./pass.js";
import { PoleSum } from "./pole-sum.js";
import { estimatedPairs } from "./starting-poles.js";
import { tightenBounds } from "./tighten.js";

/** The width of μ's bracket, in kT, at which more counts would cost what they save in poles. */
const BRACKET = 2;
/** Where to count around a guess of μ, and how far from it μ is then expected, in kT. */
const AROUND_GUESS = [-3, -1, 1, 3];
const NEAR_GUESS = 0.25;
/** Small systems, whose counts cost next to nothing, locate μ in a gap to this many kT. */
const FINEST_BRACKET = 1e-10;
/** The most bytes of G's elements that wait for their weights; beyond it they are computed again. */
const MOST_HELD_BYTES = 1e9;

/** The density by a near-minimax rational approximation of the Fermi function. */
export async function poleDensity(
  problem: DensityProblem,
  counter: Counter,
): Promise<DensitySolution> {
  const stairs = new Staircase(counter, problem.spectrum, problem.analysis.pattern.size);
  const method = new PoleMethod(problem, await measureMetric(problem), stairs);
  const { filling } = problem;
  return "mu" in filling ? method.at(filling.mu) : method.search(filling.electrons, filling.guess);
}

class PoleMethod {
  private inversions: number;
  private readonly wantsElements: boolean;

  constructor(
    private readonly problem: DensityProblem,
    private readonly metric: Metric,
    private readonly stairs: Staircase,
  ) {
    this.inversions = metric.inversions;
    this.wantsElements = problem.densityMatrix || problem.energyDensityMatrix;
  }

  /** At a known μ the weights are known, and each inversion is added as it arrives. */
  async at(mu: number): Promise<DensitySolution> {
    const { problem, metric } = this;
    const { lower, upper } = problem.spectrum;
    // Further out nothing changes, and ε − μ would lose the digits of ε.
    const reach = SATURATION * problem.kT;
    const pass = await this.plan(Math.min(Math.max(mu, lower - reach), upper + reach), 0);
    const sum = new PoleSum(problem, metric, pass.occupation(0));
    await pass.run(this.wantsElements, (result, index) => sum.add(result, index));
    return { ...this.conclude(pass, 0, sum), mu };
  }

  /** Counts bracket μ; then one set of poles serves the whole bracket. */
  async search(electrons: number, guess?: number): Promise<DensitySolution> {
    const { kT, spin, tol, analysis } = this.problem;
    const bracket = new Bracket(this.stairs, electrons / spin, kT);
    const isInGap = (): boolean => spin * bracket.countError < tol / 16;

    if (guess !== undefined) {
      await bracket.split(AROUND_GUESS.map((offset) => guess + offset * kT));
      if (Math.abs(bracket.estimate - guess) < NEAR_GUESS * kT && !isInGap()) {
        const near = { lower: guess - NEAR_GUESS * kT, upper: guess + NEAR_GUESS * kT };
        const solution = await this.within(near, electrons, false);
        if (solution) return solution;
      }
    }

    await bracket.narrow(BRACKET);
    if (!isInGap()) return (await this.within(bracket, electrons, true)) as DensitySolution;
    // N(μ) is flat to the tolerance, so only the counts can tell where its root is.
    await bracket.narrow(FINEST_BRACKET, Math.min(64, Math.floor(2 ** 14 / analysis.pattern.size)));
    return this.at(bracket.estimate);
  }

  /** The solution with μ in an interval; undefined if it is not there, unless that is `proven`. */
  private async within(
    { lower, upper }: Interval,
    electrons: number,
    proven: boolean,
  ): Promise<DensitySolution | undefined> {
    const { problem, metric, wantsElements } = this;
    const window = (upper - lower) / (2 * problem.kT);
    const pass = await this.plan((lower + upper) / 2, window);
    const heldBytes = 16 * pass.shifts.length * problem.pencil.h.re.length;
    const holdsAll = !wantsElements || heldBytes <= MOST_HELD_BYTES;
    const held: InversionResult[] = [];
    await pass.run(wantsElements && holdsAll, (result) => holdsAll && held.push(result));

    const excess = (offset: number): number => pass.total((x) => fermi(x - offset)) - electrons;
    const offset = increasingRoot(excess, -window, window);
    if (!proven && Math.abs(offset) === window) return undefined;
    if (!holdsAll) return this.at(pass.centre + offset * problem.kT);
    const sum = new PoleSum(problem, metric, pass.occupation(offset));
    held.forEach((result, index) => sum.add(result, index));
    return this.conclude(pass, offset, sum);
  }

  /** Poles for every μ within `window` kT of `centre`. */
  private async plan(centre: number, window: number): Promise<Pass> {
    const { problem, metric } = this;
    const { kT, spin, tol, filling } = problem;
    // With an electron count, half of the tolerance is kept for the correction that meets it.
    const share = "electrons" in filling ? 0.45 : 1;
    const target = ({ lower, upper }: Interval): FermiTarget => ({
      lower: (lower - centre) / kT,
      upper: (upper - centre) / kT,
      window,
      tolerance: Math.max((share * tol) / (spin * metric.amplification), FINEST_TOLERANCE),
    });
    const bounds = await tightenBounds(problem, this.stairs, centre, (spectrum) =>
      estimatedPairs(target(spectrum)),
    );
    const pass = new Pass(problem, metric, cachedFit(target(bounds)), centre);
    this.inversions += pass.shifts.length;
    return pass;
  }

  private conclude(pass: Pass, offset: number, sum: PoleSum): DensitySolution {
    const { kT, spin } = this.problem;
    const { metric } = this;
    const { correction, ...fields } = sum.finish();
    const energy = pass.total((x) => (pass.centre + kT * x) * fermi(x - offset));
    const entropy = Math.max(
      pass.total((x) => levelEntropy(x - offset)),
      0,
    );
    const errorBound =
      spin * metric.amplification * pass.fit.errorAt(offset) + Math.abs(correction);
    const residual = Math.max(pass.residual, metric.residual);
    reportAccuracy(this.problem, errorBound, sum.rounding);
    return {
      ...fields,
      mu: pass.centre + offset * kT,
      energy,
      freeEnergy: energy - kT * entropy,
      entropy,
      poles: this.inversions,
      errorBound,
      residual,
    };
  }
}

/** A tolerance that was not reached is never passed over in silence. */
function reportAccuracy({ tol, onWarning }: DensityProblem, bound: number, rounding: number): void {
  if (!(bound <= tol)) {
    onWarning(
      `the tolerance ${tol} cannot be reached in double precision for this system: ` +
        `the error bound is ${bound.toExponential(1)}`,
    );
  } else if (rounding > tol) {
    onWarning(
      `the tolerance ${tol} may not be reached: at this temperature rounding can add about ` +
        `${rounding.toExponential(0)} to the error bound`,
    );
  }
}

import { overall } from "../../../linalg/hierarchy/tiles/options.js";
import type { Interval } from "../../../linalg/rational/partial-fractions.js";
import type { InversionResult } from "../../../linalg/tasks/tasks.js";
import { requireResolvable } from "../../spectrum/bounds.js";
import { middleOf, widthOf } from "../../spectrum/staircase.js";
import { fermi, levelEntropy, SATURATION } from "../occupation.js";
import type { DensitySolution, SparseProblem } from "../problem.js";
import { increasingRoot } from "../root.js";
import { energyWeights } from "./energy-weights.js";
import { FINEST_TOLERANCE } from "./fermi-poles.js";
import { cachedFit } from "./fit-cache.js";
import { Pass, TILES_SHARE } from "./pass.js";
import { expectedRounding, PoleSum } from "./pole-sum.js";
import { FOLLOWED, followRoot } from "./staged.js";
import { expectedPairs, type FermiTarget } from "./starting-poles.js";
import type { Survey } from "./survey.js";
import { tightenBounds } from "./tighten.js";

/** The most bytes of G's elements that wait for their weights; beyond it they are computed again. */
const MOST_HELD_BYTES = 1e9;
/** The least share of `expectedRounding` that a level near μ brings about. */
const SURE_ROUNDING = 1e-3;

export interface Solution extends DensitySolution {
  readonly errorBound: number;
  readonly residual: number;
}

/** Sums over poles at a kT above zero, for a μ that is known or nearly known. */
export class Expansion {
  private readonly wantsElements: boolean;

  constructor(
    private readonly problem: SparseProblem,
    private readonly survey: Survey,
  ) {
    this.wantsElements = problem.densityMatrix || problem.energyDensityMatrix;
  }

  /** At a known μ the weights are known, and each inversion is added as it arrives. */
  async at(mu: number): Promise<Solution> {
    const { problem } = this;
    const { lower, upper } = problem.spectrum;
    // Further out nothing changes, and ε − μ would lose the digits of ε.
    const reach = SATURATION * problem.kT;
    const pass = await this.plan(Math.min(Math.max(mu, lower - reach), upper + reach), 0);
    const sum = await this.sumFor(pass, 0);
    await pass.run(this.wantsElements, (result, index) => sum.add(result, index));
    return { ...this.conclude(pass, 0, sum), mu };
  }

  /** The solution for the μ in an interval that comes nearest to the electron count. */
  async within(bracket: Interval, electrons: number): Promise<Solution> {
    const window = widthOf(bracket) / (2 * this.problem.kT);
    const pass = await this.plan(middleOf(bracket), window);
    const held = this.roomFor(pass.shifts.length);
    await pass.run(this.wantsElements && Boolean(held), (result) => held?.push(result));
    const excess = (offset: number): number => pass.total((x) => fermi(x - offset)) - electrons;
    return this.sumHeld(pass, increasingRoot(excess, -window, window), held);
  }

  /** The solution in a metal, if its μ is within a few kT of an estimate. */
  async near(estimate: number, electrons: number): Promise<Solution | undefined> {
    const start = await this.plan(estimate, 0, FOLLOWED);
    const held = this.roomFor(start.shifts.length + 4);
    const found = await followRoot(start, electrons, (pass) =>
      pass.run(this.wantsElements && Boolean(held), (result) => held?.push(result)),
    );
    return found && this.sumHeld(found.pass, found.offset, held);
  }

  /** What poles for every μ within `window` kT of `centre` must do, on a spectrum with this gap. */
  target(centre: number, window: number, spectrum: Interval, gap?: Interval): FermiTarget {
    const { problem } = this;
    const { metric } = this.survey;
    const { kT, spin, tol, filling } = problem;
    const clearance = gap ? Math.max(Math.min(centre - gap.lower, gap.upper - centre), 0) : 0;
    const rounding = expectedRounding(problem, metric, centre, Math.max(kT, clearance / 4));
    const left = problem.tiles ? (1 - TILES_SHARE) * tol : tol;
    // A range of μ means levels near it, whose rounding no finer fit would get below.
    const futile = window > 0 ? SURE_ROUNDING * rounding : 0;
    const room = Math.max(left - Math.min(rounding, 0.75 * left), futile);
    // With an electron count, over half of the tolerance is kept for the correction that meets it.
    const share = "electrons" in filling ? 0.45 : 1;
    // An element of P takes the fit's error times (S⁻¹)_ii, and a population times its root.
    const growth =
      metric.amplification * (this.wantsElements ? Math.max(metric.amplification / 4, 1) : 1);
    const scaled = ({ lower, upper }: Interval): Interval => ({
      lower: (lower - centre) / kT,
      upper: (upper - centre) / kT,
    });
    return {
      ...scaled(spectrum),
      ...(gap && { gap: scaled(gap) }),
      window,
      tolerance: Math.max((share * room) / (spin * growth), FINEST_TOLERANCE),
    };
  }

  /** Poles for every μ within `window` kT of `centre`, on a spectrum widened by `slack` kT. */
  private async plan(centre: number, window: number, slack = 0): Promise<Pass> {
    const { problem, survey } = this;
    const { kT } = problem;
    const { bounds: known } = survey.stairs;
    const gap = slack > 0 ? undefined : survey.emptyAround(centre);
    const nearerEnd = Math.min(centre - known.lower, known.upper - centre);
    // The fit's grid resolves kT from one end of the spectrum only.
    if (nearerEnd > (-SATURATION * kT) / 2 && !survey.isGround)
      requireResolvable(kT, Math.max(Math.abs(centre), nearerEnd / 2));
    const target = ({ lower, upper }: Interval): FermiTarget =>
      this.target(centre, window, { lower: lower - slack * kT, upper: upper + slack * kT }, gap);
    const bounds = await tightenBounds(problem, survey, centre, (spectrum) =>
      expectedPairs(target(spectrum)),
    );
    return new Pass(problem, survey, cachedFit(target(bounds)), centre);
  }

  /** A list for so many inversions to wait in, unless they are too large. */
  private roomFor(inversions: number): InversionResult[] | undefined {
    const bytes = 16 * inversions * this.problem.pencils.length * this.problem.pencil.h.re.length;
    return !this.wantsElements || bytes <= MOST_HELD_BYTES ? [] : undefined;
  }

  private async sumHeld(pass: Pass, offset: number, held?: InversionResult[]): Promise<Solution> {
    if (!held) return this.at(pass.centre + offset * this.problem.kT);
    const sum = await this.sumFor(pass, offset);
    held.forEach((result, index) => sum.add(result, index));
    return this.conclude(pass, offset, sum);
  }

  private async sumFor(pass: Pass, offset: number): Promise<PoleSum> {
    const { problem, survey } = this;
    const occupation = pass.occupation(offset);
    if (!problem.energyDensityMatrix) return new PoleSum(problem, survey.metric, occupation);
    const energy = await energyWeights(problem, survey.metric, pass, offset);
    survey.inversions += energy.inversions;
    return new PoleSum(problem, survey.metric, occupation, energy);
  }

  private conclude(pass: Pass, offset: number, sum: PoleSum): Solution {
    const { kT, spin } = this.problem;
    const { metric, inversions } = this.survey;
    const { correction, ...fields } = sum.finish();
    const energy = pass.total((x) => (pass.centre + kT * x) * fermi(x - offset));
    const entropy = Math.max(
      pass.total((x) => levelEntropy(x - offset)),
      0,
    );
    const errorBound =
      spin * metric.amplification * pass.fit.errorAt(offset) +
      Math.abs(correction) +
      sum.rounding +
      sum.fromTiles;
    const tiles = overall(this.survey.compressions);
    const residual = Math.max(pass.residual, metric.residual);
    return {
      ...fields,
      mu: pass.centre + offset * kT,
      energy,
      entropy,
      poles: inversions,
      errorBound,
      residual,
      compression: tiles && { ...tiles, errorEstimate: sum.fromTiles },
    };
  }
}

import type { Interval } from "../../../linalg/rational/partial-fractions.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { statesOf } from "../../run/channels.js";
import { safePart, sharpen, type Gap } from "../../spectrum/gap.js";
import { middleOf, widthOf } from "../../spectrum/staircase.js";
import { edgesOf, filledStates, noteSharing } from "../edges.js";
import { mixingEntropy, SATURATION } from "../occupation.js";
import type { SparseProblem } from "../problem.js";
import { Expansion, type Solution } from "./expansion.js";
import type { Survey } from "./survey.js";

/** With this many kT in a gap, f is a step to the last bit at every level. */
const GAP_IN_KT = 4 * SATURATION;
/** Halvings of the bracket of a level that has no gap to set its width. */
const LONE_LEVEL_ROUNDS = 6;

/** The density at zero temperature: the projector on the levels below a gap, or a mixture of two. */
export class GroundMethod {
  private readonly size: number;
  private readonly gaps = new Map<number, Gap | undefined>();

  constructor(
    private readonly problem: SparseProblem,
    private readonly survey: Survey,
  ) {
    this.size = statesOf(problem);
  }

  async solve(): Promise<Solution> {
    const { problem, survey, size } = this;
    const { filling, spin } = problem;
    const { stairs, resolution } = survey;
    const filled = "mu" in filling ? NaN : filledStates(filling.electrons, spin);
    const [least, most] = await ("mu" in filling ? this.around(filling.mu) : this.locate(filled));
    // The levels from `first` up to `last` are partly filled.
    const first = await this.nextOpen(least, -1);
    const last = await this.nextOpen(most, 1);

    const isPartial = last > first;
    const reported = (isPartial ? [first, last - 1] : [first - 1, first]).filter(
      (level) => level >= 0 && level < size,
    );
    const isLone = isPartial || reported.length === 1;
    await sharpen(
      stairs,
      resolution,
      reported,
      survey.freeRounds + (isLone ? LONE_LEVEL_ROUNDS : 0),
    );
    const solution = await (isPartial
      ? this.mixture(first, last, "mu" in filling ? 0.5 : (filled - first) / (last - first))
      : this.closedShell(first));
    return "mu" in filling ? { ...solution, mu: filling.mu } : solution;
  }

  private gapAbove(filled: number): Gap | undefined {
    if (!this.gaps.has(filled)) this.gaps.set(filled, this.survey.gapAbove(filled));
    return this.gaps.get(filled);
  }

  /** The whole numbers of levels on either side of a filling, after the first counts near it. */
  private async locate(filled: number): Promise<[number, number]> {
    const { survey } = this;
    const gap = this.gapAbove(filled);
    const isGuessed = survey.guessedGap && (await gap?.verify(survey.guessedGap));
    if (!isGuessed && filled > 0 && filled < this.size) await survey.followSketch(filled, gap);
    return [Math.floor(filled), Math.ceil(filled)];
  }

  /** The number of levels below μ, without and with those equal to it. */
  private async around(mu: number): Promise<[number, number]> {
    const { survey } = this;
    const { stairs } = survey;
    const proves = async (likely?: Interval): Promise<boolean> => {
      if (!likely) return false;
      const filled = await stairs.below([likely.lower, likely.upper]);
      return filled[0] === filled[1] && Boolean(await this.gapAbove(filled[0])?.verify(likely));
    };
    if (!(await proves(survey.guessedGap))) {
      const likely = survey.sketch()?.gapAround(mu);
      await proves(likely && safePart(likely));
    }
    const within = survey.resolution.equalWithin(mu);
    const [least, most] = await stairs.below([mu - within, mu + within]);
    if (least > 0) await survey.fenceOffBarriers(least);
    return [least, most];
  }

  /** From so many levels on in a direction, the first number of them that splits no degenerate level. */
  private async nextOpen(from: number, direction: 1 | -1): Promise<number> {
    for (let filled = from; ;) {
      const gap = this.gapAbove(filled);
      await gap?.widen();
      if (!gap || gap.isOpen) return filled;
      filled = direction < 0 ? gap.below.before : gap.above.before + gap.above.states;
    }
  }

  private async closedShell(filled: number): Promise<Solution> {
    const { stairs, resolution } = this.survey;
    const solution = await this.projector(filled);
    const below = filled > 0 ? stairs.binOf(filled - 1) : undefined;
    const above = filled < this.size ? stairs.binOf(filled) : undefined;
    return { ...solution, entropy: 0, edges: edgesOf(resolution, below, above) };
  }

  /** The levels from `first` up to `last` each hold `share` of a state. */
  private async mixture(first: number, last: number, share: number): Promise<Solution> {
    const { problem } = this;
    const { stairs, resolution } = this.survey;
    const level = { lower: stairs.binOf(first).lower, upper: stairs.binOf(last - 1).upper };
    noteSharing(problem, resolution, level, last - first, share);
    const [empty, full] = [await this.projector(first), await this.projector(last)];
    const mix = (a: number, b: number): number => a + share * (b - a);
    const mixAll = (a: Float64Array, b: Float64Array): Float64Array =>
      a.map((value, k) => mix(value, b[k]));
    const mixMatrix = (a: SparseMatrix, b: SparseMatrix): SparseMatrix => {
      // A matrix that happens to be real has no imaginary part.
      const none = new Float64Array(a.re.length);
      const im = (a.im ?? b.im) && mixAll(a.im ?? none, b.im ?? none);
      return { ...a, re: mixAll(a.re, b.re), ...(im && { im }) };
    };
    const matrices = (["p", "w"] as const).flatMap((name) => {
      const [a, b] = [empty[name], full[name]];
      return a && b ? [[name, a.map((each, k) => mixMatrix(each, b[k]))] as const] : [];
    });
    return {
      ...full,
      ...Object.fromEntries(matrices),
      density: mixAll(empty.density, full.density),
      mu: middleOf(level),
      energy: mix(empty.energy, full.energy),
      entropy: problem.spin * (last - first) * mixingEntropy(share),
      errorBound: mix(empty.errorBound, full.errorBound) + 2 * problem.spin * Number.EPSILON,
      residual: Math.max(empty.residual, full.residual),
      edges: edgesOf(resolution, level, level),
    };
  }

  /** On the first `filled` levels, as the density at a kT that is nothing beside the gap. */
  private async projector(filled: number): Promise<Solution> {
    const { problem, survey } = this;
    const expansion = (kT: number): Expansion =>
      new Expansion({ ...problem, kT, filling: { electrons: problem.spin * filled } }, survey);
    const gap = this.gapAbove(filled);
    if (gap) return expansion(widthOf(gap.empty) / GAP_IN_KT).at(middleOf(gap.empty));

    const [end, outwards] = filled === 0 ? (["lower", -1] as const) : (["upper", 1] as const);
    const kT = widthOf(problem.spectrum);
    const solution = await expansion(kT).at(problem.spectrum[end] + outwards * SATURATION * kT);
    const edge = survey.stairs.bounds[end];
    return { ...solution, mu: edge + 2 * outwards * survey.resolution.equalWithin(edge) };
  }
}

import type { Interval } from "../../../linalg/rational/partial-fractions.js";
import { safePart, type Gap } from "../../spectrum/gap.js";
import { middleOf, widthOf } from "../../spectrum/staircase.js";
import { edgesOf, filledStates, PARTLY_FILLED } from "../edges.js";
import type { Edges, SparseProblem } from "../problem.js";
import { Bracket } from "./bracket.js";
import { Expansion, type Solution } from "./expansion.js";
import { expectedPairs } from "./starting-poles.js";
import type { Survey } from "./survey.js";

/** The width of μ's bracket, in kT, at which more counts would cost what they save in poles. */
const BRACKET = 2;
/** A guess of μ is checked by counts this many kT to either side. */
const NEAR_GUESS = 2;
/** In an insulator a guess is kept, if it is within this share of the proven gap from its middle. */
const MID_GAP = 1 / 16;
/** Small systems, whose counts cost next to nothing, locate μ in a gap to this many kT. */
const FINEST_BRACKET = 1e-10;
/** Two counts go to a gap about a given μ if it would save this many inversions. */
const WORTH_PROVING = 2;

/** The density at a kT above zero. */
export class ThermalMethod {
  private readonly expansion: Expansion;

  constructor(
    private readonly problem: SparseProblem,
    private readonly survey: Survey,
  ) {
    this.expansion = new Expansion(problem, survey);
  }

  async solve(): Promise<Solution> {
    const { filling } = this.problem;
    const solution = await ("mu" in filling
      ? this.at(filling.mu)
      : this.search(filling.electrons, filling.guess));
    return { ...solution, edges: this.edgesAround(solution.mu) };
  }

  /** Of a gap at μ, if counts have proven that the levels below it are filled and the rest empty. */
  private edgesAround(mu: number): Edges | undefined {
    const { filling, spin, kT } = this.problem;
    const { stairs, resolution } = this.survey;
    const empty = this.survey.emptyAround(mu);
    if (!empty || Math.min(mu - empty.lower, empty.upper - mu) < PARTLY_FILLED * kT) return;
    const next = stairs.bins.findIndex(({ upper }) => upper > mu);
    const [below, above] = [stairs.bins[next - 1], stairs.bins[next]];
    if ("electrons" in filling && filledStates(filling.electrons, spin) !== above.before) return;
    return edgesOf(resolution, below, above);
  }

  private async at(mu: number): Promise<Solution> {
    await this.proveGapAround(mu);
    return this.expansion.at(mu);
  }

  /** Looks for a gap only as far as it would save poles. */
  private async proveGapAround(mu: number): Promise<void> {
    const { survey } = this;
    const { stairs, guessedGap } = survey;
    const pairs = (gap?: Interval): number =>
      expectedPairs(this.expansion.target(mu, 0, stairs.bounds, gap));
    const isInside = ({ lower, upper }: Interval): boolean =>
      stairs.bounds.lower < lower && upper < stairs.bounds.upper;
    const proves = async (gap?: Interval): Promise<boolean> => {
      if (!gap || !isInside(gap) || pairs(survey.emptyAround(mu)) - pairs(gap) < WORTH_PROVING)
        return false;
      await stairs.split([gap.lower, gap.upper]);
      const empty = survey.emptyAround(mu);
      return empty !== undefined && widthOf(empty) > 0.99 * widthOf(gap);
    };
    if (!isInside({ lower: mu, upper: mu }) || (await proves(guessedGap))) return;

    const sketch = survey.sketch();
    const likely = sketch?.gapAround(mu);
    if (likely) {
      const { lower, upper } = safePart(likely);
      if (lower < mu && mu < upper && (await proves({ lower, upper }))) return;
    } else if (sketch) return;

    // With nothing to go by, each try is the least that would pay.
    for (let half = this.problem.kT; ; half *= 2) {
      const gap = { lower: mu - half, upper: mu + half };
      if (!isInside(gap)) return;
      const pays = pairs(survey.emptyAround(mu)) - pairs(gap) >= WORTH_PROVING;
      if (pays && !(await proves(gap))) return;
    }
  }

  /** Counts find whether μ lies in a gap or among levels, and where. */
  private async search(electrons: number, guess?: number): Promise<Solution> {
    const { problem, survey, expansion } = this;
    const { kT } = problem;
    const filled = filledStates(electrons, problem.spin);
    const gap = survey.gapAbove(filled);
    const bracket = new Bracket(survey.stairs, filled, kT);
    const isNarrow = (): boolean => widthOf(bracket) <= BRACKET * kT;

    const isNear = await this.tryGuesses(bracket, gap, guess);
    if (!isNear) await survey.followSketch(filled, gap);
    await bracket.narrowUntil(() => isNarrow() || bracket.isAmongLevels || Boolean(gap?.isOpen));
    if (gap?.isOpen && !bracket.isAmongLevels && survey.freeRounds === 0) {
      const mu = await this.midGap(gap, bracket, guess);
      if (mu !== undefined) return expansion.at(mu);
    }

    await bracket.narrowUntil(() => isNarrow() || bracket.isAmongLevels);
    if (bracket.isAmongLevels) {
      const solution = await expansion.near(bracket.estimate, electrons);
      if (solution) return solution;
    }

    await bracket.narrow(BRACKET);
    if (!this.isFlat(bracket.countError(bracket))) return expansion.within(bracket, electrons);
    // Traces cannot tell where the root of so flat an N(μ) is, but counts can.
    await bracket.narrow(FINEST_BRACKET, survey.freeRounds);
    return expansion.at(bracket.estimate);
  }

  /** Whether counts bear out the guessed gap, or that μ is near its guess. All serve the search. */
  private async tryGuesses(bracket: Bracket, gap?: Gap, guess?: number): Promise<boolean> {
    const { guessedGap } = this.survey;
    if (guessedGap && gap) return gap.verify(guessedGap);
    if (guess === undefined) return false;
    const reach = NEAR_GUESS * this.problem.kT;
    await bracket.split([guess - reach, guess + reach]);
    return bracket.isAmongLevels;
  }

  /** A μ near the middle of a gap so wide that its exact place there changes no density. */
  private async midGap(gap: Gap, bracket: Bracket, guess?: number): Promise<number | undefined> {
    const { kT, tol } = this.problem;
    await gap.widen(2 * kT * Math.log(1 / tol));
    bracket.update();
    const middle = middleOf(gap.empty);
    const keepsGuess =
      guess !== undefined && Math.abs(guess - middle) <= MID_GAP * widthOf(gap.empty);
    if (this.survey.countsAreCheap && !keepsGuess) return undefined;
    const mu = this.survey.countsAreCheap ? (guess as number) : middle;
    return this.isFlat(bracket.countError({ lower: mu, upper: mu })) ? mu : undefined;
  }

  /** Whether an error in the count of one spin is well within the tolerance. */
  private isFlat(countError: number): boolean {
    return this.problem.spin * countError < this.problem.tol / 16;
  }
}

import type { CompressionSummary } from "../../../linalg/hierarchy/tiles/request.js";
import type { Interval } from "../../../linalg/rational/partial-fractions.js";
import { statesOf } from "../../run/channels.js";
import type { Counter } from "../../spectrum/counter.js";
import { likelyInterval } from "../../spectrum/discs.js";
import { Gap, safePart } from "../../spectrum/gap.js";
import { levelScale, Resolution } from "../../spectrum/resolution.js";
import { countSeconds, sketchSpectrum, type Sketch } from "../../spectrum/sketch.js";
import { Staircase, widthOf } from "../../spectrum/staircase.js";
import type { SparseProblem } from "../problem.js";
import type { Metric } from "./metric.js";

/** A spectrum this many times wider than the likely place of μ has barriers, and is cut there first. */
const BARRIERS = 64;
/** Counts of fewer seconds, and of fewer levels, are spent on μ's place in a gap. */
const CHEAP_COUNT = { seconds: 0.0022, levels: 10_000 };
/** Of counts of more seconds, none is spent that saves no pole. */
const DEAR_COUNT = 0.7;

/** What one run has learnt of the spectrum, and what it has spent. */
export class Survey {
  readonly stairs: Staircase;
  readonly resolution: Resolution;
  /** Rounds of counts that take no time to speak of: none, unless the system is small. */
  readonly freeRounds: number;
  readonly countsAreCheap: boolean;
  readonly isGround: boolean;
  inversions: number;
  /** Of each pole so far. */
  readonly compressions: (CompressionSummary | undefined)[] = [];
  private sketched?: { sketch?: Sketch };

  constructor(
    private readonly problem: SparseProblem,
    readonly metric: Metric,
    counter: Counter,
  ) {
    const size = statesOf(problem);
    this.stairs = new Staircase(counter, problem.spectrum, size);
    this.resolution = new Resolution(levelScale(problem.hamiltonian), metric.amplification);
    this.freeRounds = Math.floor(Math.min(2 ** 12 / size, 64));
    this.countsAreCheap = countSeconds(problem) < CHEAP_COUNT.seconds && size < CHEAP_COUNT.levels;
    this.isGround = problem.kT === 0;
    this.inversions = metric.inversions;
  }

  /** Made on first use. */
  sketch(): Sketch | undefined {
    return (this.sketched ??= { sketch: sketchSpectrum(this.problem) }).sketch;
  }

  /** The gap above a whole number of levels, unless that is none or all of them. */
  gapAbove(filled: number): Gap | undefined {
    const { problem, stairs, resolution } = this;
    if (!Number.isInteger(filled) || filled <= 0 || filled >= statesOf(problem)) return;
    return new Gap(stairs, resolution, filled, countSeconds(problem) < DEAR_COUNT);
  }

  /** The interval about an energy that counts prove empty, whatever their rounding. */
  emptyAround(energy: number): Interval | undefined {
    const { bins } = this.stairs;
    const next = bins.findIndex(({ upper }) => upper > energy);
    if (next <= 0 || bins[next].lower < energy) return undefined;
    const [from, to] = [bins[next - 1].upper, bins[next].lower];
    const [lower, upper] = [from + this.resolution.blur(from), to - this.resolution.blur(to)];
    return lower < upper ? { lower, upper } : undefined;
  }

  /** The interval that the caller expects to be empty. */
  get guessedGap(): Interval | undefined {
    const { filling, gapGuess } = this.problem;
    const centre = "mu" in filling ? filling.mu : filling.guess;
    if (centre === undefined || !gapGuess) return undefined;
    return { lower: centre - gapGuess / 2, upper: centre + gapGuess / 2 };
  }

  /** Spends the first counts where the sketch puts the end of `filled` states, or the gap above them. */
  async followSketch(filled: number, gap?: Gap): Promise<void> {
    const sketch = this.sketch();
    const likely = sketch?.gapAbove(filled);
    if (likely && (await gap?.verify(safePart(likely)))) return;
    if (likely && !gap) await this.stairs.split([safePart(likely).lower, safePart(likely).upper]);
    if (sketch && !likely) await this.stairs.split(sketch.straddling(filled));
    await this.fenceOffBarriers(filled);
  }

  async fenceOffBarriers(filled: number): Promise<void> {
    const { coupling, kT, spectrum } = this.problem;
    const likely = likelyInterval(this.problem, filled, 2 * coupling + kT);
    const margin = this.resolution.equalWithin(Math.max(-likely.lower, likely.upper));
    if (widthOf(spectrum) > BARRIERS * widthOf(likely))
      await this.stairs.split([likely.lower - margin, likely.upper + margin]);
  }
}

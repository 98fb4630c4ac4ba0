/** Which of a scout's gaps to purify at. Energies are in the purification's scales, and counts in its rows. */
import type { Gap, Scout } from "../../../linalg/purify/scout.js";
import type { Interval } from "../../../linalg/rational/partial-fractions.js";
import { InputError } from "../../../support/errors.js";
import { widthOf } from "../../spectrum/staircase.js";

/** The most levels that are filled one by one. */
export const MOST_LEVELS = 32;
/** A gap is known well enough once it widens by less than `SETTLED` as the steps grow by `GROWTH`. */
const [FIRST_STEPS, GROWTH, SETTLED] = [16, 1.25, 1.12];
/** Another gap is of use if it has this share of the first one's width. */
const USEFUL = 1 / 8;

export interface Wanted {
  readonly filling: { readonly mu: number } | { readonly filled: number };
  readonly rows: number;
  /** Rows for each level. */
  readonly parts: number;
  /** The bands must lie this far from μ, or the temperature would show in them. */
  readonly clearance: number;
}

export class GapFinder {
  private readonly mostSteps: number;

  /** `onSteps` may throw. */
  constructor(
    private readonly scout: Scout,
    private readonly wanted: Wanted,
    private readonly onSteps: (steps: number, most: number) => void,
  ) {
    this.mostSteps = Math.min(Math.max(2e7 / wanted.rows, 512), 2048);
  }

  /** Holds every level, and this gap. */
  spectrumAbout({ lower, upper }: Interval): Interval {
    const { gaps } = this.scout;
    return {
      lower: Math.min(gaps[0].upper, lower),
      upper: Math.max(gaps[gaps.length - 1].lower, upper),
    };
  }

  /** The likeliest to be μ's. */
  async first(): Promise<Gap> {
    for (let before = 0; ;) {
      const isFinal = !(await this.advance());
      const near = this.near();
      const best = near.reduce((a, b) => (this.merit(b) > this.merit(a) ? b : a), near[0]);
      if (!best && isFinal) throw noGap();
      const width = best ? widthOf(best) : 0;
      if (best && (isFinal || width < SETTLED * before)) {
        const [lowest, highest] = [near[0], near[near.length - 1]];
        if (highest.upper - lowest.lower >= 2 * this.wanted.clearance) return best;
        if (isFinal || highest.empty - lowest.occupied < 2 * this.wanted.clearance) throw tooWarm();
      }
      before = width;
    }
  }

  /** The farthest that has few levels between it and `first`: below for −1, above for 1. */
  async beside(first: Gap, side: number): Promise<Gap | undefined> {
    const most = 0.75 * MOST_LEVELS * this.wanted.parts;
    for (const limit = 3 * this.scout.steps; ;) {
      const own = this.scout.countBelow(first.lower / 2 + first.upper / 2);
      const beyond = this.finite().filter(
        (gap) =>
          (side > 0 ? gap.lower > first.upper : gap.upper < first.lower) &&
          Math.abs(gap.below - own) <= most,
      );
      const isFinal =
        this.scout.steps > limit || this.scout.steps >= this.mostSteps || this.scout.isExhausted;
      const widest = Math.max(0, ...beyond.map(widthOf));
      const least = USEFUL * (isFinal ? widest : widthOf(first));
      const useful = beyond.filter((gap) => widthOf(gap) >= least);
      if (useful.length > 0 || isFinal) return useful.at(side > 0 ? -1 : 0);
      await this.advance();
    }
  }

  /** False if there is no more to learn. */
  private async advance(): Promise<boolean> {
    const { scout, mostSteps } = this;
    const steps = Math.max(Math.ceil(GROWTH * scout.steps), FIRST_STEPS);
    this.onSteps(steps, Math.ceil(GROWTH * mostSteps));
    await scout.advance(steps - scout.steps);
    return steps < mostSteps && !scout.isExhausted;
  }

  /** Those beyond the spectrum end at a distance that leaves room for μ. */
  private finite(): Gap[] {
    const { filling, clearance } = this.wanted;
    const mu = "mu" in filling ? filling.mu : undefined;
    const reach = 1 + 4 * clearance;
    return this.scout.gaps.map((gap) => ({
      ...gap,
      ...(gap.lower === -Infinity && {
        lower: Math.min(gap.upper, mu ?? Infinity) - reach,
        occupied: -Infinity,
      }),
      ...(gap.upper === Infinity && {
        upper: Math.max(gap.lower, mu ?? -Infinity) + reach,
        empty: Infinity,
      }),
    }));
  }

  /** Those that may have few levels between them and μ. */
  private near(): Gap[] {
    return this.finite().filter(
      (gap) => this.miss(gap) <= 5 * this.scatter + (MOST_LEVELS * this.wanted.parts) / 2,
    );
  }

  private merit(gap: Gap): number {
    return Math.log(widthOf(gap)) - (this.miss(gap) / (this.scatter + this.wanted.parts)) ** 2 / 2;
  }

  private miss({ below }: Gap): number {
    const { filling } = this.wanted;
    return Math.abs(below - ("mu" in filling ? this.scout.countBelow(filling.mu) : filling.filled));
  }

  /** The standard deviation of a count by sixteen vectors. About a given μ, the errors cancel. */
  private get scatter(): number {
    const { filling, rows } = this.wanted;
    return "mu" in filling ? 0 : Math.sqrt((filling.filled * (1 - filling.filled / rows)) / 8);
  }
}

export function noGap(): InputError {
  return new InputError(
    `it finds no gap at μ that is over about 1% of the spectrum's width and holds at most ${MOST_LEVELS} levels`,
  );
}

export function tooWarm(): InputError {
  return new InputError(
    "the gap is too narrow for this temperature, which excites more electrons than the tolerance allows",
  );
}

import type { Interval } from "../../../linalg/rational/partial-fractions.js";
import { widthOf, type Bin, type Staircase } from "../../spectrum/staircase.js";
import { chemicalPotential } from "../chemical-potential.js";
import { fermi, softplus } from "../occupation.js";

/** Bins wider than this many kT around the last filled state are cut by interpolation. */
const LOCATED = 6;
/** With this many states just below μ and as many above, it is among the levels of a metal. */
const MANY_STATES = 4;
/** Cutting a bin in three every other round takes 10¹² kT to 1 kT in 50. */
const MOST_ROUNDS = 100;

/**
 * What eigenvalue counts prove about μ. Moving a level up can only raise μ, so μ lies between its
 * values with every level at the bottom of its bin, and with every level at the top.
 *
 * Counts go in pairs, to fill two threads. Their energies never depend on the threads there are.
 */
export class Bracket implements Interval {
  lower = -Infinity;
  upper = Infinity;
  /** μ with every level in the middle of its bin. */
  estimate = NaN;

  /** `filled` is the electron count for one spin. */
  constructor(
    private readonly stairs: Staircase,
    private readonly filled: number,
    private readonly kT: number,
  ) {
    this.update();
  }

  /** The most by which the count of one spin can be off, at any μ in an interval. */
  countError({ lower, upper }: Interval): number {
    const tooMany = this.excess(upper, (bin) => bin.lower);
    return Math.max(tooMany, -this.excess(lower, (bin) => bin.upper));
  }

  /** Whether μ is located, with enough levels about it that N(μ) is steep and traces find its root. */
  get isAmongLevels(): boolean {
    const { estimate, kT } = this;
    const near = this.stairs.bins.filter(
      ({ lower, upper }) => estimate - LOCATED * kT <= lower && upper <= estimate + LOCATED * kT,
    );
    if (!this.frontier().every((bin) => near.includes(bin))) return false;
    const before = near[0].before;
    const states = near.reduce((sum, bin) => sum + bin.states, 0);
    return Math.min(this.filled - before, before + states - this.filled) >= MANY_STATES;
  }

  /** Counts at these energies. Returns how many were new. */
  async split(energies: readonly number[]): Promise<number> {
    const counted = await this.stairs.split(energies);
    this.update();
    return counted;
  }

  /** Counts until the bracket is at most `width` kT wide, or for at most so many rounds. */
  narrow(width: number, rounds = MOST_ROUNDS): Promise<void> {
    return this.narrowUntil(() => widthOf(this) <= width * this.kT, rounds);
  }

  async narrowUntil(isEnough: () => boolean, rounds = MOST_ROUNDS): Promise<void> {
    const { kT } = this;
    let before = Infinity;
    this.update();
    for (let round = 0; round < rounds && !isEnough(); round++) {
      const wide = this.frontier().filter((bin) => widthOf(bin) > LOCATED * kT);
      const now = Math.max(...wide.map(widthOf));
      const energies = wide.length > 0 ? this.locating(wide, now < before / 2) : this.refining();
      if ((await this.split(energies)) === 0) return;
      before = now;
    }
  }

  /** Takes in the counts that others have made. */
  update(): void {
    const bins = this.stairs.bins.filter((bin) => bin.states > 0);
    const states = bins.map((bin) => bin.states);
    const muAt = (share: number): number => {
      const levels = bins.map((bin) => bin.lower + share * widthOf(bin));
      return chemicalPotential(levels, this.filled, this.kT, states);
    };
    [this.lower, this.estimate, this.upper] = [muAt(0), muAt(0.5), muAt(1)];
  }

  /** N(μ) − filled, as electrons above μ less holes below it, so that a gap does not round it away. */
  private excess(mu: number, levelOf: (bin: Bin) => number): number {
    let [below, carriers] = [0, 0];
    for (const bin of this.stairs.bins) {
      const x = (levelOf(bin) - mu) / this.kT;
      if (x < 0) below += bin.states;
      carriers += bin.states * (x < 0 ? -fermi(-x) : fermi(x));
    }
    return below - this.filled + carriers;
  }

  /** The bins of the last filled and the first empty state: one in a metal, two across a gap. */
  private frontier(): Bin[] {
    const { filled } = this;
    return this.stairs.bins.filter(({ before, states }) => {
      return before <= filled && filled <= before + states;
    });
  }

  /** Two energies that should straddle the Fermi level, while interpolation is `converging`. */
  private locating(bins: readonly Bin[], converging: boolean): number[] {
    if (bins.length > 1) return bins.map((bin) => bin.lower + widthOf(bin) / 2);
    const [bin] = bins;
    const at = (share: number): number => bin.lower + share * widthOf(bin);
    const share = (this.filled - bin.before) / bin.states;
    if (!converging || share === 0 || share === 1) return [at(1 / 3), at(2 / 3)];
    const least = (1.5 * this.kT) / widthOf(bin);
    const near = Math.max(Math.min(share, 1 - share), least);
    const far = near + Math.max(Math.min(near, 1 / 8), least);
    return share < 0.5 ? [at(near), at(far)] : [at(1 - far), at(1 - near)];
  }

  /** Cuts the two bins whose occupation is least certain, each on its side that faces μ. */
  private refining(): number[] {
    const { estimate: mu, kT } = this;
    // ln(states · (f(a) − f(b))), by f(a) − f(b) = f(a) f(−b) (1 − e^(a − b)).
    const doubt = (bin: Bin): number =>
      Math.log(-bin.states * Math.expm1(-widthOf(bin) / kT)) -
      softplus((bin.lower - mu) / kT) -
      softplus((mu - bin.upper) / kT);
    const worst = this.stairs.bins.toSorted((a, b) => doubt(b) - doubt(a)).slice(0, 2);
    return worst.map((bin) => {
      // States grow as the width w, and occupations fall by e for each kT: ln w makes up for w.
      const step = Math.min(widthOf(bin) / 2, kT * Math.log1p(widthOf(bin) / kT));
      return Math.min(Math.max(mu, bin.lower + step), bin.upper - step);
    });
  }
}

import type { Values } from "../complex.js";
import { PACKING_SPACE } from "../kernels/kernels.js";
import { BLOCK } from "./columns.js";
import { Lanczos, type RitzPair } from "./lanczos.js";
import { rayleighQuotient, roundingOfResidual, type Quotient } from "./quotient.js";
import { factorBytes, ShiftInvert } from "./shift-invert.js";
import { BASIS, Space, type Eigenproblem } from "./space.js";

/** Residuals beside the scale: the one aimed at, and the most that a level may be left with. */
const [AIM, ACCEPTED] = [1e-12, 1e-10];
/** Or so many roundings, where the couplings under a state are far above the scale. */
const ROUNDINGS = 200;
/** Levels so much further from the shift than the nearest are swamped by it, until it is set aside. */
const SWAMPED = 1e4;
/** The most levels that one run of Lanczos looks for. */
const BATCH = 48;
/** A run has stalled if its residuals fall by less than this from one restart to the next. */
const LEAST_GAIN = 30;
const MOST_MOVES = 8;
/** A move brings the shift at most so many times nearer to a level, and so never onto it. */
const LONGEST_MOVE = 1e3;

const capacityFor = (wanted: number): number => 2 * wanted + 8 * BLOCK;

/** The bytes of a `Collection` of so many levels, with the copy of their vectors that its caller keeps. */
export function collectionBytes(
  problem: Pick<Eigenproblem, "analysis" | "pencil">,
  levels: number,
): number {
  const { h, s } = problem.pencil;
  const columns = BASIS + 2 * levels + capacityFor(Math.min(levels, BATCH)) + 2 * BLOCK;
  const column = ((h.im ?? s?.im) ? 16 : 8) * problem.analysis.pattern.size;
  return 8 * PACKING_SPACE + columns * column + factorBytes(problem);
}

/** A growing set of orthonormal eigenvectors. Each search is for levels that it does not hold yet. */
export class Collection {
  /** In the order in which they were found. */
  readonly levels: Quotient[] = [];
  /** Residuals are measured against this at least. */
  private floor = 0;
  private readonly space: Space;
  private readonly operator: ShiftInvert;

  /** `expected` is how many levels will be wanted in all. `onStep` is awaited between solves. */
  constructor(
    problem: Eigenproblem,
    private readonly expected: number,
    private readonly onStep: (converged: number) => Promise<void>,
  ) {
    this.space = new Space(problem);
    this.operator = new ShiftInvert(this.space);
  }

  get solves(): number {
    return this.operator.solves;
  }

  /** Where it lies, until the next search. */
  vectorOf(level: number): Values {
    return this.space.columns.at(BASIS + level);
  }

  /**
   * Adds about `wanted` levels from near an energy. Seen from across a gap, levels crowd together
   * and converge slowly; the shift then moves up to them, on either side that may be the nearer.
   */
  async search(energy: number, wanted: number, moves = 0): Promise<void> {
    const before = this.levels.length;
    const batch = Math.min(wanted, BATCH, this.space.columns.length - before);
    if (batch < 1) return;
    const stalled = await this.run(energy, batch);
    if (stalled.length === 0 || moves === MOST_MOVES) return;

    const [best] = stalled;
    const rival = stalled.find(({ value }) => value * best.value < 0);
    const isClose =
      rival && moves === 0 && Math.abs(rival.value) + rival.error >= Math.abs(best.value);
    const energies = (isClose ? [best, rival] : [best]).map(
      ({ value, error }) =>
        this.operator.shift +
        1 / (value + Math.sign(value) * Math.max(error, Math.abs(value) / LONGEST_MOVE)),
    );
    const lacking = batch - (this.levels.length - before);
    for (const closer of energies) await this.search(closer, lacking, moves + 1);
  }

  /**
   * For a search that is stuck. A level at 0 with weak couplings has no scale of its own, but it is
   * seen from `energy`, at right angles to the levels held, and so inherits their rounding.
   */
  relax(energy: number): void {
    this.floor = this.levels.reduce(
      (most, level) => Math.max(most, Math.abs(level.energy)),
      Math.abs(energy),
    );
  }

  /** One run of Lanczos. If it leaves wanted levels unfound, it returns its unconverged estimates. */
  private async run(energy: number, wanted: number): Promise<RitzPair[]> {
    const { space, operator, levels } = this;
    space.columns.reserve(...this.room());
    operator.moveTo(energy);
    const capacity = capacityFor(wanted);
    const lanczos = new Lanczos(space, operator, BASIS + levels.length, capacity);

    for (let lastExcess = Infinity; ;) {
      lanczos.step();
      if (operator.isRough && operator.backOff()) return this.run(energy, wanted);
      const pairs = lanczos.ritzPairs();
      const clear = pairs.filter(
        ({ value }) => SWAMPED * Math.abs(value) >= Math.abs(pairs[0].value),
      );
      const sought = clear.slice(0, wanted);
      const converged = sought.filter((pair) => this.excessOf(pair) === 0);
      await this.onStep(levels.length + converged.length);

      const hasAll = sought.length === wanted || clear.length < pairs.length;
      const isDone = lanczos.isComplete || (hasAll && converged.length === sought.length);
      if (!isDone && !lanczos.isFull) continue;
      const excess =
        sought.reduce((sum, pair) => sum + this.excessOf(pair), 0) /
        (sought.length - converged.length);
      if (!isDone && excess < lastExcess - Math.log(LEAST_GAIN)) {
        lanczos.keep(pairs.slice(0, wanted + 3 * BLOCK));
        lastExcess = excess;
        continue;
      }
      lanczos.keep(converged);
      const refused = this.adopt(converged);
      if (refused.length > 0) operator.backOff();
      return isDone ? refused : clear.filter((pair) => !converged.includes(pair));
    }
  }

  /** The logarithm of how far a pair is from the aim, or 0. Its image's residual in H is error/θ². */
  private excessOf({ value, error }: RitzPair): number {
    const aim = AIM * this.scaleAt(this.operator.shift + 1 / value);
    const relative = error / Math.abs(value);
    return Math.log(Math.max(1, relative / Math.abs(value) / aim, 100 * relative));
  }

  /**
   * Takes the vectors that follow the collection's, if H itself confirms them, and returns the pairs
   * of the others. One more solve first damps their errors at far energies, which weigh most in H.
   */
  private adopt(pairs: readonly RitzPair[]): RitzPair[] {
    const { space, levels } = this;
    const first = BASIS + levels.length;
    for (let done = 0; done < pairs.length; done += BLOCK) {
      const block = { first: first + done, count: Math.min(BLOCK, pairs.length - done) };
      space.straighten(this.operator.apply(block, block.first));
    }
    return pairs.filter((_, k) => {
      const { energy, residual } = rayleighQuotient(space, first + k);
      const isConfirmed =
        residual <= ACCEPTED * this.scaleAt(energy) ||
        residual <= ROUNDINGS * roundingOfResidual(space, first + k, energy);
      if (!isConfirmed) return true;
      space.columns.copy({ first: first + k, count: 1 }, BASIS + levels.length);
      levels.push({ energy, residual });
      return false;
    });
  }

  private scaleAt(energy: number): number {
    return Math.max(this.space.problem.scale, this.floor, Math.abs(energy));
  }

  /** Columns for the levels and for a run. They grow in large steps, for each copies the heap. */
  private room(): [capacity: number, widest: number] {
    const run = capacityFor(Math.min(this.expected, BATCH)) + BLOCK;
    const held = this.expected * Math.max(1, Math.ceil(this.levels.length / this.expected));
    return [BASIS + Math.min(held + run, this.space.columns.length) + BLOCK, run];
  }
}

import { mapParts, type Values } from "../complex.js";
import type { Load } from "../cost/rates.js";
import type { Analysis } from "../hierarchy/analysis.js";
import type { Pencil } from "../hierarchy/pencil.js";
import { Workspace } from "../hierarchy/workspace.js";
import { PACKING_SPACE, type Backend } from "../kernels/kernels.js";
import { BLOCK } from "./columns.js";
import { Lanczos, type RitzPair } from "./lanczos.js";
import { rayleighQuotient, roundingOfResidual, type Quotient } from "./quotient.js";
import { factorBytes, ShiftInvert } from "./shift-invert.js";
import { BASIS, Space, type Eigenproblem } from "./space.js";

/** Residuals beside the scale: the one aimed at, and the most that a level may be left with. */
const [AIM, ACCEPTED] = [1e-12, 3e-11];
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

/** Finds about `wanted` levels near a shift, other than those that the pencil comes with. */
export interface SearchTask extends Pick<Eigenproblem, "isOrthogonal" | "scale"> {
  readonly kind: "search";
  readonly shift: number;
  readonly wanted: number;
  /** Residuals are measured against this at least. */
  readonly floor: number;
  /** How many searches came before. Each starts from other random vectors. */
  readonly round: number;
}

export interface State extends Quotient {
  readonly vector: Values;
}

export interface SearchedPencil extends Pencil {
  /** Orthonormal. */
  readonly found: readonly State[];
}

export interface SearchResult {
  readonly found: readonly State[];
  /** Right-hand sides. */
  readonly solves: number;
}

export function searchCost(
  { wanted }: Pick<SearchTask, "wanted">,
  pencil: SearchedPencil,
  analysis: Analysis,
): Load {
  const { size } = analysis.pattern;
  const [held, run] = [pencil.found.length + wanted, capacityFor(Math.min(wanted, BATCH))];
  const columns = BASIS + 2 * held + run + 2 * BLOCK;
  const column = ((pencil.h.im ?? pencil.s?.im) ? 16 : 8) * size;
  const bytes = 16 * PACKING_SPACE + columns * column + factorBytes({ analysis, pencil });
  const solves = 4 * (wanted + run);
  return {
    flops: analysis.flops / 4 + 8 * solves * (held + run) * size,
    steps: solves * analysis.factorEntries,
    bytes,
  };
}

export function findStates(
  task: SearchTask,
  pencil: SearchedPencil,
  workspace: Workspace,
  analysis: Analysis,
  backend: Backend,
): SearchResult {
  const space = new Space({ ...task, analysis, pencil, backend }, 1 + task.round);
  const { found } = pencil;
  const collection = new Collection(space, new ShiftInvert(space, workspace), found, task);
  const { levels } = collection;
  for (let before = -1; levels.length > before && levels.length < found.length + task.wanted;) {
    before = levels.length;
    collection.search(task.shift, found.length + task.wanted - before);
  }
  const added = levels.slice(found.length).map((level, k) => {
    const vector = mapParts(space.columns.at(BASIS + found.length + k), (part) => part.slice());
    return { ...level, vector };
  });
  return { found: added, solves: collection.solves };
}

/** A growing set of orthonormal eigenvectors. Each search is for levels that it does not hold yet. */
class Collection {
  /** In the order in which they were found. */
  readonly levels: Quotient[] = [];
  /** How many levels will be wanted in all. */
  private readonly expected: number;

  constructor(
    private readonly space: Space,
    private readonly operator: ShiftInvert,
    found: readonly State[],
    private readonly task: SearchTask,
  ) {
    this.expected = found.length + task.wanted;
    space.columns.reserve(...this.room());
    for (const { energy, residual, vector } of found) {
      const { re, im } = space.columns.at(BASIS + this.levels.length);
      re.set(vector.re);
      im?.set(vector.im ?? []);
      this.levels.push({ energy, residual });
    }
  }

  get solves(): number {
    return this.operator.solves;
  }

  /**
   * Adds about `wanted` levels from near an energy. Seen from across a gap, levels crowd together
   * and converge slowly; the shift then moves up to them, on either side that may be the nearer.
   */
  search(energy: number, wanted: number, moves = 0): void {
    const before = this.levels.length;
    const batch = Math.min(wanted, BATCH, this.space.columns.length - before);
    if (batch < 1) return;
    const stalled = this.run(energy, batch);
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
    for (const closer of energies) this.search(closer, lacking, moves + 1);
  }

  /** One run of Lanczos. If it leaves wanted levels unfound, it returns its unconverged estimates. */
  private run(energy: number, wanted: number): RitzPair[] {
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
    return Math.max(this.space.problem.scale, this.task.floor, Math.abs(energy));
  }

  /** Columns for the levels and for a run. They grow in large steps, for each copies the heap. */
  private room(): [capacity: number, widest: number] {
    const run = capacityFor(Math.min(this.expected, BATCH)) + BLOCK;
    const held = this.expected * Math.max(1, Math.ceil(this.levels.length / this.expected));
    return [BASIS + Math.min(held + run, this.space.columns.length) + BLOCK, run];
  }
}

import type { EliminationTask } from "../tasks/tasks.js";
import { StageCosts } from "./cost.js";
import { cutTree } from "./cut.js";
import type { Whole } from "./division.js";
import { stepsOf, type Step } from "./stages.js";

const MOST_SPLIT = 4096;
/** How many steps ahead of the first unfinished one a thread looks for work. */
const LOOKAHEAD = 32;

/** The memory that steps need, one after another or side by side. */
export class Schedule {
  /** Bytes in use during each step, if they run in order. */
  readonly peaks: readonly number[];
  readonly peak: number;

  constructor(
    readonly steps: readonly Step[],
    readonly costs: StageCosts,
    /** Whether the pieces that wait take memory. */
    private readonly holdsPieces: boolean,
  ) {
    let held = 0;
    this.peaks = steps.map((step) => {
      const peak = held - this.held(step.reads) + costs.bytes(step);
      held += this.held(step.writes) - this.held(step.frees);
      return peak;
    });
    this.peak = this.peaks.reduce((a, b) => Math.max(a, b), 0);
  }

  /** What it takes for `threads` threads to work on subtrees side by side. */
  peakOn(threads: number): number {
    return this.steps.reduce((most, step, k) => {
      const others = this.costs.isOfSubtree(step) ? (threads - 1) * this.costs.bytes(step) : 0;
      return Math.max(most, this.peaks[k] + others);
    }, 0);
  }

  /**
   * Runs all the steps within `room`, which is at least `peak`. A step starts ahead of its turn
   * only if every step before it still fits beside it, so the first unfinished one never waits.
   */
  async run(room: number, threads: number, start: (index: number) => Promise<void>): Promise<void> {
    const { steps, peaks, costs } = this;
    const running = new Map<number, Promise<void>>();
    const finished = new Set<number>();
    const unwritten = new Set(steps.flatMap(({ writes }) => writes));
    /** Bytes of the steps that are ahead of their turn. */
    const early = new Map<number, number>();
    const launch = async (k: number): Promise<void> => {
      await start(k);
      for (const name of steps[k].writes) unwritten.delete(name);
      if (early.has(k)) early.set(k, this.held(steps[k].writes));
      finished.add(k);
      running.delete(k);
    };

    try {
      for (let head = 0; head < steps.length;) {
        early.delete(head);
        if (finished.has(head)) {
          head++;
          continue;
        }
        let taken = [...early.values()].reduce((a, b) => a + b, 0);
        const end = Math.min(steps.length, head + LOOKAHEAD * threads);
        for (
          let k = head, before = 0;
          k < end && running.size < threads;
          before = Math.max(before, peaks[k++])
        ) {
          if (
            running.has(k) ||
            finished.has(k) ||
            steps[k].reads.some((name) => unwritten.has(name))
          )
            continue;
          if (k > head) {
            const bytes = costs.bytes(steps[k]);
            if (before + taken + bytes > room) continue;
            early.set(k, bytes);
            taken += bytes;
          }
          running.set(k, launch(k));
        }
        await Promise.race(running.values());
      }
    } finally {
      await Promise.allSettled(running.values());
    }
  }

  private held(pieces: readonly string[]): number {
    return this.holdsPieces ? this.costs.sum(pieces) : 0;
  }
}

/** Schedules for `from` subtrees and twice as many each time, while that may lower the peak. */
export function* finerSchedules(
  whole: Whole,
  task: EliminationTask,
  { from, isTiled, holdsPieces }: { from: number; isTiled: boolean; holdsPieces: boolean },
): Generator<{ split: number; schedule: Schedule }> {
  let [least, idle] = [Infinity, 0];
  for (let split = from; idle < 3 && split <= Math.max(from, MOST_SPLIT); split *= 2) {
    const cut = cutTree(whole.analysis, split, isTiled, task);
    const schedule = new Schedule(
      stepsOf(task, cut),
      new StageCosts(whole, task, cut),
      holdsPieces,
    );
    yield { split, schedule };
    idle = schedule.peak < 0.99 * least ? 0 : idle + 1;
    least = Math.min(least, schedule.peak);
  }
}

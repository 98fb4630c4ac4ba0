/** Takes a task through its stages in one process. */
import { host } from "../../support/platform/host.node.js";
import { unchangingCopy } from "../../support/platform/memory.js";
import { noRoom } from "../../support/platform/room.js";
import { MemoryShelf, type Shelf } from "../../support/platform/shelf.js";
import type { Scaling } from "../hierarchy/scaling.js";
import { Outgrown } from "../hierarchy/workspace.js";
import type { Backend } from "../kernels/kernels.js";
import { StageCosts, WORTH_COLLECTING } from "../parts/cost.js";
import { divide, type Division, type Whole } from "../parts/division.js";
import { refusal, splitToFit, systemOf, threadsFor, type Means } from "../parts/fit.js";
import { runStage, type HeapSize } from "../parts/run-stage.js";
import { Schedule } from "../parts/schedule.js";
import { stagesOf, type Stage } from "../parts/stages.js";
import { suppliesFrom } from "../parts/supplies.js";
import { THREAD_BYTES } from "../tasks/cost.js";
import type { EliminationTask, TaskResult } from "../tasks/tasks.js";
import type { Retry, Verdict } from "../tasks/tries.js";
import type { Pool } from "./pool.js";

export class Driver {
  /** The most stages that have run side by side. */
  threads = 1;

  constructor(
    private readonly whole: Whole,
    private readonly backend: Backend,
    private readonly means: Means,
    /** Without one, all runs in the calling thread. */
    private readonly pool?: Pool,
    private readonly signal?: AbortSignal,
  ) {}

  /** Tries as often as the task needs, in as many parts as the memory does. */
  async runTask(task: EliminationTask, retry: Retry, scratch?: Shelf): Promise<TaskResult> {
    let [means, from] = [this.means, 2];
    const splitFor = (isTiled: boolean): number => {
      const split = splitToFit(this.whole, task, isTiled, means, from);
      if (split !== undefined) return split;
      throw from > 2 ? new Outgrown() : refusal(this.whole, task, isTiled, means);
    };
    for (;;) {
      const division = divide(this.whole, task, retry, splitFor);
      const stages = stagesOf(division.terms, division.cut);
      const shelf = scratch ?? new MemoryShelf();
      try {
        const verdict = await this.runStages(division, stages, shelf, means.threads);
        if (verdict.result) return verdict.result;
        retry = verdict.retry as Retry;
      } catch (error) {
        if (!(error instanceof Outgrown) || (means.threads === 1 && from > 2)) throw error;
        // First all the room for one stage at a time, then smaller stages.
        if (means.threads === 1) from = 4 * division.terms.split;
        means = { ...means, threads: 1 };
      } finally {
        for (const { writes } of stages) writes.forEach((name) => shelf.remove(name));
      }
    }
  }

  /** `stages` are the pending ones, the end among them. The caller removes what the end has read. */
  async runStages(
    { terms, cut, scaling }: Division,
    stages: readonly Stage[],
    shelf: Shelf,
    most = this.means.threads,
  ): Promise<Verdict> {
    const costs = new StageCosts(this.whole, terms.task, cut);
    const schedule = new Schedule(stages, costs, shelf.isInMemory);
    const spare = this.means.room - schedule.peak - THREAD_BYTES;
    if (spare < 0) throw noRoom(`${systemOf(this.whole)}, in ${terms.split} parts,`, -spare);
    const threads = this.pool ? threadsFor(schedule, this.means.room, most) : 1;
    const room = this.means.room - threads * THREAD_BYTES;
    const planned = Math.min(room, threads * schedule.peak);
    const shared = scaling && {
      rows: unchangingCopy(scaling.rows),
      columns: unchangingCopy(scaling.columns),
    };
    const collect = (): void => (schedule.peak > WORTH_COLLECTING ? host.collect() : undefined);

    let verdict: Verdict = {};
    let running = 0;
    collect();
    await schedule.run(planned, threads, async (index) => {
      this.signal?.throwIfAborted();
      const stage = stages[index];
      const heap = costs.heap(stage);
      this.threads = Math.max(this.threads, ++running);
      verdict = await this.runOne(stage, shelf, shared, {
        planned: heap,
        most: heap + (room - planned) / threads,
      });
      running--;
      if (stage.step !== "end") stage.frees.forEach((name) => shelf.remove(name));
      collect();
    });
    return verdict;
  }

  private async runOne(
    stage: Stage,
    shelf: Shelf,
    scaling: Scaling | undefined,
    heap: HeapSize,
  ): Promise<Verdict> {
    const { whole, pool } = this;
    // The end reads its pieces one at a time, and so needs the shelf itself.
    if (!pool || stage.step === "end") {
      await new Promise((resolve) => setTimeout(resolve));
      return runStage(stage, suppliesFrom(whole, stage.terms, scaling, shelf), this.backend, heap);
    }
    const pieces = new Map(stage.reads.map((name) => [name, shelf.get(name)]));
    const written = await pool.runStage(whole.pencil, { stage, pieces, scaling, heap });
    for (const [name, piece] of written) shelf.put(name, piece);
    return {};
  }
}

import { InputError, type Warn } from "../../support/errors.js";
import { isCapped, type MemorySize } from "../../support/platform/cap.js";
import { WASM_BYTES } from "../../support/platform/host.js";
import { host } from "../../support/platform/host.node.js";
import { hasOverrun, noRoom, openScratch, roomLeft } from "../../support/platform/room.js";
import type { Shelf } from "../../support/platform/shelf.js";
import { typed, type Optional } from "../../support/tables.js";
import type { Analysis } from "../hierarchy/analysis.js";
import type { Pencil } from "../hierarchy/pencil.js";
import { Outgrown } from "../hierarchy/workspace.js";
import { chooseBackend } from "../kernels/backend.js";
import { NATIVE_BYTES } from "../kernels/core.js";
import type { Backend, BackendChoice } from "../kernels/kernels.js";
import type { Division } from "../parts/division.js";
import { refusal, splitToFit, systemOf, type Means } from "../parts/fit.js";
import type { Stage } from "../parts/stages.js";
import { plannedBytes, sumBytes, taskBytes, taskSeconds, THREAD_BYTES } from "../tasks/cost.js";
import { heapBytes } from "../tasks/elimination.js";
import { Executor } from "../tasks/execute.js";
import {
  isElimination,
  type EliminationTask,
  type RunOptions,
  type Task,
  type TaskResult,
  type TaskRunner,
} from "../tasks/tasks.js";
import type { Retry, Verdict } from "../tasks/tries.js";
import { hasCrew, runHere, runOnPool } from "./batch.js";
import { Driver } from "./driver.js";
import type { Pool } from "./pool.js";
import { startPool } from "./threads.node.js";

export const RUNNER_OPTIONS = {
  /** At most this many threads, by default one for each core. Fewer run if memory is short. */
  threads: typed<number>(),
  backend: typed<BackendChoice>(),
  /** A cap on the whole process, such as "8GB". By default, what the machine or its cgroup allows. */
  memory: typed<MemorySize>(),
  /** A folder for the parts of a factor that does not fit in memory. */
  scratch: typed<string>(),
  onWarning: typed<Warn>(),
};

export interface RunnerOptions extends Optional<typeof RUNNER_OPTIONS> {
  /** @internal Lets a work directory store and replay tasks. */
  readonly wrapRunner?: (runner: LocalRunner, analysis: Analysis) => TaskRunner;
}

/** Batches of fewer seconds are done before a worker could start and warm up. */
const WORTH_A_WORKER = 0.15;
/** A task that has no other beside it, and no team, leaves the calling thread only to keep that free for signals. */
const WORTH_LEAVING = 2;
/** A crew shares only the kernels' part of a diagonalisation, and starts cold. */
const WORTH_A_CREW = 0.8;

/** The caller holds the cap on memory, since that is on all its work. */
export function createRunner(analysis: Analysis, options: RunnerOptions = {}): TaskRunner {
  const { threads = host.cores } = options;
  if (!Number.isInteger(threads) || threads < 1) {
    throw new InputError(`the number of threads must be a whole number from 1 up, got ${threads}`);
  }
  const backend = chooseBackend(options.backend, options.onWarning);
  const runner = new LocalRunner(analysis, backend, threads, openScratch(options.scratch));
  return options.wrapRunner?.(runner, analysis) ?? runner;
}

/** The runner of this process. */
export class LocalRunner implements TaskRunner {
  threads = 1;
  private executor?: Executor;
  private pool?: Promise<Pool>;
  private ending?: Promise<void>;
  private hasBegun = false;
  /** Read once: later on, the workers' own memory would count as taken. */
  private readonly freeMemory = host.freeMemory();

  constructor(
    private readonly analysis: Analysis,
    readonly backend: Backend,
    private readonly mostThreads: number,
    private readonly scratch?: Shelf,
  ) {}

  /** As many tasks side by side as fit; where not even one does, each in parts. */
  async run<T extends Task>(
    pencil: Pencil,
    tasks: readonly T[],
    options: RunOptions<T>,
  ): Promise<void> {
    const { signal, onResult } = options;
    signal?.throwIfAborted();
    if (tasks.length === 0) return;
    const isComplex = (task: Task): boolean => task.kind === "inversion" && task.shift.im !== 0;
    const largest = tasks.find(isComplex) ?? tasks[0];
    const means = await this.meansFor(pencil, largest, options.keeps);
    let threads = this.threadsFor(pencil, largest, means);
    this.hasBegun = true;

    const left = new Set(tasks.keys());
    const deliver = (result: TaskResult, index: number): void => {
      left.delete(index);
      onResult(result as TaskResult<T>, index);
      if (means.isTight) host.collect();
    };
    let retry: Retry = {};
    while (threads > 0) {
      const indices = [...left];
      const batch = indices.map((index) => tasks[index]);
      try {
        return await this.runWhole(pencil, batch, { ...means, threads }, largest, {
          signal,
          batches: options.batches,
          onResult: (result, k) => deliver(result, indices[k]),
        });
      } catch (error) {
        if (!(error instanceof Outgrown && isElimination(largest))) throw error;
        await this.release();
        // On one thread, it is the first of those left that has failed.
        if (threads === 1 && error.gaveUpTiles) retry = { tiles: null };
        else if (threads === 1 && largest.tiles && !this.scratch) throw error;
        threads = threads > 1 ? 1 : 0;
      }
    }

    for (const index of left) {
      const task = tasks[index] as EliminationTask;
      const result = await this.drive(pencil, task, means, signal, (driver) =>
        driver.runTask(task, retry, this.scratch),
      );
      deliver(result, index);
      if (retry.tiles !== null) continue;
      // The others may well compress.
      const rest = [...left];
      return this.run(
        pencil,
        rest.map((k) => tasks[k]),
        { ...options, onResult: (each, k) => onResult(each, rest[k]) },
      );
    }
  }

  /** The pending stages of a task whose pieces lie on `shelf`. */
  async runStages(
    pencil: Pencil,
    division: Division,
    stages: readonly Stage[],
    shelf: Shelf,
    signal?: AbortSignal,
  ): Promise<Verdict> {
    const { task } = division.terms;
    const means = await this.meansFor(pencil, task);
    return this.drive(pencil, task, means, signal, (driver) =>
      driver.runStages(division, stages, shelf),
    );
  }

  async requireRoom(pencil: Pencil, task: Task): Promise<void> {
    this.threadsFor(pencil, task, await this.meansFor(pencil, task));
  }

  dispose(): Promise<void> {
    if (this.pool) this.ending = this.pool.then((pool) => pool.destroy());
    this.executor?.retire();
    this.pool = this.executor = undefined;
    return this.ending ?? Promise.resolve();
  }

  private async release(): Promise<void> {
    await this.dispose();
    host.collect();
  }

  /** If memory is tight, all that earlier batches left is freed before the room is measured. */
  private async meansFor(
    pencil: Pencil,
    task: Task,
    keeps = sumBytes(this.analysis, task),
  ): Promise<Means & { isTight: boolean }> {
    const { analysis, mostThreads: threads } = this;
    const isTight = threads * plannedBytes(analysis, pencil, task, Infinity) > roomLeft(keeps);
    if (isTight) await this.release();
    const mostHeap = this.backend === "wasm" ? WASM_BYTES : NATIVE_BYTES;
    return {
      room: roomLeft(keeps),
      mostHeap,
      threads,
      hasScratch: this.scratch !== undefined,
      isTight,
    };
  }

  /** How many whole tasks fit side by side: 0 if they must run in parts. Refuses what cannot run. */
  private threadsFor(pencil: Pencil, task: Task, means: Means): number {
    const whole = { analysis: this.analysis, pencil };
    const bytes = plannedBytes(this.analysis, pencil, task, means.room);
    const mayRun = this.hasBegun || !hasOverrun();
    const heap = isElimination(task) ? heapBytes(this.analysis, pencil, task) : 0;
    if (mayRun && bytes <= means.room && heap <= means.mostHeap) {
      // A crew has one heap.
      if (task.kind === "spectrum")
        return Math.max(
          1,
          Math.min(means.threads, 1 + Math.floor((means.room - bytes) / THREAD_BYTES)),
        );
      const usable = Math.min(means.room, isCapped() ? Infinity : 0.8 * this.freeMemory);
      return Math.max(1, Math.min(means.threads, Math.floor(usable / bytes)));
    }
    if (!isElimination(task)) throw noRoom(systemOf(whole), bytes - means.room);
    const isTiled = task.tiles !== undefined;
    if (mayRun && splitToFit(whole, task, isTiled, { ...means, threads: 1 })) return 0;
    throw refusal(whole, task, isTiled, means);
  }

  private runWhole<T extends Task>(
    pencil: Pencil,
    tasks: readonly T[],
    { room, threads }: Means,
    largest: Task,
    options: RunOptions<T>,
  ): Promise<void> {
    const { analysis, backend } = this;
    const mostHeap = isElimination(largest)
      ? room / Math.min(threads, tasks.length) -
        taskBytes(analysis, pencil, largest) +
        heapBytes(analysis, pencil, largest)
      : Infinity;
    const batch = { ...options, analysis, pencil, tasks, threads, backend, mostHeap };
    const each = tasks.map((task) => taskSeconds(analysis, pencil, task, backend));
    const seconds = each.reduce((sum, own) => sum + own, 0);
    const brief = hasCrew(batch) ? WORTH_A_CREW : WORTH_LEAVING;
    const isSerial = (tasks.length === 1 || this.mostThreads === 1) && !isElimination(largest);
    const shared = seconds * (threads > 1 ? (options.batches ?? 1) : 1);
    return this.withPool(
      isSerial && each.every((own) => own < brief) ? 0 : shared,
      options.signal,
      (pool) =>
        pool
          ? runOnPool(pool, batch, (busy) => (this.threads = Math.max(this.threads, busy)))
          : runHere((this.executor ??= new Executor(analysis, backend)), batch),
    );
  }

  private drive<R>(
    pencil: Pencil,
    task: Task,
    means: Means,
    signal: AbortSignal | undefined,
    work: (driver: Driver) => Promise<R>,
  ): Promise<R> {
    const { analysis, backend } = this;
    return this.withPool(taskSeconds(analysis, pencil, task, backend), signal, async (pool) => {
      const driver = new Driver({ analysis, pencil }, backend, means, pool, signal);
      const outcome = await work(driver);
      this.threads = Math.max(this.threads, driver.threads);
      return outcome;
    });
  }

  /** Lends the pool to work that is worth it. A failure or an abort ends the workers. */
  private async withPool<R>(
    seconds: number,
    signal: AbortSignal | undefined,
    work: (pool?: Pool) => Promise<R>,
  ): Promise<R> {
    if (!startPool || (!this.pool && seconds < WORTH_A_WORKER)) return work();
    const { analysis, backend, mostThreads } = this;
    this.executor = undefined;
    const pool = await (this.pool ??= startPool({ analysis, backend, threads: mostThreads }));
    const abort = (): void => void this.dispose();
    signal?.addEventListener("abort", abort);
    try {
      signal?.throwIfAborted();
      const outcome = await work(pool);
      signal?.throwIfAborted();
      return outcome;
    } catch (error) {
      await this.dispose();
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }
}

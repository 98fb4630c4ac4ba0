/** Runs whole tasks, in the calling thread or on a pool. */
import { pauses } from "../../support/pauses.js";
import type { Analysis } from "../hierarchy/analysis.js";
import type { Pencil } from "../hierarchy/pencil.js";
import type { Backend } from "../kernels/kernels.js";
import { taskSeconds } from "../tasks/cost.js";
import type { Executor } from "../tasks/execute.js";
import type { RunOptions, Task, TaskResult } from "../tasks/tasks.js";
import type { Pool } from "./pool.js";
import { splitTree } from "./split.js";

/** Inversions of fewer seconds lose more to messages than they gain from being split. */
const WORTH_SPLITTING = 0.15;

export interface Batch<T extends Task> extends RunOptions<T> {
  readonly analysis: Analysis;
  readonly pencil: Pencil;
  readonly tasks: readonly T[];
  readonly threads: number;
  readonly backend: Backend;
  /** Bytes, for each thread. */
  readonly mostHeap: number;
}

/** Whether the batch is one diagonalisation for all threads to share. */
export function hasCrew({
  tasks,
  threads,
  backend,
}: Pick<Batch<Task>, "tasks" | "threads" | "backend">): boolean {
  return tasks.length === 1 && tasks[0].kind === "spectrum" && threads > 1 && backend === "native";
}

export async function runHere<T extends Task>(
  executor: Executor,
  { pencil, tasks, mostHeap, onResult, signal }: Batch<T>,
): Promise<void> {
  executor.mostHeap = mostHeap;
  const pause = pauses(signal);
  for (const [index, task] of tasks.entries()) {
    onResult(executor.execute(pencil, task), index);
    await pause();
  }
}

/**
 * Whole tasks while they fill the threads; a last one that would run alone is split over them.
 * `onThreads` is told how many are at work.
 */
export async function runOnPool<T extends Task>(
  pool: Pool,
  batch: Batch<T>,
  onThreads: (threads: number) => void,
): Promise<void> {
  const { analysis, pencil, tasks, threads, mostHeap, onResult, signal } = batch;
  const last = tasks[tasks.length - 1];
  if (last.kind === "spectrum" && hasCrew(batch)) {
    onThreads(threads);
    return onResult((await pool.runByCrew(pencil, last, threads)) as TaskResult<T>, 0);
  }
  const splits =
    last.kind === "inversion" &&
    tasks.length % threads === 1 &&
    taskSeconds(analysis, pencil, last) >= WORTH_SPLITTING;
  const whole = splits ? tasks.length - 1 : tasks.length;
  onThreads(Math.min(threads, whole));

  let next = 0;
  let failed = false;
  const work = async (): Promise<void> => {
    try {
      while (next < whole && !failed && !signal?.aborted) {
        const index = next++;
        const result = await pool.run(pencil, tasks[index], mostHeap);
        if (!failed) onResult(result, index);
      }
    } catch (error) {
      failed = true;
      throw error;
    }
  };
  await Promise.all(Array.from({ length: Math.min(threads, whole) }, work));

  if (splits && !signal?.aborted) {
    const followers = splitTree(analysis, threads, Boolean(last.tiles));
    onThreads(1 + followers.length);
    onResult((await pool.runSplit(pencil, last, followers, mostHeap)) as TaskResult<T>, whole);
  }
}

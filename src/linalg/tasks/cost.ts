import { secondsOf } from "../cost/rates.js";
import type { Analysis } from "../hierarchy/analysis.js";
import type { Pencil } from "../hierarchy/pencil.js";
import type { Backend } from "../kernels/kernels.js";
import { kindOf } from "./kinds.js";
import { isElimination, type Task } from "./tasks.js";

/** A worker's own JavaScript heap and code. */
export const THREAD_BYTES = 6e7;

/** All that one thread needs for a task. */
export function taskBytes(analysis: Analysis, pencil: Pencil, task: Task): number {
  return THREAD_BYTES + kindOf(task).cost(task, pencil, analysis).bytes;
}

export function taskSeconds(
  analysis: Analysis,
  pencil: Pencil,
  task: Task,
  backend?: Backend,
): number {
  return secondsOf(kindOf(task).cost(task, pencil, analysis), backend);
}

/** What to set aside for a task. Tiles may have to give way to the dense engine, if there is `room`. */
export function plannedBytes(analysis: Analysis, pencil: Pencil, task: Task, room: number): number {
  const least = taskBytes(analysis, pencil, task);
  if (!isElimination(task) || task.tiles?.mode !== "auto") return least;
  const dense = taskBytes(analysis, pencil, { ...task, tiles: undefined });
  return dense <= room ? Math.max(least, dense) : least;
}

/** What a caller is taken to keep of a batch: a few sums over its results, and the latest one. */
export function sumBytes({ pattern, mirror }: Analysis, task: Task): number {
  if (task.kind !== "inversion") return 0;
  return 48 * (pattern.size + (task.elements ? mirror.length : 0));
}

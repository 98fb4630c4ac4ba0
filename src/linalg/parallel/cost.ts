import type { Analysis } from "../hierarchy/analysis.js";
import { needsCopy } from "../hierarchy/inversion.js";
import { stackDoubles } from "../hierarchy/plan.js";
import { layoutOf } from "../hierarchy/tiles/layout.js";
import { fixedDoubles } from "../hierarchy/workspace.js";
import { planOf, tiledPlanOf } from "./execute.js";
import { kindOf } from "./kinds.js";
import { isElimination, type Pencil, type Task } from "./tasks.js";

/** A worker's own JavaScript heap and code. */
export const THREAD_BYTES = 6e7;
/** Complex numbers for each site beside tiles: the check's vectors, and Schur complements that wait. */
export const TILED_VECTORS = 80;
/** Flops that the kernels do while the hierarchy's bookkeeping handles one site. */
const FLOPS_PER_SITE = 1e5;

/** The kernels' heap for a task, if no pivot is passed up and tiles compress as they usually do. */
export function heapBytes(analysis: Analysis, pencil: Pencil, task: Task): number {
  if (!isElimination(task)) return 0;
  const plan = task.tiles ? tiledPlanOf(analysis, pencil, task) : planOf(pencil, task);
  const entryDoubles = (plan.complex ? 2 : 1) * (plan.symmetric ? 1 : 2);
  const tiles = task.tiles ? entryDoubles * layoutOf(analysis).expectedEntries : 0;
  return 8 * (fixedDoubles(analysis.pattern.size) + stackDoubles(analysis, plan) + tiles);
}

/** All that one thread needs for a task: the heap, M and G on the pattern, and the result. */
export function taskBytes(analysis: Analysis, pencil: Pencil, task: Task): number {
  if (!isElimination(task)) return THREAD_BYTES + kindOf(task).bytes(task, pencil, analysis);
  const inverses = task.kind === "count" ? 0 : task.elements ? 2 : 1;
  const matrices = inverses + Number(needsCopy(pencil, planOf(pencil, task)));
  const sparse =
    16 *
    (matrices * analysis.mirror.length + (task.tiles ? TILED_VECTORS : 4) * analysis.pattern.size);
  return THREAD_BYTES + heapBytes(analysis, pencil, task) + sparse;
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

/** A task's time, roughly, as flops of the native kernels. */
export function taskFlops(analysis: Analysis, pencil: Pencil, task: Task): number {
  if (!isElimination(task)) return kindOf(task).flops(task, pencil, analysis);
  const { flops, pattern } = analysis;
  const inversion = (flops + FLOPS_PER_SITE * pattern.size) * (pencil.symmetric ? 1 : 2);
  return task.kind === "count" ? inversion / 4 : inversion;
}

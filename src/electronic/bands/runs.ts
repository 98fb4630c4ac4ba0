import { secondsOf, type Work } from "../../linalg/cost/rates.js";
import type { PeriodicCell } from "../../linalg/dense/bloch-solver.js";

/** Much less is not worth a message to a thread, or a file. */
const SECONDS_PER_TASK = 0.05;
/** A task is sent the terms and lays them out, which should be a small part of it. */
const STEPS_PER_VALUE = 150;

/** Cuts k-points into runs of `each`, with a task for each run. */
export function runsOf<T>(
  { h }: PeriodicCell,
  waves: Float64Array,
  taskOf: (waves: Float64Array, first: number, end: number) => T,
  costOf: (task: T) => Work,
): { tasks: T[]; each: number } {
  const run = (first: number, end: number): T =>
    taskOf(waves.slice(3 * first, 3 * end), first, end);
  const seconds = SECONDS_PER_TASK + secondsOf({ steps: STEPS_PER_VALUE * h.values.length });
  const points = waves.length / 3;
  const each = Math.ceil(
    points / (Math.round((points * secondsOf(costOf(run(0, 1)))) / seconds) || 1),
  );
  const length = Math.ceil(points / each);
  return { tasks: Array.from({ length }, (_, k) => run(k * each, (k + 1) * each)), each };
}

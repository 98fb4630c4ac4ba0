import type { RunOptions, Task, TaskResult, Operand } from "../../linalg/tasks/tasks.js";
import type { Engine } from "./engine.js";
import type { Controls } from "./options.js";

/**
 * Runs tasks as one stage of progress, and hands over their results in the tasks' own order:
 * a sum of them then has the same bits on any number of threads.
 */
export async function runInOrder<T extends Task>(
  {
    pencil,
    runner,
    onProgress,
    signal,
    keeps,
    batches,
  }: Engine<Operand<T>> & Controls & Pick<RunOptions<T>, "keeps" | "batches">,
  stage: string,
  tasks: readonly T[],
  consume: (result: TaskResult<T>, index: number) => void,
): Promise<void> {
  const early = new Map<number, TaskResult<T>>();
  let [next, done] = [0, 0];
  onProgress({ stage, done, total: tasks.length });
  await runner.run(pencil, tasks, {
    signal,
    keeps,
    batches,
    onResult(result, index) {
      early.set(index, result);
      for (let due; (due = early.get(next)); next++) {
        early.delete(next);
        consume(due, next);
      }
      onProgress({ stage, done: ++done, total: tasks.length });
    },
  });
  signal?.throwIfAborted();
}

export async function runOne<T extends Task>(
  engine: Engine<Operand<T>> & Controls,
  stage: string,
  task: T,
): Promise<TaskResult<T>> {
  const results: TaskResult<T>[] = [];
  await runInOrder(engine, stage, [task], (result) => results.push(result));
  return results[0];
}

import type { Analysis } from "../../linalg/hierarchy/analysis.js";
import type { Pencil } from "../../linalg/hierarchy/pencil.js";
import type { Backend } from "../../linalg/kernels/kernels.js";
import type { LocalRunner } from "../../linalg/runner/runner.js";
import type { RunOptions, Task, TaskResult, TaskRunner } from "../../linalg/tasks/tasks.js";
import { Lost } from "./split/pieces.node.js";
import type { SplitRule } from "./split/rule.node.js";
import { Splitter, type Job } from "./split/splitter.node.js";
import type { TaskStore } from "./store.node.js";

/** The tasks of one batch that have no stored result. */
export interface Backlog {
  readonly analysis: Analysis;
  readonly pencil: Pencil;
  /** By their numbers in the plan. */
  readonly tasks: ReadonlyMap<number, Task>;
}

/** A backlog that is left to other processes. */
export interface Handout extends Backlog {
  /** For each task that is split, its pending stages. A wave needs only those before it. */
  readonly waves: ReadonlyMap<number, readonly Job[][]>;
  /** The most bytes that a job may ask for. */
  readonly memory?: number;
}

/** The numbers of the tasks and stages that can run now. */
export function readyIn({ tasks, waves }: Handout): number[] {
  return [...tasks.keys()].flatMap(
    (task) => waves.get(task)?.[0].map(({ number }) => number) ?? task,
  );
}

/** Stops a replay at a backlog that is left to other processes. */
export class Unfinished extends Error {
  constructor(readonly backlog: Handout) {
    super(`${backlog.tasks.size} tasks are not finished`);
  }
}

/** One pass of a method over a store, and the account of it. */
export class Replay {
  private readonly computed = new Set<number>();
  private readonly reused = new Set<number>();
  /** The back ends that the results came from. */
  readonly backends = new Set<Backend>();

  constructor(
    private readonly store: TaskStore,
    private readonly rule: SplitRule,
    private readonly computesHere: (backlog: Backlog) => boolean,
    /** Called before anything is written. */
    private readonly claim: () => void,
  ) {}

  /**
   * A runner that answers from the store where it can, and stores what it computes. A method is a
   * deterministic function of its tasks' results, so running it again on this one resumes it.
   */
  readonly wrapRunner = (inner: LocalRunner, analysis: Analysis): TaskRunner => ({
    backend: inner.backend,
    get threads(): number {
      return inner.threads;
    },
    run: (pencil, tasks, options) => this.run(inner, analysis, pencil, tasks, options),
    dispose: () => inner.dispose(),
  });

  account(): { computed: number; reused: number } {
    return { computed: this.computed.size, reused: this.reused.size };
  }

  /** Results go out in the tasks' order, and wait for their turn on disk rather than in memory. */
  private async run<T extends Task>(
    inner: LocalRunner,
    analysis: Analysis,
    pencil: Pencil,
    tasks: readonly T[],
    { onResult, signal, keeps }: RunOptions<T>,
  ): Promise<void> {
    signal?.throwIfAborted();
    if (tasks.length === 0) return;
    this.claim();
    const numbers = this.store.plan(analysis, pencil, tasks);
    const missing = new Map<number, T>();
    let next = 0;
    for (const [index, number] of numbers.entries()) {
      signal?.throwIfAborted();
      const result = this.recall<T>(number);
      if (!result) missing.set(number, tasks[index]);
      else if (missing.size === 0) onResult(result, next++);
    }
    if (missing.size === 0) return;
    const backlog = { analysis, pencil, tasks: missing };
    const splitter = new Splitter(this.store, backlog, this.rule);
    if (!this.computesHere(backlog)) {
      throw new Unfinished({
        ...backlog,
        waves: splitter.handOut(missing),
        memory: this.rule.memory,
      });
    }

    const keep = (result: TaskResult<T>, number: number): void => {
      this.store.write(number, { backend: inner.backend, result });
      this.computed.add(number);
      this.backends.add(inner.backend);
      missing.delete(number);
      for (; next < numbers.length && !missing.has(numbers[next]); next++) {
        const due = numbers[next] === number ? result : this.recall<T>(numbers[next]);
        if (!due) throw new Lost(`task ${numbers[next]} was lost during the run`);
        onResult(due, next);
      }
    };
    for (const [number, task] of [...missing]) {
      // A count is light, and is split only for other processes.
      if (!splitter.splits(task) || (task.kind === "count" && !this.store.latestTry(number)))
        continue;
      keep((await splitter.finish(number, inner, signal)) as TaskResult<T>, number);
    }
    const started = [...missing.keys()];
    await inner.run(pencil, [...missing.values()], {
      onResult: (result, index) => keep(result, started[index]),
      signal,
      keeps,
    });
  }

  private recall<T extends Task>(number: number): TaskResult<T> | undefined {
    const finished = this.store.read(number);
    if (!finished) return undefined;
    if (!this.computed.has(number)) this.reused.add(number);
    this.backends.add(finished.backend);
    return finished.result as TaskResult<T>;
  }
}

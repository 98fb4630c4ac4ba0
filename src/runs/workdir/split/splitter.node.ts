import type { Scaling } from "../../../linalg/hierarchy/scaling.js";
import { StageCosts } from "../../../linalg/parts/cost.js";
import { cutTree, type Cut } from "../../../linalg/parts/cut.js";
import { divide, scaledWhole, type Whole } from "../../../linalg/parts/division.js";
import { extractPart, scalingOn } from "../../../linalg/parts/part.js";
import { stepsOf, type Step } from "../../../linalg/parts/stages.js";
import type { LocalRunner } from "../../../linalg/runner/runner.js";
import {
  isElimination,
  type EliminationTask,
  type Task,
  type TaskResult,
} from "../../../linalg/tasks/tasks.js";
import { shiftOf } from "../../../linalg/tasks/tries.js";
import { cached } from "../../../support/cached.js";
import { stageRequest } from "../job-memory.js";
import type { TaskStore } from "../store.node.js";
import { onePerCrew, wavesOf } from "./crews.js";
import { lacksIn, Lost, MOST_REPAIRS, partsOf, Pieces, scalingName } from "./pieces.node.js";
import { splits, subtreesFor, type SplitRule } from "./rule.node.js";
import type { PlannedTry, Try } from "./tries.js";

/** A stage and its crew as a task of the directory, with the bytes to ask for it. */
export interface Job {
  readonly number: number;
  readonly request: number;
}

/** Turns the tasks of one batch into stages, by a directory's rule. */
export class Splitter {
  /** By `kindOf`. Tasks of one kind are split alike, and cost the same. */
  private readonly subtrees = new Map<string, number>();
  private readonly costs = new Map<string, Pick<PlannedTry, "bytes" | "heaps">>();

  constructor(
    private readonly store: TaskStore,
    private readonly whole: Whole,
    private readonly rule: SplitRule,
  ) {}

  splits(task: Task): task is EliminationTask {
    return isElimination(task) && splits(this.whole, task, this.rule);
  }

  /** For each task that is split, its pending stages in waves. It writes the parts that they load. */
  handOut(tasks: ReadonlyMap<number, Task>): Map<number, Job[][]> {
    const numbers = [...tasks].flatMap(([number, task]) => (this.splits(task) ? [number] : []));
    const waves = this.triesAt(numbers).map((attempt): [number, Job[][]] => {
      const pieces = new Pieces(this.store.root, attempt);
      const pending = pieces.pending();
      this.supply(attempt, pieces, pending);
      const places = new Map(attempt.steps.map((step, k) => [step, k]));
      const placeOf = (step: Step): number => places.get(step) as number;
      const requestOf = (step: Step): number =>
        stageRequest(this.whole, step, attempt.cut.isTiled, attempt.bytes[placeOf(step)]);
      const jobOf = (step: Step): Job => ({
        number: attempt.first + placeOf(step),
        request: Math.max(...(attempt.crews.get(step) as Step[]).map(requestOf)),
      });
      return [
        attempt.of,
        wavesOf(pending, attempt.crews).map((wave) => onePerCrew(wave, attempt.crews).map(jobOf)),
      ];
    });
    return new Map(waves);
  }

  /** Runs the pending stages of a task in this process. */
  async finish(number: number, runner: LocalRunner, signal?: AbortSignal): Promise<TaskResult> {
    for (let repairs = 0; ;) {
      const [attempt] = this.triesAt([number]);
      const { terms, cut } = attempt;
      const pieces = new Pieces(this.store.root, attempt);
      const stages = pieces.pending().map((step) => ({ ...step, terms }));
      try {
        const division = { terms, cut, scaling: this.scalingOf(attempt) };
        const { result, retry = {} } = await runner.runStages(
          this.whole.pencil,
          division,
          stages,
          pieces,
          signal,
        );
        if (result) return result;
        pieces.giveUp(retry);
      } catch (error) {
        signal?.throwIfAborted();
        // Another process may have finished the task, and cleared its pieces.
        const finished = this.store.read(number);
        if (finished) return finished.result;
        if (!(error instanceof Lost) || ++repairs > MOST_REPAIRS) throw error;
        this.store.onWarning(`${error.message}, and will be recomputed`);
      }
    }
  }

  /** The try in hand at each task. Those that the plan lacks become its next round. */
  private triesAt(numbers: readonly number[]): Try[] {
    const { store, whole } = this;
    const added: (PlannedTry & { cut: Cut })[] = [];
    const superseded: Pieces[] = [];
    for (const of of numbers) {
      const task = store.entry(of).task as EliminationTask;
      const latest = store.latestTry(of);
      const pieces = latest && new Pieces(store.root, latest);
      const retry = pieces?.retry;
      if (latest && !retry && this.follows(latest)) continue;
      const { terms, cut } = divide(whole, task, retry ?? latest?.terms.retry ?? {}, (isTiled) =>
        this.subtreesOf(task, isTiled),
      );
      added.push({ of, terms, cut, ...this.costsOf(task, cut) });
      if (pieces) superseded.push(pieces);
    }
    if (added.length > 0) store.planTries(whole, added);
    for (const pieces of superseded) pieces.clear();
    return numbers.map((of) => store.latestTry(of) as Try);
  }

  /** Whether a try is on this tree, and split as the rule now says. */
  private follows({ terms, cut }: Try): boolean {
    const split = this.subtreesOf(terms.task, cut.isTiled);
    return cut.name === cutTree(this.whole.analysis, split, cut.isTiled, terms.task).name;
  }

  private subtreesOf(task: EliminationTask, isTiled: boolean): number {
    return cached(this.subtrees, kindOf(task, isTiled), () =>
      subtreesFor(this.whole, task, isTiled, this.rule),
    );
  }

  private costsOf(task: EliminationTask, cut: Cut): Pick<PlannedTry, "bytes" | "heaps"> {
    return cached(this.costs, kindOf(task, cut.isTiled), () => {
      const [steps, costs] = [stepsOf(task, cut), new StageCosts(this.whole, task, cut)];
      return {
        bytes: Float64Array.from(steps, (step) => costs.bytes(step)),
        heaps: Float64Array.from(steps, (step) => costs.heap(step)),
      };
    });
  }

  private scalingOf({ terms }: Try): Scaling | undefined {
    return terms.isScaled ? scaledWhole(this.whole, terms.task, terms.retry).scaling : undefined;
  }

  /** Writes whichever parts and scalings the pending steps lack. */
  private supply(attempt: Try, pieces: Pieces, pending: readonly Step[]): void {
    const { cut, terms } = attempt;
    const parts = partsOf(this.store.root, attempt);
    const lacksOf = lacksIn(parts, pieces, terms);
    let scaling: Scaling | undefined;
    // With tiles, the end loads every part.
    for (const index of new Set(
      cut.isTiled ? cut.regions.keys() : pending.map(({ part }) => part),
    )) {
      const lacks = index >= 0 && lacksOf(index);
      if (!lacks) continue;
      const part = extractPart(this.whole.analysis, this.whole.pencil, cut, index);
      if (lacks.part) parts.put(String(index), part);
      if (lacks.scaling)
        pieces.put(
          scalingName(index),
          scalingOn((scaling ??= this.scalingOf(attempt) as Scaling), part.sites),
        );
    }
  }
}

/** All that a task's memory depends on. */
function kindOf(task: EliminationTask, isTiled: boolean): string {
  return [
    task.kind,
    shiftOf(task).im !== 0,
    task.kind === "inversion" && task.elements,
    isTiled,
    task.tiles?.isWide,
  ].join();
}

import { join } from "node:path";
import { discard } from "../../io/draft.node.js";
import type { DissectionTree } from "../../linalg/dissection/tree.js";
import { analyze, type Analysis } from "../../linalg/hierarchy/analysis.js";
import type { Pencil } from "../../linalg/hierarchy/pencil.js";
import type { Backend } from "../../linalg/kernels/kernels.js";
import type { Cut } from "../../linalg/parts/cut.js";
import type { Whole } from "../../linalg/parts/division.js";
import type { SparsePattern } from "../../linalg/sparse/matrix.js";
import type { Task, TaskResult } from "../../linalg/tasks/tasks.js";
import { ComputationError, InputError, type Warn } from "../../support/errors.js";
import { entriesOf, refresh, sweepDrafts } from "./disk.node.js";
import { checksumOf, readRecord, writeRecord } from "./record.node.js";
import { Pieces, removeParts } from "./split/pieces.node.js";
import { numbered, type PlannedTry, type Try } from "./split/tries.js";
import { latestMark, type Mark } from "./steps.node.js";

const FOLDERS = ["", "plan", "pencils", "tasks", "steps"];

/** plan/N.rec: tasks that can run side by side. They are numbered on from the round before. */
interface Round {
  readonly first: number;
  readonly pencil: string;
  readonly tasks: readonly Task[];
  /** In place of tasks: tries at earlier ones in stages, and the cuts that their terms name. */
  readonly tries?: readonly PlannedTry[];
  readonly cuts?: readonly Cut[];
}

/** pencils/NAME.rec: all that a task needs, so that it neither reads the input nor dissects. */
interface PencilRecord {
  readonly name: string;
  readonly pattern: SparsePattern;
  readonly tree: DissectionTree;
  readonly pencil: Pencil;
}

interface Finished {
  readonly backend: Backend;
  readonly result: TaskResult;
}

/** tasks/N.rec. */
interface TaskRecord extends Finished {
  readonly key: string;
}

interface Planned {
  /** The pencil's name. */
  readonly pencil: string;
  readonly task: Task;
  /** The checksum of both. A result counts only under this key, whatever its file is called. */
  readonly key: string;
}

/**
 * The plan and the finished tasks of a work directory. It takes no locks: a file's content follows
 * from the problem, so processes that race write the same thing.
 */
export class TaskStore {
  /** From the task numbered `start.task` on. Earlier ones belong to steps that are over. */
  private planned: (Planned | Try)[] = [];
  private readonly tries = new Map<number, Try>();
  private start: Mark;
  private readonly numberOf = new Map<string, number>();
  private readonly soundPencils = new Set<string>();
  private rounds: number;
  private isAsked = false;

  constructor(
    readonly root: string,
    readonly onWarning: Warn,
    start?: Mark,
  ) {
    for (const folder of FOLDERS) refresh(join(root, folder));
    this.start = start ?? latestMark(root);
    this.rounds = this.start.round;
    for (;;) {
      const round = this.load<Round>("plan", this.rounds, (found) => found.first === this.size);
      if (!round) break;
      this.append(round);
    }
  }

  /** The number of tasks planned so far. */
  get size(): number {
    return this.start.task + this.planned.length;
  }

  /** The numbers of the tasks of the step in hand that are no stages. */
  tasks(): number[] {
    return [...this.numberOf.values()];
  }

  /** Whether a task belongs to a step that is over, and so is needed no more. */
  isPast(number: number): boolean {
    return number < this.start.task;
  }

  /** Whether another process has ended the step in hand. */
  get isOvertaken(): boolean {
    return latestMark(this.root).round > this.start.round;
  }

  /** Ends a step. Once `save` has stored what came of them, its tasks and pencils are removed. */
  endStep(save: (next: Mark) => void): void {
    if (!this.isAsked) return save(this.start);
    const next = { round: this.rounds, task: this.size };
    // A run that comes second leaves alone what the first has made for its next step.
    const own = this.isOvertaken ? new Set(this.soundPencils) : undefined;
    if (!own) save(next);
    else if (checksumOf(latestMark(this.root)) !== checksumOf(next)) {
      // It is further on, or has numbered its stages otherwise: only its plan may go on.
      for (const name of own) discard(this.pathOf("pencils", name));
      throw new ComputationError("another run has ended this step");
    }
    [this.start, this.planned, this.isAsked] = [next, [], false];
    this.numberOf.clear();
    this.tries.clear();
    if (!own) removeParts(this.root);
    this.soundPencils.clear();
    const remove = (folder: string, isOld: (name: string) => boolean): void => {
      const names = entriesOf(join(this.root, folder)).filter((name) => /^\w+\.rec$/.test(name));
      for (const name of names.filter(isOld)) discard(join(this.root, folder, name));
    };
    remove("plan", (name) => parseInt(name) < next.round);
    remove("tasks", (name) => parseInt(name) < next.task);
    remove("pencils", (name) => own?.has(name.replace(".rec", "")) ?? true);
  }

  /** Each task's number. Those that the plan lacks become its next round. */
  plan(analysis: Analysis, pencil: Pencil, tasks: readonly Task[]): number[] {
    this.isAsked = true;
    const name = this.keepPencil(analysis, pencil);
    const keys = tasks.map((task) => checksumOf({ pencil: name, task }));
    const added = new Map(
      keys.flatMap((key, k) => (this.numberOf.has(key) ? [] : [[key, tasks[k]] as const])),
    );
    if (added.size > 0)
      this.addRound({ first: this.size, pencil: name, tasks: [...added.values()] });
    return keys.map((key) => this.numberOf.get(key) as number);
  }

  /** Makes tries at tasks of one pencil the next round. */
  planTries({ analysis, pencil }: Whole, added: readonly (PlannedTry & { cut: Cut })[]): void {
    const name = this.entry(added[0].of).pencil;
    // A stage that has to load the pencil must find the tree that it was cut from.
    const stored = readRecord<PencilRecord>(this.pathOf("pencils", name));
    if (typeof stored === "string" || checksumOf(stored.tree) !== checksumOf(treeOf(analysis))) {
      this.writePencil(name, analysis, pencil);
    }
    const cuts = [...new Set(added.map(({ cut }) => cut))];
    const tries = added.map(({ of, terms, bytes, heaps }) => ({ of, terms, bytes, heaps }));
    this.addRound({ first: this.size, pencil: name, tasks: [], tries, cuts });
  }

  latestTry(task: number): Try | undefined {
    return this.tries.get(task);
  }

  /** The try that a task is a stage of, if it is one. */
  tryWith(number: number): Try | undefined {
    const entry = this.planned[number - this.start.task];
    return entry && "steps" in entry ? entry : undefined;
  }

  /** Of a task that is no stage. */
  entry(number: number): Planned {
    const entry = this.planned[number - this.start.task];
    if (entry && !("steps" in entry)) return entry;
    const known = this.size > 0 ? `its tasks so far are 0 to ${this.size - 1}` : "none is planned";
    throw new InputError(`${this.root} has no task ${number}: ${known}`);
  }

  /** Undefined if the task is still to do. */
  read(number: number): Finished | undefined {
    const { key } = this.entry(number);
    return this.load<TaskRecord>("tasks", number, (found) => found.key === key);
  }

  /** Whether the tasks numbered below `count` are all planned and finished. */
  holdsAll(count: number): boolean {
    if (count > this.size) return false;
    const { task: first } = this.start;
    const planned = this.planned.slice(0, Math.max(0, count - first));
    return planned.every((entry, k) => "steps" in entry || this.read(first + k));
  }

  write(number: number, finished: Finished): void {
    writeRecord(this.pathOf("tasks", number), { key: this.entry(number).key, ...finished });
    const attempt = this.tries.get(number);
    if (attempt) new Pieces(this.root, attempt).clear();
  }

  loadPencil(name: string): { analysis: Analysis; pencil: Pencil } {
    const path = this.pathOf("pencils", name);
    const found = readRecord<PencilRecord>(path);
    if (typeof found === "string" || found.name !== name) {
      throw new ComputationError(`${path} is missing or damaged: a merge writes it again`);
    }
    return { analysis: analyze([found.pattern], { tree: found.tree }), pencil: found.pencil };
  }

  sweep(): void {
    for (const folder of FOLDERS) sweepDrafts(join(this.root, folder));
    removeParts(this.root);
  }

  private keepPencil(analysis: Analysis, pencil: Pencil): string {
    const name = checksumOf({ pattern: patternOf(analysis), pencil }).slice(0, 32);
    if (this.soundPencils.has(name)) return name;
    if (!this.load<PencilRecord>("pencils", name, (found) => found.name === name)) {
      this.writePencil(name, analysis, pencil);
    }
    this.soundPencils.add(name);
    return name;
  }

  private writePencil(name: string, analysis: Analysis, pencil: Pencil): void {
    const record = { name, pattern: patternOf(analysis), tree: treeOf(analysis), pencil };
    writeRecord(this.pathOf("pencils", name), record);
  }

  private addRound(round: Round): void {
    writeRecord(this.pathOf("plan", this.rounds), round);
    this.append(round);
  }

  private append({ pencil, tasks, tries = [], cuts = [] }: Round): void {
    for (const task of tasks) {
      const key = checksumOf({ pencil, task });
      this.numberOf.set(key, this.size);
      this.planned.push({ pencil, task, key });
    }
    for (const attempt of numbered(tries, cuts, pencil, this.size)) {
      this.tries.set(attempt.of, attempt);
      attempt.steps.forEach(() => this.planned.push(attempt));
    }
    this.rounds++;
  }

  private load<T extends object>(
    folder: string,
    name: string | number,
    belongs: (found: T) => boolean,
  ): T | undefined {
    const path = this.pathOf(folder, name);
    const found = readRecord<T>(path);
    if (found === "missing") return undefined;
    if (found !== "damaged" && belongs(found)) return found;
    const fault = found === "damaged" ? "is damaged" : "does not match the plan";
    this.onWarning(`${path} ${fault}, and will be recomputed`);
    return undefined;
  }

  private pathOf(folder: string, name: string | number): string {
    return join(this.root, folder, `${name}.rec`);
  }
}

function patternOf({ pattern: { size, rowStart, columns } }: Analysis): SparsePattern {
  return { size, rowStart, columns };
}

function treeOf({ order, blockStart, parent }: Analysis): DissectionTree {
  return { order, blockStart, parent };
}

/** The numbers of the tasks that have a file: quick, since none is opened. */
export function tasksOnDisk(root: string): Set<number> {
  const names = entriesOf(join(root, "tasks")).filter((name) => /^\d+\.rec$/.test(name));
  return new Set(names.map((name) => parseInt(name)));
}

import type { SpectrumResult, SpectrumTask } from "../dense/spectrum.js";
import type { Analysis } from "../hierarchy/analysis.js";
import type { Pencil } from "../hierarchy/pencil.js";
import type { Scaling } from "../hierarchy/scaling.js";
import type { Backend } from "../kernels/kernels.js";
import type { HeapSize } from "../parts/run-stage.js";
import type { Stage } from "../parts/stages.js";
import type { InversionResult, InversionTask, Task, TaskResult } from "../tasks/tasks.js";

export interface PoolSetup {
  readonly analysis: Analysis;
  readonly backend: Backend;
  readonly threads: number;
}

export type Pieces = Map<string, object>;

export interface StageOrder {
  readonly stage: Stage;
  readonly pieces: Pieces;
  readonly scaling?: Scaling;
  readonly heap: HeapSize;
}

/** Worker threads that start on demand, keep their memory, and never keep the process alive. */
export interface Pool {
  /** Rejects with `Outgrown` if the task's heap would exceed `mostHeap` bytes. */
  run<T extends Task>(pencil: Pencil, task: T, mostHeap: number): Promise<TaskResult<T>>;
  /** Takes the pieces that the stage reads, and gives those that it writes. */
  runStage(pencil: Pencil, order: StageOrder): Promise<Pieces>;
  /** One inversion on 1 + followers.length idle threads; see tasks/team.ts. */
  runSplit(
    pencil: Pencil,
    task: InversionTask,
    followers: readonly number[][],
    mostHeap: number,
  ): Promise<InversionResult>;
  /** One diagonalisation on so many idle threads; see kernels/crew.ts. */
  runByCrew(pencil: Pencil, task: SpectrumTask, members: number): Promise<SpectrumResult>;
  /** Ends the workers at once. Tasks under way reject. */
  destroy(): Promise<void>;
}

export type StartPool = (setup: PoolSetup) => Promise<Pool>;

import type { Analysis } from "../hierarchy/analysis.js";
import { Workspace } from "../hierarchy/workspace.js";
import { createCore } from "../kernels/backend.js";
import type { Backend } from "../kernels/kernels.js";
import { kindOf } from "./kinds.js";
import type { Operand, Task, TaskResult } from "./tasks.js";

/** Runs tasks in this thread, one after another, in the same memory. */
export class Executor {
  readonly workspace: Workspace;

  constructor(
    private readonly analysis: Analysis,
    private readonly backend: Backend,
  ) {
    this.workspace = new Workspace(createCore(backend));
  }

  /** Bytes. A task that needs a larger heap throws `Outgrown`. */
  set mostHeap(bytes: number) {
    this.workspace.limit = bytes / 8;
  }

  execute<T extends Task>(operand: Operand<T>, task: T): TaskResult<T> {
    return kindOf(task).execute(task, operand, this.analysis, this.workspace, this.backend);
  }
}

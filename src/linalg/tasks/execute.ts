import type { Analysis } from "../hierarchy/analysis.js";
import { Workspace } from "../hierarchy/workspace.js";
import { createCore, retireCore } from "../kernels/backend.js";
import type { Backend } from "../kernels/kernels.js";
import { kindOf } from "./kinds.js";
import type { Operand, Task, TaskResult } from "./tasks.js";

/** Runs tasks in this thread, one after another, in the same memory. */
export class Executor {
  private own?: Workspace;

  constructor(
    private readonly analysis: Analysis,
    private readonly backend: Backend,
  ) {}

  get workspace(): Workspace {
    return (this.own ??= new Workspace(createCore(this.backend)));
  }

  /** Bytes. A task that needs a larger heap throws `Outgrown`. */
  set mostHeap(bytes: number) {
    this.workspace.limit = bytes / 8;
  }

  /** Passes its heap on. */
  retire(): void {
    if (this.own) retireCore(this.backend, this.own.core);
    this.own = undefined;
  }

  execute<T extends Task>(operand: Operand<T>, task: T): TaskResult<T> {
    return kindOf(task).execute(task, operand, this.workspace, this.analysis, this.backend);
  }
}

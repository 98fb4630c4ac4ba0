import { setImmediate as nextTurn } from "node:timers/promises";
import { controlsOf, checkWholeNumber } from "../../electronic/run/values.js";
import { chooseBackend } from "../../linalg/kernels/backend.js";
import { createRunner } from "../../linalg/runner/runner.js";
import { refuseUnknownOptions } from "../../support/option-names.js";
import { underCap } from "../../support/platform/cap.js";
import { CONTROL_NAMES, type WorkDirControls } from "./controls.js";
import { readManifest, rootOf } from "./manifest.node.js";
import { StageRunner } from "./split/run-stage.node.js";
import type { Try } from "./split/tries.js";
import { TaskStore } from "./store.node.js";

/** How {@link runTasks} runs them. */
export interface TaskControls extends Omit<WorkDirControls, "local" | "split"> {
  /** Refuses a stage of a split task whose pieces are not there, where it would compute them. */
  readonly readyOnly?: boolean;
}

/**
 * Runs planned tasks of a work directory and stores their results. They run one after another,
 * each on up to `threads` threads, so the memory is that of one task. Returns the numbers of those
 * that it computed: a finished task is left alone.
 */
export function runTasks(
  path: string,
  numbers: Iterable<number>,
  controls: TaskControls = {},
): Promise<number[]> {
  return underCap(controls?.memory, () => runUnderCap(path, numbers, controls));
}

async function runUnderCap(
  path: string,
  numbers: Iterable<number>,
  controls: TaskControls,
): Promise<number[]> {
  const { onProgress, onWarning, signal } = controlsOf(controls);
  refuseUnknownOptions("runTasks", controls, { ...CONTROL_NAMES, readyOnly: true });
  const root = rootOf(path);
  // An intact manifest vouches for the directory, and spares a short task the calculations' modules.
  if (typeof readManifest(root) === "string") (await import("./label.node.js")).requireLabel(root);
  const store = new TaskStore(root, onWarning);
  const stages = new Map<number, Try>();
  const byPencil = new Map<string, Set<number>>();
  for (const number of numbers) {
    if (store.isPast(checkWholeNumber("a task's number", number, 0))) continue;
    const attempt = store.tryWith(number);
    if (attempt) {
      stages.set(number, attempt);
    } else if (!store.read(number)) {
      const { pencil } = store.entry(number);
      byPencil.set(pencil, (byPencil.get(pencil) ?? new Set()).add(number));
    }
  }

  const total = [...byPencil.values()].reduce((sum, group) => sum + group.size, stages.size);
  const computed: number[] = [];
  let stageRunner: StageRunner | undefined;
  try {
    for (const [number, attempt] of stages) {
      onProgress({ stage: "tasks", done: computed.length, total });
      await nextTurn();
      signal?.throwIfAborted();
      stageRunner ??= new StageRunner(
        store,
        chooseBackend(controls.backend, onWarning),
        controls.readyOnly ?? false,
      );
      if (stageRunner.run(attempt, number)) computed.push(number);
    }
  } finally {
    stageRunner?.release();
  }
  for (const [name, group] of byPencil) {
    const { analysis, pencil } = store.loadPencil(name);
    const runner = createRunner(analysis, { ...controls, onWarning });
    try {
      for (const number of group) {
        onProgress({ stage: "tasks", done: computed.length, total });
        await runner.run(pencil, [store.entry(number).task], {
          onResult: (result) => store.write(number, { backend: runner.backend, result }),
          signal,
        });
        computed.push(number);
      }
    } finally {
      await runner.dispose();
    }
  }
  onProgress({ stage: "tasks", done: total, total });
  return computed;
}

import { Workspace } from "../hierarchy/workspace.js";
import { createCore } from "../kernels/backend.js";
import type { Core } from "../kernels/core.js";
import type { Backend } from "../kernels/kernels.js";
import type { Verdict } from "../tasks/tries.js";
import { endDense, runDensePart } from "./dense-stage.js";
import type { Stage } from "./stages.js";
import type { Supplies } from "./supplies.js";
import { endTiled, runTiledPart } from "./tiled-stage.js";

/** Bytes of a stage's heap: what it starts with, and what it may grow to. */
export interface HeapSize {
  readonly planned: number;
  readonly most: number;
}

/** Runs a stage in this thread, on a heap of its own. Only an end has a verdict. */
export function runStage(
  stage: Stage,
  supplies: Supplies,
  backend: Backend,
  heap: HeapSize,
): Verdict {
  const core = createCore(backend);
  try {
    return runStageOn(core, stage, supplies, heap);
  } finally {
    core.discard();
  }
}

/** The same on the caller's heap. */
export function runStageOn(core: Core, stage: Stage, supplies: Supplies, heap: HeapSize): Verdict {
  const workspace = new Workspace(core);
  workspace.limit = heap.most / 8;
  workspace.isPlanned = true;
  core.reserve(8 * Math.ceil(heap.planned / 64));
  const { terms, step } = stage;
  if (step === "end")
    return terms.tiles ? endTiled(stage, supplies, workspace) : endDense(stage, supplies);
  (terms.tiles ? runTiledPart : runDensePart)(stage, supplies, workspace);
  return {};
}

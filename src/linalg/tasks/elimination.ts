/** An inversion or a count that is whole: one part, whose pieces never leave the heap. */
import type { Values } from "../complex.js";
import type { Work } from "../cost/rates.js";
import { treeWork, type Analysis } from "../hierarchy/analysis.js";
import { Inversion, needsCopy } from "../hierarchy/inversion.js";
import type { Pencil } from "../hierarchy/pencil.js";
import { stackDoubles, type Plan } from "../hierarchy/plan.js";
import { layoutOf } from "../hierarchy/tiles/layout.js";
import { GivenUp, TiledPasses, entryDoubles } from "../hierarchy/tiles/passes.js";
import { TiledSubstitution } from "../hierarchy/tiles/solve.js";
import { tilingOf } from "../hierarchy/tiles/tiling.js";
import { ascend } from "../hierarchy/walk.js";
import { Outgrown, fixedDoubles, type Workspace } from "../hierarchy/workspace.js";
import { countResult, resultFrom } from "./results.js";
import type { EliminationTask, TaskResult } from "./tasks.js";
import {
  DENSELY,
  attemptOf,
  denseVerdict,
  planOf,
  shiftOf,
  tiledPlanOf,
  tiledVerdict,
  type Retry,
  type TiledTry,
  type Verdict,
} from "./tries.js";

export function eliminate<T extends EliminationTask>(
  task: T,
  pencil: Pencil,
  analysis: Analysis,
  workspace: Workspace,
): TaskResult<T> {
  return tryUntilDone({ task, pencil, analysis, workspace }, {}) as TaskResult<T>;
}

/** A task on a thread. */
export interface Elimination {
  readonly task: EliminationTask;
  readonly pencil: Pencil;
  readonly analysis: Analysis;
  readonly workspace: Workspace;
}

export function tryUntilDone(elimination: Elimination, first: Retry): TaskResult {
  for (let retry = first; ;) {
    const isTiled = elimination.task.tiles && retry.tiles !== null;
    try {
      const verdict = (isTiled ? tryOnTiles : tryDensely)(elimination, retry);
      if (verdict.result) return verdict.result;
      retry = verdict.retry as Retry;
    } catch (error) {
      // Whoever goes on in parts must know that the tiles came to nothing.
      if (error instanceof Outgrown) throw new Outgrown(retry.tiles === null);
      if (!(error instanceof GivenUp)) throw error;
      retry = { tiles: null };
    }
  }
}

/** Empties the workspace for the passes. */
export function begin(
  { task, pencil, analysis, workspace }: Elimination,
  plan: Plan,
  tally?: Float64Array,
): Inversion {
  const scratch = (): Values => workspace.kept("matrix", analysis.mirror.length, plan.complex);
  return new Inversion(analysis, pencil, shiftOf(task), plan, { workspace, scratch, tally });
}

function tryDensely(elimination: Elimination, retry: Retry): Verdict {
  const { task, pencil, analysis, workspace } = elimination;
  const inversion = begin(elimination, planOf(pencil, task, retry)).upward();
  if (task.kind === "count") return { result: countResult(inversion) };
  const inverse = workspace.kept("inverse", analysis.mirror.length, inversion.plan.complex);
  const accuracy = inversion.downward(inverse).finish(inverse);
  return denseVerdict(inversion.plan, accuracy, () =>
    resultFrom(task, inversion, inverse, accuracy),
  );
}

function tryOnTiles(elimination: Elimination, retry: Retry): Verdict {
  const { task, pencil, analysis, workspace } = elimination;
  const inversion = begin(elimination, tiledPlanOf(analysis, pencil, task));
  const attempt = attemptOf(inversion, task, retry);
  if (!attempt) return DENSELY;
  const tiling = tilingOf(analysis, task.tiles?.isWide);
  const passes = new TiledPasses(inversion, attempt, tiling, task.tiles?.mode === "auto");
  ascend(passes);
  if (inversion.missingPivots > 0) return DENSELY;
  const substitution = new TiledSubstitution(passes.factor);
  const tried: TiledTry = {
    forward: (b, x, count) => substitution.forward(b, x, count),
    backward: (x, count) => substitution.backward(x, count),
    account: () => passes.account,
    downward(cuts) {
      const inverse = workspace.kept("inverse", analysis.mirror.length, inversion.plan.complex);
      passes.downward(cuts, inverse);
      return inverse;
    },
  };
  return tiledVerdict(task, inversion, attempt, tried, retry);
}

/** Complex numbers for each site beside tiles: the check's vectors, and Schur complements that wait. */
export const TILED_VECTORS = 80;

/** The kernels' heap, if no pivot is passed up and tiles compress as they usually do. */
export function heapBytes(analysis: Analysis, pencil: Pencil, task: EliminationTask): number {
  const plan = task.tiles ? tiledPlanOf(analysis, pencil, task) : planOf(pencil, task);
  const tiles = task.tiles ? entryDoubles(plan) * layoutOf(analysis).expectedEntries : 0;
  return 8 * (fixedDoubles(analysis.pattern.size) + stackDoubles(analysis, plan) + tiles);
}

/** Its bytes are the heap, M and G on the pattern, and the result. */
export function eliminationCost(
  task: EliminationTask,
  pencil: Pencil,
  analysis: Analysis,
): Work & { bytes: number } {
  const inverses = task.kind === "count" ? 0 : task.elements ? 2 : 1;
  const matrices = inverses + Number(needsCopy(pencil, planOf(pencil, task)));
  const numbers =
    matrices * analysis.mirror.length + (task.tiles ? TILED_VECTORS : 4) * analysis.pattern.size;
  const share = (pencil.symmetric ? 1 : 2) / (task.kind === "count" ? 4 : 1);
  return { ...treeWork(analysis, share), bytes: heapBytes(analysis, pencil, task) + 16 * numbers };
}

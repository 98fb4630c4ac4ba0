/** An inversion or a count that is whole: one part, whose pieces never leave the heap. */
import type { Values } from "../complex.js";
import type { Load } from "../cost/rates.js";
import { treeWork, type Analysis } from "../hierarchy/analysis.js";
import { Inversion, needsCopy } from "../hierarchy/inversion.js";
import type { Pencil } from "../hierarchy/pencil.js";
import { stackDoubles } from "../hierarchy/plan.js";
import type { Attempt } from "../hierarchy/tiles/attempts.js";
import { layoutOf } from "../hierarchy/tiles/layout.js";
import { GivenUp, TiledPasses, entryDoubles } from "../hierarchy/tiles/passes.js";
import { TiledSubstitution } from "../hierarchy/tiles/solve.js";
import { tilingOf } from "../hierarchy/tiles/tiling.js";
import { ascend, descend } from "../hierarchy/walk.js";
import { Outgrown, fixedDoubles, type Workspace } from "../hierarchy/workspace.js";
import { countResult, resultFrom } from "./results.js";
import type { EliminationTask, TaskResult } from "./tasks.js";
import { Team, type Common, type Orders } from "./team.js";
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
  workspace: Workspace,
  analysis: Analysis,
): TaskResult<T> {
  return tryUntilDone({ task, pencil, analysis, workspace }) as TaskResult<T>;
}

/** A task on a thread. */
export interface Elimination {
  readonly task: EliminationTask;
  readonly pencil: Pencil;
  readonly analysis: Analysis;
  readonly workspace: Workspace;
  /** Where other threads take subtrees: what all share, and for the leader those others. */
  readonly common?: Common;
  readonly team?: Team;
}

export function tryUntilDone(elimination: Elimination): TaskResult {
  for (let retry: Retry = {}; ;) {
    try {
      elimination.team?.begin(retry);
      const begun = begin(elimination, retry);
      const verdict = (begun.tiles ? tryOnTiles : tryDensely)(elimination, begun, retry);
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

/** A try that has not eliminated anything yet. */
interface Begun {
  readonly inversion: Inversion;
  readonly tiles?: { readonly passes: TiledPasses; readonly attempt: Attempt };
  /** Room for G on the pattern. */
  inverse(): Values;
}

/** Empties the workspace for the passes. */
export function begin(
  { task, pencil, analysis, workspace, common }: Elimination,
  retry: Retry,
): Begun {
  const isTiled = task.tiles && retry.tiles !== null;
  const plan = isTiled ? tiledPlanOf(analysis, pencil, task) : planOf(pencil, task, retry);
  const room = (name: "matrix" | "inverse"): Values =>
    workspace.kept(name, analysis.mirror.length, plan.complex);
  const storage = { workspace, scratch: () => room("matrix"), tally: common?.tally };
  const inversion = new Inversion(analysis, pencil, shiftOf(task), plan, storage);
  const inverse = (): Values => common?.inverse ?? room("inverse");
  if (!isTiled) return { inversion, inverse };
  const attempt = attemptOf(inversion, task, retry);
  if (!attempt) throw new GivenUp();
  const tiling = tilingOf(analysis, task.tiles?.isWide);
  const passes = new TiledPasses(inversion, attempt, tiling, task.tiles?.mode === "auto");
  return { inversion, inverse, tiles: { passes, attempt } };
}

function tryDensely({ task, team }: Elimination, begun: Begun): Verdict {
  const range = { ports: team?.ports() };
  const inversion = begun.inversion.upward(range);
  if (task.kind === "count") return { result: countResult(inversion) };
  const inverse = begun.inverse();
  inversion.downward(inverse, range);
  team?.settle();
  const accuracy = inversion.finish(inverse);
  return denseVerdict(inversion.plan, accuracy, () =>
    resultFrom(task, inversion, inverse, accuracy),
  );
}

function tryOnTiles({ task, team }: Elimination, begun: Begun, retry: Retry): Verdict {
  const { inversion } = begun;
  const { passes, attempt } = begun.tiles as NonNullable<Begun["tiles"]>;
  ascend(passes, { ports: team?.ports() });
  if (inversion.missingPivots > 0) return DENSELY;
  const substitution = new TiledSubstitution(passes.factor);
  const tried: TiledTry = {
    solving: team?.solving(substitution) ?? substitution,
    account: () => team?.account(passes.account) ?? passes.account,
    downward(cuts) {
      const inverse = begun.inverse();
      passes.downward(cuts, inverse, { ports: team?.ports(cuts) });
      team?.settle();
      return inverse;
    },
  };
  return tiledVerdict(task, inversion, attempt, tried, retry);
}

/** A follower's share of each try. */
export function ordersOf(elimination: Elimination): Orders {
  let begun: Begun | undefined;
  let substitution: TiledSubstitution | undefined;
  /** Once this thread has given up on a try, it does no more of it. */
  const current = (): Begun => {
    if (!begun) throw new GivenUp();
    return begun;
  };
  const tiled = (): TiledPasses => current().tiles?.passes as TiledPasses;
  return {
    begin(retry) {
      begun = substitution = undefined;
      begun = begin(elimination, retry);
    },
    up(root) {
      const own = current();
      const passes = own.tiles?.passes ?? own.inversion.hierarchy;
      begun = undefined;
      ascend(passes, { root });
      begun = own;
      return passes.takeSchur(root);
    },
    down(root, boundary, cuts) {
      const { inversion, inverse } = current();
      if (cuts) tiled().downward(cuts, inverse(), { root }, boundary);
      else descend(inversion.hierarchy, inverse(), { root }, boundary);
    },
    solve: (...args) => (substitution ??= new TiledSubstitution(tiled().factor)).run(...args),
    account: () => tiled().account,
  };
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
export function eliminationCost(task: EliminationTask, pencil: Pencil, analysis: Analysis): Load {
  const inverses = task.kind === "count" ? 0 : task.elements ? 2 : 1;
  const matrices = inverses + Number(needsCopy(pencil, planOf(pencil, task)));
  const numbers =
    matrices * analysis.mirror.length + (task.tiles ? TILED_VECTORS : 4) * analysis.pattern.size;
  const share = (pencil.symmetric ? 1 : 2) / (task.kind === "count" ? 4 : 1);
  return { ...treeWork(analysis, share), bytes: heapBytes(analysis, pencil, task) + 16 * numbers };
}

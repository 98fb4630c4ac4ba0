/** The one rule for trying an elimination again, be it whole, on several threads or in parts. */
import type { Complex, Values } from "../complex.js";
import type { Accuracy } from "../hierarchy/accuracy.js";
import type { Analysis } from "../hierarchy/analysis.js";
import { needsPivots, planFor, type ScaledMatrix } from "../hierarchy/inversion.js";
import type { Pencil } from "../hierarchy/pencil.js";
import type { Plan } from "../hierarchy/plan.js";
import { countAttempt, firstAttempt, Judge, type Attempt } from "../hierarchy/tiles/attempts.js";
import { Check, type BlockSolving } from "../hierarchy/tiles/check.js";
import { layoutOf } from "../hierarchy/tiles/layout.js";
import { entryDoubles, type Account } from "../hierarchy/tiles/passes.js";
import { countResult, resultFrom } from "./results.js";
import type { CountResult, EliminationTask, InversionResult } from "./tasks.js";

/** How a task is tried again. A task's first try is `{}`. */
export interface Retry {
  /** Search for pivots from the start. */
  readonly isStrict?: boolean;
  /** Null once tiles have been given up. */
  readonly tiles?: Attempt | null;
  /** See `CompressionSummary`: that of the tries so far. */
  readonly work?: number;
}

/** How a try ends. */
export interface Verdict {
  readonly result?: InversionResult | CountResult;
  readonly retry?: Retry;
}

export const DENSELY: Verdict = { retry: { tiles: null } };

export function shiftOf(task: EliminationTask): Complex {
  return task.kind === "count" ? { re: task.shift, im: 0 } : task.shift;
}

/** The plan of a dense try. */
export function planOf(pencil: Pencil, task: EliminationTask, { isStrict }: Retry = {}): Plan {
  const plan = planFor(
    pencil,
    shiftOf(task),
    task.kind === "count" ? "nothing" : "until-extracted",
  );
  return {
    ...plan,
    ...(task.kind === "count" && { pivoting: "diagonal" }),
    ...(isStrict && { mostGrowth: 0 }),
  };
}

/** The same with tiles, which keep their factor to check it. */
export function tiledPlanOf(analysis: Analysis, pencil: Pencil, task: EliminationTask): Plan {
  return { ...planOf(pencil, task), keep: "factor", tiled: layoutOf(analysis).tiled };
}

/** The cuts of a try; undefined if it is dense. */
export function attemptOf(
  scaled: ScaledMatrix,
  task: EliminationTask,
  { tiles }: Retry,
): Attempt | undefined {
  if (tiles !== undefined || !task.tiles) return tiles ?? undefined;
  return task.kind === "count" ? countAttempt(scaled) : firstAttempt(scaled, task.tiles);
}

export function denseVerdict(
  plan: Pick<Plan, "mostGrowth">,
  { residual }: Accuracy,
  result: () => InversionResult,
): Verdict {
  return needsPivots(plan, residual)
    ? { retry: { isStrict: true, tiles: null } }
    : { result: result() };
}

/** A tiled factor that is finished, wherever it lies. */
export interface TiledTry {
  readonly solving: BlockSolving;
  account(): Account;
  /** G on the pattern, still scaled; undefined if it cannot be had with this cut. */
  downward(attempt: Attempt): Values | undefined;
}

export function tiledVerdict(
  task: EliminationTask,
  scaled: ScaledMatrix,
  attempt: Attempt,
  tried: TiledTry,
  { work = 0 }: Retry,
): Verdict {
  const check = new Check(scaled, tried.solving);
  if (task.kind === "count") {
    if (check.keepsInertia()) return { result: countResult(scaled) };
    return { retry: { tiles: countAttempt(scaled, attempt) ?? null } };
  }
  const { analysis, plan } = scaled;
  const judge = new Judge(check, scaled, attempt, task);
  // The dense subtrees cost a third going up, and two going down.
  let thirds = 1;
  const spent = (): number =>
    work +
    tried.account().flops / (analysis.flops * (plan.symmetric ? 1 : 2)) +
    (thirds / 3) * (1 - layoutOf(analysis).flops / analysis.flops);
  let next = judge.ahead(attempt);
  while (next?.factors === attempt.factors) {
    const inverse = tried.downward(next);
    if (!inverse) break;
    thirds += 2;
    const found = judge.after(next, inverse);
    if (found.errorEstimate !== undefined) {
      const storage = tried.account().doubles / (entryDoubles(plan) * analysis.factorEntries);
      const compression = { work: spent(), storage, errorEstimate: found.errorEstimate };
      return { result: resultFrom(task, scaled, inverse, scaled.finish(inverse), compression) };
    }
    next = found.next;
  }
  return { retry: { tiles: next ?? null, work: spent() } };
}

/** The task of a band structure. */
import { toFill } from "../../support/platform/memory.js";
import type { Values } from "../complex.js";
import type { Load } from "../cost/rates.js";
import type { Pencil } from "../hierarchy/pencil.js";
import type { Workspace } from "../hierarchy/workspace.js";
import type { Algebra } from "./algebra.js";
import { BlochSolver, solverCost, withoutOverlap, type PeriodicCell } from "./bloch-solver.js";
import { eigenvalues, levelsOf } from "./eigen.js";
import { isReal, type Dense } from "./matrix.js";
import {
  addSpins,
  addWeights,
  orthogonalized,
  shareAmongEqual,
  type RowGroups,
} from "./weights.js";

/** Its tasks read the cell alone. */
export interface PeriodicPencil extends Pencil {
  readonly cell: PeriodicCell;
}

export interface BlochTask {
  readonly kind: "bloch";
  /** Three numbers for each k, in turns for each cell. */
  readonly waves: Float64Array;
  /** Asks for the pencil's own vectors c, or for S^½c. */
  readonly vectors?: "own" | "orthogonal";
  /** Asks for the weights of these rows, of the same vectors. */
  readonly groups?: RowGroups;
  /** Whether the vectors are returned. */
  readonly keepsVectors?: boolean;
}

export interface BlochResult {
  /** Ascending at each k. They are those of the Hermitian parts of H(k) and S(k). */
  readonly levels: Float64Array;
  /** At each k, the largest part of any element of M − M†: for H, and for S. */
  readonly defects: readonly Float64Array[];
  /** Shaped [k, levels, rows]. */
  readonly vectors?: Required<Values>;
  /** Shaped [k, levels, groups], and [k, levels, 3]. */
  readonly weights?: Float64Array;
  readonly spins?: Float64Array;
}

/** The bytes of a task's result. */
export function blochBytes({ waves, groups, keepsVectors }: BlochTask, size: number): number {
  const perLevel = 1 + (keepsVectors ? 2 * size : 0) + (groups ? groups.count + 3 : 0);
  return (8 * size * perLevel * waves.length) / 3;
}

/** A task's result, as zeros. */
export function blochResult({ waves, groups, keepsVectors }: BlochTask, size: number): BlochResult {
  const count = waves.length / 3;
  const perLevel = (numbers: number): Float64Array => toFill(Float64Array, count * size * numbers);
  return {
    levels: perLevel(1),
    defects: [new Float64Array(count), new Float64Array(count)],
    ...(keepsVectors && { vectors: { re: perLevel(size), im: perLevel(size) } }),
    ...(groups && { weights: perLevel(groups.count) }),
    ...(groups?.pairs && { spins: perLevel(3) }),
  };
}

export function blochCost(task: BlochTask, { cell }: PeriodicPencil): Load {
  const cost = solverCost(cell, task.waves.length / 3, task.vectors !== undefined);
  return { ...cost, bytes: cost.bytes + blochBytes(task, cell.size) };
}

export function findBands(
  task: BlochTask,
  { cell }: PeriodicPencil,
  workspace: Workspace,
): BlochResult {
  const [{ size }, { groups }] = [cell, task];
  const solver = new BlochSolver(workspace, cell, task.vectors !== undefined);
  const { algebra, overlap, levels } = solver;
  const result = blochResult(task, size);
  const isOwn = !overlap || task.vectors !== "orthogonal";
  solver.forEach(task.waves, (point) => {
    result.levels.set(levels, point * size);
    result.defects[0][point] = solver.defects[0];
    result.defects[1][point] = solver.defects[1];
    const c = isOwn ? solver.vectors : orthogonalized(algebra, overlap, solver.vectors);
    result.vectors?.re.set(c.re, point * size * size);
    result.vectors?.im.set(c.im, point * size * size);
    if (!groups || !result.weights) return;
    const sc = overlap && isOwn ? algebra.product(overlap, c) : c;
    const weights = result.weights.subarray(
      point * size * groups.count,
      (point + 1) * size * groups.count,
    );
    addWeights(c, sc, groups, weights);
    shareAmongEqual(levels, weights);
    if (!groups.pairs || !result.spins) return;
    const spins = result.spins.subarray(3 * point * size, 3 * (point + 1) * size);
    addSpins(c, sc, groups.pairs, spins);
    shareAmongEqual(levels, spins);
  });
  return result;
}

/** Undefined unless S is positive definite, beyond rounding. */
export function pencilLevels(algebra: Algebra, h: Dense, s?: Dense): Float64Array | undefined {
  if (!s) return eigenvalues(algebra, h);
  return algebra.scoped(
    () => {
      const a = algebra.push(h);
      return withoutOverlap(algebra, a, s) && levelsOf(algebra, a, s.rows);
    },
    isReal(h) && isReal(s),
  );
}

/** The task of a band structure. */
import type { Work } from "../cost/rates.js";
import type { Analysis } from "../hierarchy/analysis.js";
import type { Pencil } from "../hierarchy/pencil.js";
import type { Workspace } from "../hierarchy/workspace.js";
import type { Algebra } from "./algebra.js";
import { BlochSolver, solverCost, withoutOverlap, type PeriodicCell } from "./bloch-solver.js";
import { eigenvalues, levelsOf } from "./eigen.js";
import { isReal, type Dense } from "./matrix.js";

export type { PeriodicTerms } from "./bloch-sums.js";

/** Its tasks read the cell alone. */
export interface PeriodicPencil extends Pencil {
  readonly cell: PeriodicCell;
}

export interface BlochTask {
  readonly kind: "bloch";
  /** Three numbers for each k, in turns for each cell. */
  readonly waves: Float64Array;
}

export interface BlochResult {
  /** Ascending at each k. They are those of the Hermitian parts of H(k) and S(k). */
  readonly levels: Float64Array;
  /** At each k, the largest part of any element of M − M†: for H, and for S. */
  readonly defects: readonly Float64Array[];
}

export function blochCost(
  { waves }: BlochTask,
  { cell }: PeriodicPencil,
): Work & { bytes: number } {
  const count = waves.length / 3;
  const cost = solverCost(cell, count, false);
  return { ...cost, bytes: cost.bytes + 8 * cell.size * count };
}

export function findBands(
  { waves }: BlochTask,
  { cell }: PeriodicPencil,
  _: Analysis,
  workspace: Workspace,
): BlochResult {
  const solver = new BlochSolver(workspace, cell, false);
  const count = waves.length / 3;
  const levels = new Float64Array(count * cell.size);
  const defects = [new Float64Array(count), new Float64Array(count)];
  solver.forEach(waves, (point) => {
    levels.set(solver.levels, point * cell.size);
    defects[0][point] = solver.defects[0];
    defects[1][point] = solver.defects[1];
  });
  return { levels, defects };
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

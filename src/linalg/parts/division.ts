import { zeros, type Values } from "../complex.js";
import type { Analysis } from "../hierarchy/analysis.js";
import { ScaledMatrix } from "../hierarchy/inversion.js";
import type { Pencil } from "../hierarchy/pencil.js";
import type { Scaling } from "../hierarchy/scaling.js";
import type { EliminationTask } from "../tasks/tasks.js";
import { planOf, shiftOf, attemptOf, type Retry } from "../tasks/tries.js";
import { cutTree, type Cut } from "./cut.js";
import type { Terms } from "./stages.js";

/** A whole problem. */
export interface Whole {
  readonly analysis: Analysis;
  readonly pencil: Pencil;
}

/** One try at a task. */
export interface Division {
  readonly terms: Terms;
  readonly cut: Cut;
  readonly scaling?: Scaling;
}

/**
 * Settles what no part can know by itself: the scaling, the pivoting, and the cuts of tiles.
 * `splitFor` gives the number of subtrees, once it is known whether there are tiles.
 */
export function divide(
  whole: Whole,
  task: EliminationTask,
  retry: Retry,
  splitFor: (isTiled: boolean) => number,
): Division {
  const { analysis } = whole;
  const scaled = scaledWhole(whole, task, retry);
  const tiles = attemptOf(scaled, task, retry);
  const split = splitFor(tiles !== undefined);
  const cut = cutTree(analysis, split, tiles !== undefined, task);
  const { complex, halfPlane, mostGrowth } = scaled.plan;
  const terms = {
    task,
    retry,
    split,
    cut: cut.name,
    sizes: {
      blocks: analysis.parent.length,
      sites: analysis.pattern.size,
      entries: analysis.mirror.length,
    },
    isComplex: complex,
    halfPlane,
    mostGrowth,
    isScaled: scaled.scaling !== undefined,
    tiles,
  };
  return { terms, cut, scaling: scaled.scaling };
}

export function scaledWhole(
  { analysis, pencil }: Whole,
  task: EliminationTask,
  retry: Retry,
): ScaledMatrix {
  const plan = planOf(pencil, task, retry);
  const scratch = (): Values => zeros(analysis.mirror.length, plan.complex);
  return new ScaledMatrix(analysis, pencil, shiftOf(task), plan, { scratch });
}

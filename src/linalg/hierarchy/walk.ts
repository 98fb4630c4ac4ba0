/**
 * The one walk over a tree: upwards in postorder, and downwards in reverse. Where a subtree is left to
 * another thread or part, its root's Schur complement and its root's G(J,J) are all that cross.
 */
import type { Values } from "../complex.js";
import type { Skeleton } from "./analysis.js";

/** How fronts are stored and worked on: densely, or as tiles. What crosses is plain data. */
export interface Passes<Schur = object, Inverse = object> {
  readonly analysis: Skeleton;
  /** Throws `GivenUp` if tiles cannot do it. */
  eliminate(block: number): void;
  takeSchur(root: number): Schur;
  /** Stands for `eliminate` on a subtree that is elsewhere. */
  giveSchur(root: number, schur: Schur): void;
  /** Stores the block's entries of G. If its parent is elsewhere, `boundary` is G(J,J). */
  extract(block: number, inverse: Values, boundary?: Inverse): void;
  /** Stands for `extract` on a subtree that is elsewhere. */
  takeInverse(root: number): Inverse;
}

/** The subtrees that are elsewhere, and the way to each. */
export interface Ports {
  readonly roots: readonly number[];
  takeSchur(root: number): object;
  giveInverse(root: number, inverse: object): void;
}

/** The subtree of `root`, or else the whole tree, less what lies behind the ports. */
export interface Range {
  readonly root?: number;
  readonly ports?: Ports;
}

export function ascend(
  passes: Pick<Passes, "analysis" | "eliminate"> & Partial<Passes>,
  range: Range = {},
): void {
  const { ports } = range;
  const [first, last] = endsOf(passes.analysis, range);
  const rootFrom = new Map(
    ports?.roots.map((root) => [passes.analysis.firstDescendant[root], root]),
  );
  for (let block = first; block <= last; block++) {
    if (ports && rootFrom.has(block)) {
      block = rootFrom.get(block) as number;
      passes.giveSchur?.(block, ports.takeSchur(block));
    } else passes.eliminate(block);
  }
}

/** `boundary` is for the range's root. */
export function descend(
  passes: Passes,
  inverse: Values,
  range: Range = {},
  boundary?: object,
): void {
  const { ports } = range;
  const [first, last] = endsOf(passes.analysis, range);
  const roots = new Set(ports?.roots);
  for (let block = last; block >= first; block--) {
    if (ports && roots.has(block)) {
      ports.giveInverse(block, passes.takeInverse(block));
      block = passes.analysis.firstDescendant[block];
    } else passes.extract(block, inverse, block === last ? boundary : undefined);
  }
}

function endsOf({ firstDescendant }: Skeleton, { root }: Range): [first: number, last: number] {
  return root === undefined ? [0, firstDescendant.length - 1] : [firstDescendant[root], root];
}

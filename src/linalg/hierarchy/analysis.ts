import { cached } from "../../support/cached.js";
import { InputError } from "../../support/errors.js";
import { shared, sharedCopy } from "../../support/platform/memory.js";
import { typed, type Optional } from "../../support/tables.js";
import { blockWork, picosecondsOf, type Work } from "../cost/rates.js";
import { dissect } from "../dissection/dissect.js";
import type { DissectionTree } from "../dissection/tree.js";
import type { Geometry } from "../geometry.js";
import { findEntry, type SparsePattern } from "../sparse/matrix.js";
import { symmetricUnion, transposeEntries } from "../sparse/pattern.js";
import { childrenOf, findSubtrees, rankSites } from "./tree.js";

/**
 * All that follows from a sparsity pattern alone, in memory that threads share.
 *
 * A block's front is the dense matrix on its interior and then its boundary: the sites of later
 * blocks that its subtree is coupled to. Both are listed in order of elimination.
 */
export interface Analysis extends DissectionTree {
  /** Symmetric, with a full diagonal. */
  readonly pattern: SparsePattern;
  /** For each entry (i, j), the position of (j, i). */
  readonly mirror: Int32Array;
  readonly diagonalEntry: Int32Array;
  /** For each entry (i, j), the place of j in the front of i's block; −1 if j is eliminated first. */
  readonly placeInFront: Int32Array;
  /** The first block of each block's subtree. */
  readonly firstDescendant: Int32Array;
  readonly boundaryStart: Int32Array;
  /** For each boundary site of each block, its place in the parent's front; ascending. */
  readonly placeInParent: Int32Array;
  /** Entries of the lower triangular factor, the zeros inside dense blocks included. */
  readonly factorEntries: number;
  /** Real operations of one complex symmetric shift: 12 Σ c² over the factor's column counts. */
  readonly flops: number;
}

/** As much of an analysis as fixes the sizes of its fronts. */
export type Skeleton = Pick<
  Analysis,
  "blockStart" | "parent" | "firstDescendant" | "boundaryStart" | "factorEntries"
>;

/**
 * In the analysis of a part of a tree, the `parent` of a block whose parent is in another part.
 * Its `placeInParent` then holds ranks. A child in another part is a block with no interior.
 */
export const ELSEWHERE = -2;

export const ANALYSIS_OPTIONS = {
  geometry: typed<Geometry>(),
  /** A dissection to use instead of finding one. */
  tree: typed<DissectionTree>(),
};

export interface AnalysisOptions extends Optional<typeof ANALYSIS_OPTIONS> {}

export function interiorSize({ blockStart }: Skeleton, block: number): number {
  return blockStart[block + 1] - blockStart[block];
}

export function boundarySize({ boundaryStart }: Skeleton, block: number): number {
  return boundaryStart[block + 1] - boundaryStart[block];
}

/** Whether a block only stands for a subtree in another part. */
export function isStub(tree: Skeleton, block: number): boolean {
  return interiorSize(tree, block) === 0;
}

/** In a subtree whose root's parent is elsewhere: how many of each front's last rows are the root's boundary. */
export function haloSizes(analysis: Analysis): Int32Array {
  const { parent, boundaryStart, placeInParent } = analysis;
  const root = parent.length - 1;
  const sizes = new Int32Array(parent.length);
  sizes[root] = boundarySize(analysis, root);
  for (let block = root - 1; block >= 0; block--) {
    const above = parent[block];
    if (sizes[above] === 0) continue;
    const from = interiorSize(analysis, above) + boundarySize(analysis, above) - sizes[above];
    let k = boundaryStart[block + 1];
    while (k > boundaryStart[block] && placeInParent[k - 1] >= from) k--;
    sizes[block] = boundaryStart[block + 1] - k;
  }
  return sizes;
}

/** The ranks of a block's boundary, from those of its parent's. */
export function boundaryRanks(analysis: Analysis, block: number, outer?: Int32Array): Int32Array {
  const { blockStart, parent, boundaryStart, placeInParent } = analysis;
  const above = parent[block];
  const places = placeInParent.slice(boundaryStart[block], boundaryStart[block + 1]);
  if (above < 0) return places;
  const beyond = outer ?? boundaryRanks(analysis, above);
  const interior = interiorSize(analysis, above);
  return places.map((at) => (at < interior ? blockStart[above] + at : beyond[at - interior]));
}

/** A function that gives the picoseconds of a block's whole subtree, or of all from `first` to it. */
export function subtreeTimes(tree: Skeleton): (root: number, first?: number) => number {
  const before = new Float64Array(tree.parent.length + 1);
  tree.parent.forEach((_, block) => {
    const work = blockWork(interiorSize(tree, block), boundarySize(tree, block));
    before[block + 1] = before[block] + picosecondsOf(work);
  });
  return (root, first = tree.firstDescendant[root]) => before[root + 1] - before[first];
}

/** Both passes over the whole tree, for a complex symmetric matrix, times a `share`. */
export function treeWork(analysis: Analysis, share = 1): Work {
  const { flops, parent } = analysis;
  const entries = cached(frontEntries, analysis, () =>
    parent.reduce(
      (sum, _, b) => sum + (interiorSize(analysis, b) + boundarySize(analysis, b)) ** 2,
      0,
    ),
  );
  return { flops: share * flops, blocks: share * parent.length, entries: share * entries };
}

const frontEntries = new WeakMap<Analysis, number>();

/** Analyses the union of some patterns of one size. */
export function analyze(
  patterns: readonly SparsePattern[],
  options: AnalysisOptions = {},
): Analysis {
  const pattern = symmetricUnion(patterns[0].size, patterns);
  const tree = options.tree ?? dissect(pattern, options.geometry);
  const rank = rankSites(tree, pattern.size);
  const firstDescendant = findSubtrees(tree);
  const fronts = findFronts(pattern, tree, rank, firstDescendant);

  let factorEntries = 0;
  let flops = 0;
  for (let block = 0; block < tree.parent.length; block++) {
    const interior = tree.blockStart[block + 1] - tree.blockStart[block];
    const boundary = fronts.boundaryStart[block + 1] - fronts.boundaryStart[block];
    factorEntries += interior * ((interior + 1) / 2 + boundary);
    flops += blockWork(interior, boundary).flops;
  }
  const diagonalEntry = shared(Int32Array, pattern.size);
  for (let i = 0; i < pattern.size; i++) diagonalEntry[i] = findEntry(pattern, i, i);

  return {
    pattern,
    mirror: transposeEntries(pattern),
    diagonalEntry,
    order: sharedCopy(tree.order),
    blockStart: sharedCopy(tree.blockStart),
    parent: sharedCopy(tree.parent),
    firstDescendant,
    ...fronts,
    factorEntries,
    flops,
  };
}

/** boundary(b) = (neighbours of b's interior ∪ its children's boundaries) \ sites eliminated by then. */
function findFronts(
  { size, rowStart, columns }: SparsePattern,
  { order, blockStart, parent }: DissectionTree,
  rank: Int32Array,
  firstDescendant: Int32Array,
): Pick<Analysis, "placeInFront" | "boundaryStart" | "placeInParent"> {
  const placeInFront = shared(Int32Array, rowStart[size]);
  const boundaryStart = shared(Int32Array, parent.length + 1);
  // A block's list holds ranks until its parent is reached, which turns them into places.
  let lists = new Int32Array(4 * size);
  const seenBy = new Int32Array(size).fill(-1);
  const place = new Int32Array(size);

  for (let block = 0; block < parent.length; block++) {
    const start = blockStart[block];
    const end = blockStart[block + 1];
    const first = boundaryStart[block];
    if (first + size > lists.length) {
      const longer = new Int32Array(2 * lists.length);
      longer.set(lists);
      lists = longer;
    }

    let last = first;
    const visit = (r: number): void => {
      if (r < end || seenBy[r] === block) return;
      seenBy[r] = block;
      lists[last++] = r;
    };
    for (const child of childrenOf(firstDescendant, block)) {
      for (let k = boundaryStart[child]; k < boundaryStart[child + 1]; k++) visit(lists[k]);
    }
    for (let r = start; r < end; r++) {
      for (let e = rowStart[order[r]]; e < rowStart[order[r] + 1]; e++) visit(rank[columns[e]]);
    }
    lists.subarray(first, last).sort();
    boundaryStart[block + 1] = last;
    if (last > first && (parent[block] < 0 || lists[first] < blockStart[parent[block]])) {
      throw new InputError(
        `the tree does not separate the matrix: site ${order[lists[first]]} is coupled to the ` +
          `subtree of block ${block}, but lies in none of its ancestors`,
      );
    }

    for (let r = start; r < end; r++) place[r] = r - start;
    for (let k = first; k < last; k++) place[lists[k]] = end - start + k - first;
    for (const child of childrenOf(firstDescendant, block)) {
      for (let k = boundaryStart[child]; k < boundaryStart[child + 1]; k++)
        lists[k] = place[lists[k]];
    }
    for (let r = start; r < end; r++) {
      for (let e = rowStart[order[r]]; e < rowStart[order[r] + 1]; e++) {
        placeInFront[e] = rank[columns[e]] < r ? -1 : place[rank[columns[e]]];
      }
    }
  }
  const placeInParent = sharedCopy(lists.subarray(0, boundaryStart[parent.length]));
  return { placeInFront, boundaryStart, placeInParent };
}

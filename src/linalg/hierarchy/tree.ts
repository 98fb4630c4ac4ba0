import { InputError } from "../../support/errors.js";
import { shared } from "../../support/platform/memory.js";
import type { DissectionTree } from "../dissection/tree.js";

/** Each site's place in the order of elimination. Refuses blocks that do not partition the sites. */
export function rankSites({ order, blockStart, parent }: DissectionTree, size: number): Int32Array {
  const rank = new Int32Array(size).fill(-1);
  for (let r = 0; r < order.length; r++) rank[order[r]] = r;
  if (order.length !== size || rank.includes(-1)) {
    throw new InputError(`the tree's order must list each of the ${size} sites once`);
  }
  const rises = parent.every((_, block) => blockStart[block] < blockStart[block + 1]);
  if (!rises || blockStart[0] !== 0 || blockStart[parent.length] !== size) {
    throw new InputError(`the tree's blockStart must rise from 0 to ${size}, one step per block`);
  }
  return rank;
}

/** The first block of each block's subtree. Refuses a tree that is not in postorder. */
export function findSubtrees({ parent }: Pick<DissectionTree, "parent">): Int32Array {
  const firstDescendant = shared(Int32Array, parent.length);
  const orphans: number[] = [];
  for (let block = 0; block < parent.length; block++) {
    firstDescendant[block] = block;
    while (orphans.length > 0 && parent[orphans[orphans.length - 1]] === block) {
      firstDescendant[block] = firstDescendant[orphans.pop() as number];
    }
    orphans.push(block);
  }
  const stray = orphans.find((block) => parent[block] !== -1);
  if (stray !== undefined) {
    throw new InputError(`the tree's blocks must be in postorder, and block ${stray} is not`);
  }
  return firstDescendant;
}

/** The blocks that have no parent, in order. */
export function rootsOf({ parent }: Pick<DissectionTree, "parent">): number[] {
  const roots: number[] = [];
  parent.forEach((above, block) => above < 0 && roots.push(block));
  return roots;
}

/** A block's children, the last one first. */
export function childrenOf(firstDescendant: Int32Array, block: number): number[] {
  const children = [];
  for (let child = block - 1; child >= firstDescendant[block]; child = firstDescendant[child] - 1) {
    children.push(child);
  }
  return children;
}

/** Blocks that follow each other in postorder. */
export type Span = readonly [first: number, last: number];

export const ALL: Span = [0, Infinity];

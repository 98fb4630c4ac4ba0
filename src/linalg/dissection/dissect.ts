import type { Geometry } from "../geometry.js";
import type { SparsePattern } from "../sparse/matrix.js";
import type { DissectionTree } from "./tree.js";

const LEAF_SITES = 12;

/** Nested dissection of a symmetric pattern, cutting at the middle level of breadth-first search. */
export function dissect(pattern: SparsePattern, geometry?: Geometry): DissectionTree {
  void geometry;
  const { size, rowStart, columns } = pattern;
  const level = new Int32Array(size).fill(0);
  const search = (sites: number[], root: number): number[] => {
    for (const site of sites) level[site] = -1;
    const queue = [root];
    level[root] = 0;
    for (const site of queue) {
      for (let e = rowStart[site]; e < rowStart[site + 1]; e++) {
        if (level[columns[e]] >= 0) continue;
        level[columns[e]] = level[site] + 1;
        queue.push(columns[e]);
      }
    }
    return queue;
  };

  const blocks: { sites: number[]; parent: number }[] = [];
  const pending = [{ sites: Array.from({ length: size }, (_, site) => site), parent: -1 }];
  for (let part = pending.pop(); part; part = pending.pop()) {
    const { sites, parent } = part;
    if (sites.length === 0) continue;
    if (sites.length <= LEAF_SITES) {
      blocks.push(part);
      continue;
    }
    const far = search(sites, sites[0]).pop() ?? sites[0];
    const reached = search(sites, far);
    const unreached = sites.filter((site) => level[site] < 0);
    for (const site of unreached) level[site] = 0;
    const middle = level[reached[reached.length >> 1]];
    const block = blocks.length;
    blocks.push({ sites: reached.filter((site) => level[site] === middle), parent });
    pending.push(
      { sites: unreached, parent },
      { sites: reached.filter((site) => level[site] < middle), parent: block },
      { sites: reached.filter((site) => level[site] > middle), parent: block },
    );
  }

  // A preorder, reversed, is a postorder.
  blocks.reverse();
  const blockStart = new Int32Array(blocks.length + 1);
  blocks.forEach(({ sites }, b) => (blockStart[b + 1] = blockStart[b] + sites.length));
  return {
    order: Int32Array.from(blocks.flatMap(({ sites }) => sites)),
    blockStart,
    parent: Int32Array.from(blocks, ({ parent }) => (parent < 0 ? -1 : blocks.length - 1 - parent)),
  };
}

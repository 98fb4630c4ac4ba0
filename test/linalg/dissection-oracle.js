// Checks a dissection tree against its definition, and counts its fill by walking it.
import assert from "node:assert/strict";
import { forEachEntry } from "./dissection-graphs.js";

/** Throws unless the tree is a postordered forest of blocks that separates the pattern. */
export function assertDissects(pattern, { order, blockStart, parent }) {
  assert.equal(order.length, pattern.size);
  assert.ok(
    order.toSorted().every((site, k) => site === k),
    "the order is a permutation",
  );
  assert.equal(blockStart.length, parent.length + 1);
  assert.deepEqual([blockStart[0], blockStart.at(-1)], [0, pattern.size]);

  const subtreeSize = new Int32Array(parent.length).fill(1);
  const lowest = parent.map((_, b) => b);
  parent.forEach((above, b) => {
    assert.ok(blockStart[b] < blockStart[b + 1], "no block is empty");
    assert.equal(subtreeSize[b], b - lowest[b] + 1, "a subtree is a run of blocks");
    if (above === -1) return;
    assert.ok(b < above && above < parent.length, "a block comes before its parent");
    subtreeSize[above] += subtreeSize[b];
    lowest[above] = Math.min(lowest[above], lowest[b]);
  });
  const blockOf = blocksOfSites({ order, blockStart });
  forEachEntry(pattern, (i, j) => {
    if (blockOf[j] < lowest[blockOf[i]]) assert.fail(`sites ${i} and ${j} are not separated`);
  });
}

export function blocksOfSites({ order, blockStart }) {
  const blockOf = new Int32Array(order.length);
  for (let k = 0, b = 0; k < order.length; k++) {
    if (k === blockStart[b + 1]) b++;
    blockOf[order[k]] = b;
  }
  return blockOf;
}

/**
 * Factor entries, padding included, the flops 12 Σ c² of a complex shift, and each subtree's flops.
 * A site is in the boundary of the blocks on the paths up to it from its earlier neighbours.
 */
export function fillOf(pattern, tree) {
  const { blockStart, parent } = tree;
  const blockOf = blocksOfSites(tree);
  const boundary = new Int32Array(parent.length);
  const lastSite = new Int32Array(parent.length).fill(-1);
  forEachEntry(pattern, (i, j) => {
    for (let b = blockOf[j]; b < blockOf[i] && lastSite[b] !== i; b = parent[b]) {
      lastSite[b] = i;
      boundary[b]++;
    }
  });

  let entries = 0;
  let flops = 0;
  const subtreeFlops = new Float64Array(parent.length);
  parent.forEach((above, b) => {
    for (let k = 1; k <= blockStart[b + 1] - blockStart[b]; k++) {
      entries += boundary[b] + k;
      subtreeFlops[b] += 12 * (boundary[b] + k) ** 2;
    }
    if (above < 0) flops += subtreeFlops[b];
    else subtreeFlops[above] += subtreeFlops[b];
  });
  return { entries, flops, subtreeFlops };
}

/** The most blocks on a path from a root to a leaf. */
export function heightOf({ parent }) {
  const depth = new Int32Array(parent.length);
  for (let b = parent.length - 1; b >= 0; b--) depth[b] = parent[b] < 0 ? 1 : depth[parent[b]] + 1;
  return depth.reduce((a, b) => Math.max(a, b), 0);
}

/** The graph of a pattern as sets, in which `eliminate(v)` makes v's neighbours a clique. */
export function eliminationGame(pattern) {
  const neighbours = Array.from({ length: pattern.size }, () => new Set());
  forEachEntry(pattern, (i, j) => i !== j && neighbours[i].add(j));
  const eliminate = (v) => {
    for (const u of neighbours[v]) {
      neighbours[u].delete(v);
      for (const w of neighbours[v]) if (w !== u) neighbours[u].add(w);
    }
  };
  return { neighbours, eliminate };
}

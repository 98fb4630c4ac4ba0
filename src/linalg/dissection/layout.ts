import type { Blocks } from "./amalgamate.js";
import { childrenByParent, postorderNumbers } from "./elimination-tree.js";
import { gather, type Graph, groupByLabel, type Groups, membersOf } from "./graph.js";
import type { DissectionTree } from "./tree.js";

/** Numbers the blocks so as to save memory, and their sites so that updates land in long runs. */
export function layOut(graph: Graph, sites: Groups, blocks: Blocks): DissectionTree {
  const count = blocks.parent.length;
  const number = postorderNumbers(blocks.parent, hungriestFirst(blocks));
  const parent = new Int32Array(count);
  const blockStart = new Int32Array(count + 1);
  for (let b = 0; b < count; b++) {
    parent[number[b]] = blocks.parent[b] < 0 ? -1 : number[blocks.parent[b]];
    blockStart[number[b] + 1] = blocks.interior[b];
  }
  for (let b = 0; b < count; b++) blockStart[b + 1] += blockStart[b];
  const order = firstTouchOrder(graph, sites, gather(number, blocks.blockOf), blockStart);
  return { order, blockStart, parent };
}

/**
 * The blocks, each before its parent, with siblings in Liu's order. A finished child's Schur
 * complement waits on a stack while its siblings run, so the stack is lowest if those go first
 * whose peak exceeds what they leave by most.
 */
function hungriestFirst({ parent, interior, boundary }: Blocks): Int32Array {
  const count = parent.length;
  const children = childrenByParent(parent);
  const surplus = new Float64Array(count);
  for (let b = 0; b < count; b++) {
    let waiting = 0;
    let peak = 0;
    if (children.start[b] < children.start[b + 1]) {
      for (const child of membersOf(children, b).sort((i, j) => surplus[j] - surplus[i])) {
        waiting += boundary[child] ** 2;
        peak = Math.max(peak, waiting + surplus[child]);
      }
    }
    surplus[b] = Math.max(peak, waiting + (interior[b] + boundary[b]) ** 2) - boundary[b] ** 2;
  }
  return children.members;
}

/**
 * Lists each block's sites in the order in which earlier blocks first touch them. A subtree is a
 * run of blocks, so the stretch of a separator that it borders comes out as a run of sites.
 */
function firstTouchOrder(
  { size, start, neighbours }: Graph,
  sites: Groups,
  blockOf: Int32Array,
  blockStart: Int32Array,
): Int32Array {
  const order = new Int32Array(sites.members.length);
  const next = blockStart.slice();
  const listed = new Uint8Array(size);
  const list = (v: number): void => {
    listed[v] = 1;
    for (let k = sites.start[v]; k < sites.start[v + 1]; k++) {
      order[next[blockOf[v]]++] = sites.members[k];
    }
  };
  const { members } = groupByLabel(blockOf, blockStart.length - 1);
  for (let k = 0; k < size; k++) {
    const v = members[k];
    if (!listed[v]) list(v);
    for (let e = start[v], end = start[v + 1]; e < end; e++) {
      if (!listed[neighbours[e]]) list(neighbours[e]);
    }
  }
  return order;
}

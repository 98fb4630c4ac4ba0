import { cached } from "../../support/cached.js";
import {
  boundarySize,
  ELSEWHERE,
  interiorSize,
  subtreeTimes,
  type Analysis,
  type Skeleton,
} from "../hierarchy/analysis.js";
import { tilingOf } from "../hierarchy/tiles/tiling.js";
import { childrenOf, findSubtrees, rootsOf } from "../hierarchy/tree.js";
import type { EliminationTask } from "../tasks/tasks.js";

/** A whole subtree, a run of small trees, or one front above others with its small children. */
export interface Region {
  /** Its blocks are `first … last`, less the subtrees of its children. */
  readonly first: number;
  readonly last: number;
  /** Regions, in order. */
  readonly children: readonly number[];
  readonly hasParent: boolean;
  /** Of both passes over its own blocks. A stored cut may lack it. */
  readonly seconds?: number;
}

/** A tree in regions, each after its children. */
export interface Cut {
  /** Differs between any two cuts that differ, in their regions or in the tree itself. */
  readonly name: string;
  readonly isTiled: boolean;
  /** As in the task's `TileRequest`. */
  readonly isWide: boolean;
  readonly regions: readonly Region[];
}

/** A subtree with less than this share of an even part is not worth a task. */
const LIGHT = 1 / 8;
/** A tree that is a chain would otherwise be opened to its end. */
const MOST_FRONTS_PER_SUBTREE = 2;

const cuts = new WeakMap<Analysis, Map<string, Cut>>();

/** About `count` subtrees, and the fronts above them. With tiles, it cuts only between tiled blocks. */
export function cutTree(
  analysis: Analysis,
  count: number,
  isTiled: boolean,
  task: EliminationTask,
): Cut {
  const known = cuts.get(analysis) ?? new Map<string, Cut>();
  cuts.set(analysis, known);
  const isWide = isTiled && task.tiles?.isWide === true;
  return cached(known, `${count} ${isTiled} ${isWide}`, () => {
    const tiling = isTiled ? tilingOf(analysis, isWide) : undefined;
    const regions = findRegions(analysis, count, tiling?.tiled);
    const ends = Int32Array.from(regions, ({ last }) => last);
    const { order, blockStart, parent } = analysis;
    const hash = hashOf([order, blockStart, parent, ends, ...(tiling ? [tiling.start] : [])]);
    const name = `${regions.length}${isWide ? "w" : isTiled ? "t" : "d"}${hash}`;
    return { name, isTiled, isWide, regions };
  });
}

function findRegions(analysis: Analysis, count: number, tiled?: Uint8Array): Region[] {
  const { firstDescendant, parent } = analysis;
  const time = subtreeTimes(analysis);
  const roots = rootsOf(analysis);
  const share = roots.reduce((sum, root) => sum + time(root), 0) / count;
  const standsAlone = (block: number): boolean =>
    time(block) >= LIGHT * share && (!tiled || tiled[block] === 1);

  // Open the heaviest subtree again and again.
  const opened = new Map<number, number[]>();
  const frontier = roots.filter(standsAlone);
  while (
    frontier.length > 0 &&
    frontier.length < count &&
    opened.size < MOST_FRONTS_PER_SUBTREE * count
  ) {
    frontier.sort((a, b) => time(a) - time(b));
    const heaviest = frontier[frontier.length - 1];
    const children = childrenOf(firstDescendant, heaviest).filter(standsAlone).reverse();
    if (children.length === 0) break;
    opened.set(heaviest, children);
    frontier.splice(-1, 1, ...children);
  }

  const regions: Region[] = [];
  const add = (last: number, first = firstDescendant[last]): number => {
    const below = opened.get(last) ?? [];
    const children = below.map((child) => add(child));
    const own = below.reduce((rest, child) => rest - time(child), time(last, first));
    return (
      regions.push({ first, last, children, hasParent: parent[last] >= 0, seconds: own / 1e12 }) - 1
    );
  };
  for (let k = 0; k < roots.length; k++) {
    const first = firstDescendant[roots[k]];
    let sum = time(roots[k]);
    // Small trees go with the next one, or with each other.
    while (!opened.has(roots[k]) && k + 1 < roots.length) {
      const next = time(roots[k + 1]);
      if (sum >= LIGHT * share && sum + next > share) break;
      sum += next;
      k++;
    }
    add(roots[k], first);
  }
  return regions;
}

/** A region as a tree of its own, with a stub for each child. */
export interface Branch extends Skeleton {
  /** The whole tree's block for each of its own. */
  readonly blocks: Int32Array;
}

export function branchOf(analysis: Analysis, { regions }: Cut, index: number): Branch {
  const { first, last, children } = regions[index];
  const stubs = new Map(children.map((child) => [regions[child].first, regions[child].last]));
  const stubBlocks = new Set(stubs.values());
  const list: number[] = [];
  for (let block = first; block <= last; block++) list.push((block = stubs.get(block) ?? block));
  const blocks = Int32Array.from(list);

  const blockStart = new Int32Array(blocks.length + 1);
  const boundaryStart = new Int32Array(blocks.length + 1);
  let factorEntries = 0;
  blocks.forEach((block, b) => {
    const interior = stubBlocks.has(block) ? 0 : interiorSize(analysis, block);
    const boundary = boundarySize(analysis, block);
    blockStart[b + 1] = blockStart[b] + interior;
    boundaryStart[b + 1] = boundaryStart[b] + boundary;
    factorEntries += interior * ((interior + 1) / 2 + boundary);
  });
  const parent = blocks.map((block) => {
    const above = analysis.parent[block];
    return above < 0 || above > last ? -1 : placeOf(blocks, above, 0, blocks.length);
  });
  const firstDescendant = Int32Array.from(findSubtrees({ parent }));
  if (regions[index].hasParent) parent[parent.length - 1] = ELSEWHERE;
  return { blocks, blockStart, boundaryStart, parent, firstDescendant, factorEntries };
}

/** Where an ascending list has `value`, between `from` and `to`. */
export function placeOf(list: Int32Array, value: number, from: number, to: number): number {
  while (from + 1 < to) {
    const middle = (from + to) >>> 1;
    if (list[middle] > value) to = middle;
    else from = middle;
  }
  return from;
}

/** Two multiplicative hashes of 32 bits. */
function hashOf(lists: readonly Int32Array[]): string {
  let [a, b] = [1, 1];
  for (const list of lists) {
    for (let k = 0; k < list.length; k++) {
      a = Math.imul(a ^ list[k], 0x01000193) ^ (a >>> 15);
      b = Math.imul(b ^ list[k], 0x2c1b3c6d) ^ (b >>> 13);
    }
  }
  return [a, b].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}

import type { Graph } from "./graph.js";

export const LOWER = 0;
export const UPPER = 1;
export const SEPARATOR = 2;

/** A split of a graph in three, with no edge from LOWER to UPPER. */
export interface Cut {
  readonly side: Int32Array;
  readonly cost: number;
}

/** More than any cut costs whose sides are within their limit. */
const OVERWEIGHT = 2 ** 32;

/**
 * What every cut minimises: |S| / (|L|·|U|), in sites. No side should weigh more than `limit`,
 * which bounds the depth of the dissection; beyond it, only the excess counts.
 */
export function cutCost(lower: number, upper: number, separator: number, limit: number): number {
  const excess = Math.max(lower, upper) - limit;
  if (excess > 0) return OVERWEIGHT * (1 + excess);
  return separator / ((lower + 1) * (upper + 1));
}

export function cheaper<T extends { readonly cost: number }>(first: T, second: T): T {
  return second.cost < first.cost ? second : first;
}

/** The best of the cuts between consecutive levels of a key. */
export interface Sweep {
  readonly key: Int32Array;
  readonly threshold: number;
  readonly cost: number;
}

/**
 * Prices all cuts "key ≤ t" in one pass over the edges, for keys in [0, levels). A vertex is in the
 * separator for key ≤ t < reach, its reach being the highest key among its neighbours. So the
 * couplings decide how thick a separator is, and any key gives a valid cut. The cost is infinite
 * where all keys are equal.
 */
export function sweep(graph: Graph, key: Int32Array, levels: number, limit: number): Sweep {
  const { totalWeight } = graph;
  const entering = new Int32Array(levels);
  const leaving = new Int32Array(levels);
  tally(graph, key, entering, leaving);
  let threshold = -1;
  let best = Infinity;
  for (let t = 0, lower = 0, upper = totalWeight; t < levels; t++) {
    if (entering[t] === 0) continue;
    lower += leaving[t];
    upper -= entering[t];
    if (upper === 0) break;
    const cost = cutCost(lower, upper, totalWeight - lower - upper, limit);
    if (cost < best) {
      best = cost;
      threshold = t;
    }
  }
  return { key, threshold, cost: best };
}

/** Adds up the weight that enters the separator at each level, and the weight that leaves it. */
function tally(graph: Graph, key: Int32Array, entering: Int32Array, leaving: Int32Array): void {
  const { size, start, neighbours, weight } = graph;
  for (let v = 0, e = 0; v < size; v++) {
    let reach = key[v];
    entering[reach] += weight[v];
    for (const end = start[v + 1]; e < end; e++) {
      const level = key[neighbours[e]];
      if (level > reach) reach = level;
    }
    leaving[reach] += weight[v];
  }
}

/** The sides of the cut that a sweep chose. */
export function sidesOf({ size, start, neighbours }: Graph, { key, threshold }: Sweep): Int32Array {
  const side = new Int32Array(size);
  for (let v = 0; v < size; v++) {
    if (key[v] > threshold) {
      side[v] = UPPER;
      continue;
    }
    for (let e = start[v], end = start[v + 1]; e < end; e++) {
      if (key[neighbours[e]] > threshold) side[v] = SEPARATOR;
    }
  }
  return side;
}

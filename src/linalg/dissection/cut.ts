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
const AL = 1;

/**
 * What every cut minimises: |S| / (|L|·|U|), in sites. No side should weigh more than `limit`,
 * which bounds the depth of the dissection; beyond it, only the excess counts.
 */
export function cutCost(lower: number, upper: number, separator: number, limit: number): number {
  const excess = Math.max(lower, upper) - limit;
  if (excess > 0) return OVERWEIGHT * (1 + excess);
  const p = (lower + 1) * (upper + 1);
  return separator / (AL === 1 ? p : AL === 0.5 ? Math.sqrt(p) : p ** AL);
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
  const { size, weight, totalWeight } = graph;
  const entering = new Int32Array(levels);
  const leaving = new Int32Array(levels);
  for (let v = 0; v < size; v++) {
    entering[key[v]] += weight[v];
    leaving[reach(graph, key, v)] += weight[v];
  }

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

/** The sides of the cut that a sweep chose. */
export function sidesOf(graph: Graph, { key, threshold }: Sweep): Int32Array {
  const side = new Int32Array(graph.size);
  for (let v = 0; v < graph.size; v++) {
    if (key[v] > threshold) side[v] = UPPER;
    else if (reach(graph, key, v) > threshold) side[v] = SEPARATOR;
  }
  return side;
}

function reach({ start, neighbours }: Graph, key: Int32Array, v: number): number {
  let highest = key[v];
  for (let e = start[v], end = start[v + 1]; e < end; e++) {
    highest = Math.max(highest, key[neighbours[e]]);
  }
  return highest;
}

/**
 * An undirected graph. Vertex v has `neighbours[start[v] … start[v + 1])`. A loop from v to itself
 * means nothing, and is allowed so that a matrix's pattern serves as a graph without a copy.
 */
export interface Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
  /** The number of sites that each vertex stands for. */
  readonly weight: Int32Array;
  readonly totalWeight: number;
}

/** 0, 1, …, size − 1. */
export function identity(size: number): Int32Array {
  const items = new Int32Array(size);
  for (let k = 0; k < size; k++) items[k] = k;
  return items;
}

/** `values[indices[k]]` for each k. */
export function gather(values: Int32Array, indices: Int32Array): Int32Array {
  const gathered = new Int32Array(indices.length);
  for (let k = 0; k < indices.length; k++) gathered[k] = values[indices[k]];
  return gathered;
}

export function inversePermutation(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let k = 0; k < permutation.length; k++) inverse[permutation[k]] = k;
  return inverse;
}

/** Items sorted by label: those labelled g are `members[start[g] … start[g + 1])`, ascending. */
export interface Groups {
  readonly start: Int32Array;
  readonly members: Int32Array;
}

export function groupByLabel(label: Int32Array, count: number): Groups {
  const start = new Int32Array(count + 1);
  for (let k = 0; k < label.length; k++) start[label[k]]++;
  for (let g = 0; g < count; g++) start[g + 1] += start[g];
  const members = new Int32Array(label.length);
  for (let k = label.length - 1; k >= 0; k--) members[--start[label[k]]] = k;
  return { start, members };
}

export function membersOf({ start, members }: Groups, group: number): Int32Array {
  return members.subarray(start[group], start[group + 1]);
}

/**
 * The graph among `vertices`, renumbered in their order. `scratch` has a zero for every vertex of
 * the graph, and is left so: the cost is that of the subgraph alone.
 */
export function subgraph(graph: Graph, vertices: Int32Array, scratch: Int32Array): Graph {
  const { start: oldStart, neighbours: oldNeighbours } = graph;
  const size = vertices.length;
  const weight = gather(graph.weight, vertices);
  let totalWeight = 0;
  let capacity = 0;
  for (let k = 0; k < size; k++) {
    const v = vertices[k];
    scratch[v] = k + 1;
    totalWeight += weight[k];
    capacity += oldStart[v + 1] - oldStart[v];
  }
  const start = new Int32Array(size + 1);
  const neighbours = new Int32Array(capacity);
  for (let k = 0, count = 0; k < size; k++) {
    const v = vertices[k];
    for (let e = oldStart[v], end = oldStart[v + 1]; e < end; e++) {
      const number = scratch[oldNeighbours[e]];
      if (number > 0 && number !== k + 1) neighbours[count++] = number - 1;
    }
    start[k + 1] = count;
  }
  for (let k = 0; k < size; k++) scratch[vertices[k]] = 0;
  return { size, start, neighbours, weight, totalWeight };
}

/** Stirs a 32-bit value into a hash. */
export function stir(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

import { type Graph, groupByLabel, type Groups, identity, inversePermutation } from "./graph.js";

/** The elimination tree of an order, its nodes numbered in postorder. */
export interface EliminationTree {
  /** The graph's vertex at each node. */
  readonly vertex: Int32Array;
  /** Each node's parent, or −1 for a root. */
  readonly parent: Int32Array;
  /** The later sites that each node is coupled to when its turn comes, fill included. */
  readonly boundary: Int32Array;
}

/** Takes time almost linear in the graph's edges, however large the fill. */
export function eliminationTree(graph: Graph, position: Int32Array): EliminationTree {
  const order = inversePermutation(position);
  const parentByPosition = findParents(graph, order, position);
  const number = postorderNumbers(parentByPosition, identity(graph.size));
  const vertex = new Int32Array(graph.size);
  const parent = new Int32Array(graph.size);
  for (let k = 0; k < graph.size; k++) {
    vertex[number[k]] = order[k];
    parent[number[k]] = parentByPosition[k] < 0 ? -1 : number[parentByPosition[k]];
  }
  return { vertex, parent, boundary: countBoundaries(graph, vertex, parent) };
}

/** Liu's algorithm: node k adopts the present root above each of its earlier neighbours. */
function findParents(graph: Graph, order: Int32Array, position: Int32Array): Int32Array {
  const { size, start, neighbours } = graph;
  const parent = new Int32Array(size).fill(-1);
  const shortcut = new Int32Array(size);
  for (let k = 0; k < size; k++) {
    const v = order[k];
    for (let e = start[v], end = start[v + 1]; e < end; e++) {
      for (let node = position[neighbours[e]]; node < k;) {
        const above = shortcut[node];
        shortcut[node] = k;
        if (above === 0) parent[node] = k;
        node = above || k;
      }
    }
  }
  return parent;
}

/** The children of each node of a forest, and its roots as the children of one more node. */
export function childrenByParent(parent: Int32Array): Groups {
  const label = new Int32Array(parent.length);
  for (let k = 0; k < label.length; k++) label[k] = parent[k] < 0 ? label.length : parent[k];
  return groupByLabel(label, label.length + 1);
}

/**
 * Each node's number in a postorder of a forest. `sequence` lists the nodes, each before its
 * parent, and siblings keep the order that they have there.
 */
export function postorderNumbers(parent: Int32Array, sequence: Int32Array): Int32Array {
  const size = parent.length;
  const descendants = new Int32Array(size);
  for (let k = 0; k < size; k++) {
    const node = sequence[k];
    if (parent[node] >= 0) descendants[parent[node]] += descendants[node] + 1;
  }
  const number = new Int32Array(size);
  // The highest number still free below each node, at node + 1, and among the roots, at 0.
  const free = new Int32Array(size + 1);
  free[0] = size - 1;
  for (let k = size - 1; k >= 0; k--) {
    const node = sequence[k];
    number[node] = free[parent[node] + 1];
    free[parent[node] + 1] -= descendants[node] + 1;
    free[node + 1] = number[node] - 1;
  }
  return number;
}

/**
 * After Gilbert, Ng and Peyton. Vertex u is in the boundary of the nodes on the paths up to u from
 * its earlier neighbours. Put u's weight on each of these neighbours, and take it off where each
 * path meets the one before, and at u: then a node's boundary is the sum over its subtree.
 */
function countBoundaries(graph: Graph, vertex: Int32Array, parent: Int32Array): Int32Array {
  const { size, start, neighbours, weight } = graph;
  const boundary = new Int32Array(size);
  // For each vertex, the node of its latest neighbour so far.
  const NONE = -1;
  const ELIMINATED = -2;
  const latest = new Int32Array(size).fill(NONE);
  // Finished nodes point towards their lowest unfinished ancestor.
  const ancestor = identity(size);
  for (let node = 0; node < size; node++) {
    const v = vertex[node];
    if (latest[v] !== NONE) boundary[node] -= weight[v];
    latest[v] = ELIMINATED;
    for (let e = start[v], end = start[v + 1]; e < end; e++) {
      const u = neighbours[e];
      let meeting = latest[u];
      if (meeting === ELIMINATED) continue;
      latest[u] = node;
      boundary[node] += weight[u];
      if (meeting === NONE) continue;
      while (ancestor[meeting] !== meeting) {
        ancestor[meeting] = ancestor[ancestor[meeting]];
        meeting = ancestor[meeting];
      }
      boundary[meeting] -= weight[u];
    }
    if (parent[node] < 0) continue;
    ancestor[node] = parent[node];
    boundary[parent[node]] += boundary[node];
  }
  return boundary;
}

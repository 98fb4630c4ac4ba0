import type { Graph } from "./graph.js";

/** A breadth-first search of every component. */
export interface Search {
  /** The vertices as they were reached, one component after another. */
  readonly visited: Int32Array;
  /** Hops from the root of the vertex's component, which is the only vertex there with 0. */
  readonly distance: Int32Array;
  readonly components: number;
}

/** Searches from `firstRoot`, then from the lowest vertex of each component that is left. */
export function breadthFirst(graph: Graph, firstRoot: number): Search {
  const { size, start, neighbours } = graph;
  const visited = new Int32Array(size);
  const distance = new Int32Array(size).fill(-1);
  let components = 0;
  for (let head = 0, tail = 0, unseen = 0; head < size; head++) {
    if (head === tail) {
      while (distance[unseen] >= 0) unseen++;
      const root = components++ === 0 ? firstRoot : unseen;
      distance[root] = 0;
      visited[tail++] = root;
    }
    const v = visited[head];
    const next = distance[v] + 1;
    for (let e = start[v], end = start[v + 1]; e < end; e++) {
      const u = neighbours[e];
      if (distance[u] >= 0) continue;
      distance[u] = next;
      visited[tail++] = u;
    }
  }
  return { visited, distance, components };
}

/** Each vertex's component, numbered from 0. */
export function componentLabels({ visited, distance }: Search): Int32Array {
  const label = new Int32Array(visited.length);
  for (let k = 0, component = -1; k < visited.length; k++) {
    if (distance[visited[k]] === 0) component++;
    label[visited[k]] = component;
  }
  return label;
}

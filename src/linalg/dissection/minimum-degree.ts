import type { Graph } from "./graph.js";

/**
 * The turn of each of a few `vertices` under minimum degree, on adjacency rows held as bit sets.
 * Degrees count the neighbours outside too, which are eliminated later, so vertices next to a
 * separator wait. `scratch` has a zero for every vertex of the graph, and is left so.
 */
export function minimumDegree(graph: Graph, vertices: Int32Array, scratch: Int32Array): Int32Array {
  const size = vertices.length;
  const { rows, words } = adjacencyBits(graph, vertices, scratch);
  const degree = new Int32Array(size);
  for (let v = 0; v < size; v++) {
    for (let w = 0; w < words; w++) degree[v] += bitCount(rows[v * words + w]);
  }

  const turn = new Int32Array(size).fill(-1);
  for (let step = 0; step < size; step++) {
    let pivot = -1;
    for (let v = 0; v < size; v++) {
      if (turn[v] < 0 && (pivot < 0 || degree[v] < degree[pivot])) pivot = v;
    }
    turn[pivot] = step;

    // The pivot's neighbours become a clique, and lose the pivot.
    const pivotRow = pivot * words;
    for (let v = 0; v < size; v++) {
      if (turn[v] >= 0 || (rows[pivotRow + (v >> 5)] & (1 << v)) === 0) continue;
      for (let w = 0; w < words; w++) {
        degree[v] += bitCount(rows[pivotRow + w] & ~rows[v * words + w]);
        rows[v * words + w] |= rows[pivotRow + w];
      }
      rows[v * words + (pivot >> 5)] &= ~(1 << pivot);
      degree[v]--;
    }
  }
  return turn;
}

/** A row for each vertex, with its own bit set. The vertices come first among the columns. */
function adjacencyBits(
  { start, neighbours }: Graph,
  vertices: Int32Array,
  column: Int32Array,
): { rows: Int32Array; words: number } {
  const numbered: number[] = [];
  for (const v of vertices) column[v] = numbered.push(v);
  for (const v of vertices) {
    for (let e = start[v]; e < start[v + 1]; e++) {
      column[neighbours[e]] ||= numbered.push(neighbours[e]);
    }
  }

  const words = (numbered.length + 31) >> 5;
  const rows = new Int32Array(vertices.length * words);
  vertices.forEach((v, row) => {
    rows[row * words + (row >> 5)] |= 1 << row;
    for (let e = start[v]; e < start[v + 1]; e++) {
      const bit = column[neighbours[e]] - 1;
      rows[row * words + (bit >> 5)] |= 1 << bit;
    }
  });
  for (const v of numbered) column[v] = 0;
  return { rows, words };
}

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

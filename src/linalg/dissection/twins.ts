import type { SparsePattern } from "../sparse/matrix.js";
import { type Graph, type Groups, groupByLabel, identity, stir } from "./graph.js";

/**
 * The graph of a symmetric pattern with a full diagonal. Sites with equal rows, such as the
 * orbitals of an atom, are twins: they fill in alike, and become one weighted vertex.
 */
export function mergeTwins(pattern: SparsePattern): { graph: Graph; sites: Groups } {
  const { vertexOf, size } = labelTwins(pattern);
  if (size < pattern.size) {
    const sites = groupByLabel(vertexOf, size);
    return { graph: quotient(pattern, vertexOf, sites), sites };
  }
  const { rowStart: start, columns: neighbours } = pattern;
  const weight = new Int32Array(size).fill(1);
  return {
    graph: { size, start, neighbours, weight, totalWeight: size },
    sites: { start: identity(size + 1), members: vertexOf },
  };
}

function quotient(pattern: SparsePattern, vertexOf: Int32Array, sites: Groups): Graph {
  const { rowStart, columns } = pattern;
  const size = sites.start.length - 1;
  const start = new Int32Array(size + 1);
  const neighbours = new Int32Array(rowStart[pattern.size]);
  const weight = new Int32Array(size);
  for (let v = 0, count = 0; v < size; v++) {
    const site = sites.members[sites.start[v]];
    // Vertices are numbered by their first site, so along a row each new one is a new maximum.
    for (let e = rowStart[site], highest = -1; e < rowStart[site + 1]; e++) {
      const u = vertexOf[columns[e]];
      if (u > highest) neighbours[count++] = highest = u;
    }
    start[v + 1] = count;
    weight[v] = sites.start[v + 1] - sites.start[v];
  }
  return { size, start, neighbours, weight, totalWeight: pattern.size };
}

function labelTwins(pattern: SparsePattern): { vertexOf: Int32Array; size: number } {
  const { rowStart, columns } = pattern;
  const hash = new Int32Array(pattern.size);
  const vertexOf = new Int32Array(pattern.size);
  let size = 0;
  for (let site = 0; site < pattern.size; site++) {
    const end = rowStart[site + 1];
    let rowHash = 1;
    for (let e = rowStart[site]; e < end; e++) rowHash = stir(rowHash, columns[e]);
    hash[site] = rowHash;

    // A row holds its own site, so twins are neighbours.
    let twin = -1;
    for (let e = rowStart[site]; twin < 0 && e < end && columns[e] < site; e++) {
      if (hash[columns[e]] === rowHash && sameRow(pattern, site, columns[e])) twin = columns[e];
    }
    vertexOf[site] = twin < 0 ? size++ : vertexOf[twin];
  }
  return { vertexOf, size };
}

function sameRow({ rowStart, columns }: SparsePattern, i: number, j: number): boolean {
  const length = rowStart[i + 1] - rowStart[i];
  if (length !== rowStart[j + 1] - rowStart[j]) return false;
  for (let k = 0; k < length; k++) {
    if (columns[rowStart[i] + k] !== columns[rowStart[j] + k]) return false;
  }
  return true;
}

import { type Graph, identity, stir } from "./graph.js";

/** A graph of the multilevel hierarchy. An edge weighs as much as the edges that it replaces. */
export interface Level {
  readonly graph: Graph;
  readonly edgeWeight: Int32Array;
}

/** Vertices are visited in an order shuffled within runs of this length, which stay in cache. */
const SHUFFLE_RUN = 256;

/** Contracts a heavy-edge matching. No new vertex weighs more than `maxWeight`. */
export function coarsen(fine: Level, maxWeight: number): { coarse: Level; image: Int32Array } {
  const mate = matchHeavyEdges(fine, maxWeight);
  const image = new Int32Array(mate.length);
  let size = 0;
  for (let v = 0; v < mate.length; v++) image[v] = mate[v] < v ? image[mate[v]] : size++;
  return { coarse: contract(fine, mate, image, size), image };
}

/** Each vertex's mate, or itself. */
function matchHeavyEdges({ graph, edgeWeight }: Level, maxWeight: number): Int32Array {
  const { size, start, neighbours, weight } = graph;
  const turns = identity(size);
  for (let k = 1; k < size; k++) {
    const other = k - ((stir(size, k) >>> 1) % ((k % SHUFFLE_RUN) + 1));
    turns[k] = turns[other];
    turns[other] = k;
  }

  const mate = new Int32Array(size).fill(-1);
  for (let k = 0; k < size; k++) {
    const v = turns[k];
    if (mate[v] >= 0) continue;
    let chosen = v;
    let best = 0;
    for (let e = start[v], end = start[v + 1]; e < end; e++) {
      const u = neighbours[e];
      if (u === v || mate[u] >= 0 || weight[u] + weight[v] > maxWeight) continue;
      // Dividing by the weight keeps the coarse vertices compact and alike in size.
      const rating = edgeWeight[e] / weight[u];
      if (rating > best) {
        best = rating;
        chosen = u;
      }
    }
    mate[v] = chosen;
    mate[chosen] = v;
  }
  return mate;
}

function contract(fine: Level, mate: Int32Array, image: Int32Array, size: number): Level {
  const { start: fineStart, neighbours: fineNeighbours, totalWeight } = fine.graph;
  const start = new Int32Array(size + 1);
  const neighbours = new Int32Array(fineStart[mate.length]);
  const edgeWeight = new Int32Array(neighbours.length);
  const weight = new Int32Array(size);
  // Where each coarse vertex was last listed as a neighbour.
  const listedAt = new Int32Array(size).fill(-1);
  for (let first = 0, count = 0; first < mate.length; first++) {
    if (mate[first] < first) continue;
    const c = image[first];
    const rowBegin = count;
    for (let v = first; ; v = mate[first]) {
      weight[c] += fine.graph.weight[v];
      for (let e = fineStart[v], end = fineStart[v + 1]; e < end; e++) {
        const u = image[fineNeighbours[e]];
        if (u === c) continue;
        if (listedAt[u] < rowBegin) {
          listedAt[u] = count;
          neighbours[count++] = u;
        }
        edgeWeight[listedAt[u]] += fine.edgeWeight[e];
      }
      if (v === mate[first]) break;
    }
    start[c + 1] = count;
  }
  return { graph: { size, start, neighbours, weight, totalWeight }, edgeWeight };
}

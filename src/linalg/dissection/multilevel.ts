import { coarsen, type Level } from "./coarsen.js";
import { cheaper, type Cut, sidesOf, sweep } from "./cut.js";
import { gather, type Graph, inversePermutation } from "./graph.js";
import type { Refiner } from "./refine.js";
import { breadthFirst } from "./search.js";

const COARSEST_SIZE = 60;
/** Coarsening stops once a matching leaves more than this share of the vertices, as round a hub. */
const STALLED = 0.9;
const SEEDS = 4;

/** Cuts a connected graph by cutting a coarse image of it, and refining on each level back up. */
export function multilevelCut(graph: Graph, limit: number, refiner: Refiner): Cut {
  const maxWeight = (2 * graph.totalWeight) / COARSEST_SIZE;
  const finer: { graph: Graph; image: Int32Array }[] = [];
  let level: Level = { graph, edgeWeight: new Int32Array(graph.start[graph.size]).fill(1) };
  while (level.graph.size > COARSEST_SIZE) {
    const { coarse, image } = coarsen(level, maxWeight);
    if (coarse.graph.size > STALLED * level.graph.size) break;
    finer.push({ graph: level.graph, image });
    level = coarse;
  }
  return finer.reduceRight(
    (cut, fine) => refiner.refine(fine.graph, gather(cut.side, fine.image), limit),
    grownCut(level.graph, limit, refiner),
  );
}

/** The best cut round a region grown breadth-first from one of a few seeds. */
function grownCut(graph: Graph, limit: number, refiner: Refiner): Cut {
  const cuts = Array.from({ length: SEEDS }, (_, k) => {
    const { visited } = breadthFirst(graph, Math.floor((k * graph.size) / SEEDS));
    const grown = sweep(graph, inversePermutation(visited), graph.size, limit);
    return refiner.refine(graph, sidesOf(graph, grown), limit);
  });
  return cuts.reduce(cheaper);
}

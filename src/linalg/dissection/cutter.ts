import type { Coordinates } from "./coordinates.js";
import { cheaper, type Cut, sidesOf, sweep, type Sweep } from "./cut.js";
import type { Graph } from "./graph.js";
import { multilevelCut } from "./multilevel.js";
import { isRing, PlaneFinder } from "./planes.js";
import { Refiner } from "./refine.js";
import { breadthFirst, type Search } from "./search.js";

/** The most of a part that one side may take. */
const SIDE_SHARE = 0.7;
/** The same at the top of the tree, whose two sides go to two threads. */
const TOP_SIDE_SHARE = 0.5;
/** A plane that costs this much more than a shell shows that the coordinates mislead. */
const MISLEADING = 1.1;
/**
 * A plane must beat a shell by this much. On a five-point cylinder a straight ring and a zigzag one
 * are equally long, but the zigzag leaves diagonal edges, and a third fewer flops further down.
 */
const CLEARLY_BETTER = 1.02;
/** Parts above this share of the whole hold most of the flops: positions alone never cut them. */
const COSTLY_SHARE = 0.03;
/** In smaller parts a refined shell is as good as a multilevel cut, and far quicker to find. */
const COARSENED_VERTICES = 200;

/** A cut, and whether planes of the lattice proved about as good there as any other. */
export interface Choice {
  readonly side: Int32Array;
  readonly planesHold: boolean;
}

/**
 * Chooses each part's cut among three kinds, from the cheapest to find: a plane; a shell, the
 * vertices at one distance from some vertex; and a multilevel cut. Shells are the best first cut of
 * a periodic lattice: they leave two diamonds in 2D, and two truncated octahedra in 3D.
 */
export class Cutter {
  private readonly planes: PlaneFinder;
  private readonly refiner: Refiner;

  constructor(
    private readonly whole: Graph,
    private readonly coordinates: Coordinates,
  ) {
    this.planes = new PlaneFinder(coordinates.axes, whole.size);
    this.refiner = new Refiner(whole.size);
  }

  /** The best plane, with no rival to check it. None for a ring, which a shell may cut better. */
  byPlane(graph: Graph, vertices: Int32Array): Choice | undefined {
    const spans = this.planes.locate(vertices);
    const plane = isRing(spans) ? undefined : this.planes.best(graph, spans, this.limit(graph));
    return plane && { side: this.refined(graph, plane).side, planesHold: true };
  }

  /** The best cut of a connected part, of which `search` is a search. */
  best(graph: Graph, vertices: Int32Array, search: Search): Choice {
    const { cells } = this.coordinates;
    const limit = this.limit(graph);
    const spans = this.planes.locate(vertices);
    const plane = this.planes.best(graph, spans, limit);
    // The shells round a far vertex are the thinnest. But any will do to check a lattice's plane,
    // and a whole lattice starts at a corner.
    const anyRoot = plane && cells && (graph === this.whole || !isRing(spans));
    const far = search.visited[graph.size - 1];
    const { distance, visited } = anyRoot ? search : breadthFirst(graph, far);
    const shell = sweep(graph, distance, distance[visited[graph.size - 1]] + 1, limit);

    const costly = graph.totalWeight > COSTLY_SHARE * this.whole.totalWeight;
    if (plane && plane.cost < MISLEADING * shell.cost && (cells || !costly)) {
      const chosen = CLEARLY_BETTER * plane.cost < shell.cost ? plane : shell;
      return { side: this.refined(graph, chosen).side, planesHold: cells };
    }
    const swept = (plane ? [plane, shell] : [shell]).map((each) => this.refined(graph, each));
    if (graph.size > COARSENED_VERTICES) swept.push(multilevelCut(graph, limit, this.refiner));
    return { side: swept.reduce(cheaper).side, planesHold: false };
  }

  /** The most that a side may weigh. A clique of twins cannot be divided, and may fill one alone. */
  private limit({ size, weight, totalWeight }: Graph): number {
    const top = totalWeight > SIDE_SHARE * this.whole.totalWeight;
    const share = Math.ceil((top ? TOP_SIDE_SHARE : SIDE_SHARE) * totalWeight);
    return totalWeight - size < share ? share : weight.reduce((a, b) => Math.max(a, b), share);
  }

  private refined(graph: Graph, chosen: Sweep): Cut {
    return this.refiner.refine(graph, sidesOf(graph, chosen), this.limit(graph));
  }
}

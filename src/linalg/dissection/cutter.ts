import type { Coordinates } from "./coordinates.js";
import { cheaper, type Cut, sidesOf, sweep, type Sweep } from "./cut.js";
import type { Graph } from "./graph.js";
import { multilevelCut } from "./multilevel.js";
import { PlaneFinder } from "./planes.js";
import { Refiner } from "./refine.js";
import { breadthFirst, type Search } from "./search.js";

/** The most of a part that one side may take. */
const SIDE_SHARE = 0.7;
/** The same at the top of the tree, whose two sides go to two threads. */
const TOP_SIDE_SHARE = 0.5;
/** A plane that costs this much more than a shell shows that the coordinates mislead. */
const MISLEADING = 1.1;
/** Parts above this share of the whole hold most of the flops: positions alone never cut them. */
const COSTLY_SHARE = 0.03;

/** A cut, and whether planes of the lattice proved as good there as any other. */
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

  /** The best plane, with no rival to check it. */
  byPlane(graph: Graph, vertices: Int32Array): Choice | undefined {
    const plane = this.planes.best(graph, vertices, this.limit(graph));
    return plane && { side: this.refined(graph, plane).side, planesHold: true };
  }

  /** The best cut of a connected part, of which `search` is a search. */
  best(graph: Graph, vertices: Int32Array, search: Search): Choice {
    const { cells } = this.coordinates;
    const limit = this.limit(graph);
    const plane = this.planes.best(graph, vertices, limit);
    // The shells round a far vertex are the thinnest, but a lattice needs only a check of its plane.
    const far = search.visited[graph.size - 1];
    const { distance, visited } = plane && cells ? search : breadthFirst(graph, far);
    const shell = sweep(graph, distance, distance[visited[graph.size - 1]] + 1, limit);

    const costly = graph.totalWeight > COSTLY_SHARE * this.whole.totalWeight;
    if (plane && plane.cost < MISLEADING * shell.cost && (cells || !costly)) {
      return { side: this.refined(graph, cheaper(plane, shell)).side, planesHold: cells };
    }
    const swept = (plane ? [plane, shell] : [shell]).map((each) => this.refined(graph, each));
    const { side } = [...swept, multilevelCut(graph, limit, this.refiner)].reduce(cheaper);
    return { side, planesHold: false };
  }

  private limit({ totalWeight }: Graph): number {
    const top = totalWeight > SIDE_SHARE * this.whole.totalWeight;
    return Math.ceil((top ? TOP_SIDE_SHARE : SIDE_SHARE) * totalWeight);
  }

  private refined(graph: Graph, chosen: Sweep): Cut {
    return this.refiner.refine(graph, sidesOf(graph, chosen), this.limit(graph));
  }
}

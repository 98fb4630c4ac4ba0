import type { Axis } from "./coordinates.js";
import { cheaper, type Cut, LOWER, SEPARATOR, sidesOf, sweep, type Sweep, UPPER } from "./cut.js";
import { gather, type Graph, groupByLabel, identity, membersOf, stir, subgraph } from "./graph.js";
import { minimumDegree } from "./minimum-degree.js";
import { multilevelCut } from "./multilevel.js";
import { planeSweep } from "./planes.js";
import { Refiner } from "./refine.js";
import { breadthFirst, componentLabels, type Search } from "./search.js";

const LEAF_VERTICES = 48;
const SIDE_SHARE = 0.7;
const TOP_SIDE_SHARE = 0.55;
const TRUST = 1.1;
const LC = 1;

/** Vertices that are to take the positions from `offset` on, with the graph among them. */
interface Part {
  readonly graph: Graph;
  readonly vertices: Int32Array;
  readonly offset: number;
}

export function nestedOrder(graph: Graph, axes: readonly Axis[]): Int32Array {
  return new Dissector(graph, axes).run();
}

class Dissector {
  private readonly position: Int32Array;
  private readonly scratch: Int32Array;
  private readonly refiner: Refiner;
  private readonly pending: Part[] = [];
  private readonly solved = new Map<number, Omit<Part, "graph">>();

  constructor(
    private readonly graph: Graph,
    private readonly axes: readonly Axis[],
  ) {
    this.position = new Int32Array(graph.size);
    this.scratch = new Int32Array(graph.size);
    this.refiner = new Refiner(graph.size);
  }

  run(): Int32Array {
    const { graph } = this;
    const whole = { graph, vertices: identity(graph.size), offset: 0 };
    const hubs = hubSides(graph);
    if (hubs) this.separate(whole, hubs);
    else this.split(whole);
    for (let part = this.pending.pop(); part; part = this.pending.pop()) {
      if (!this.copyCongruent(part)) this.split(part);
    }
    return this.position;
  }

  private split(part: Part): void {
    const search = breadthFirst(part.graph, 0);
    if (part.graph.size <= LEAF_VERTICES) return this.placeLeaf(part.vertices, part.offset);
    if (search.components === 1) return this.separate(part, this.bestCut(part, search).side);
    const components = groupByLabel(componentLabels(search), search.components);
    for (let c = 0; c < search.components; c++) {
      this.schedule(part, membersOf(components, c), part.offset + components.start[c]);
    }
  }

  private bestCut({ graph, vertices }: Part, search: Search): Cut {
    const share =
      graph.totalWeight > SIDE_SHARE * this.graph.totalWeight ? TOP_SIDE_SHARE : SIDE_SHARE;
    const limit = share * graph.totalWeight;
    const refined = (chosen: Sweep): Cut =>
      this.refiner.refine(graph, sidesOf(graph, chosen), limit);
    const shellOf = ({ distance, visited }: Search) =>
      sweep(graph, distance, distance[visited[graph.size - 1]] + 1, limit);

    const plane = planeSweep(graph, vertices, this.axes, limit);
    if (plane) {
      const shell = shellOf(search);
      const cut = refined(cheaper(plane, shell));
      if (plane.cost < TRUST * shell.cost) return cut;
      return cheaper(cut, multilevelCut(graph, limit, this.refiner));
    }
    const cut = multilevelCut(graph, limit, this.refiner);
    if (!LC) return cut;
    return cheaper(refined(shellOf(breadthFirst(graph, search.visited[graph.size - 1]))), cut);
  }

  private separate(part: Part, side: Int32Array): void {
    const sides = groupByLabel(side, 3);
    for (const half of [LOWER, UPPER]) {
      this.schedule(part, membersOf(sides, half), part.offset + sides.start[half]);
    }
    for (let k = sides.start[SEPARATOR]; k < side.length; k++) {
      this.position[part.vertices[sides.members[k]]] = part.offset + k;
    }
  }

  private schedule(parent: Part, members: Int32Array, offset: number): void {
    if (members.length <= 2) {
      members.forEach((v, k) => (this.position[parent.vertices[v]] = offset + k));
      return;
    }
    const vertices = gather(parent.vertices, members);
    if (members.length <= LEAF_VERTICES) this.placeLeaf(vertices, offset);
    else
      this.pending.push({ graph: subgraph(parent.graph, members, this.scratch), vertices, offset });
  }

  private placeLeaf(vertices: Int32Array, offset: number): void {
    const turn = minimumDegree(this.graph, vertices, this.scratch);
    for (let k = 0; k < vertices.length; k++) this.position[vertices[k]] = offset + turn[k];
  }

  private copyCongruent({ graph, vertices, offset }: Part): boolean {
    const { position } = this;
    const shape = fingerprint(graph, vertices, this.graph);
    const model = this.solved.get(shape);
    if (model?.vertices.length !== vertices.length) {
      this.solved.set(shape, { vertices, offset });
      return false;
    }
    for (let k = 0; k < vertices.length; k++) {
      position[vertices[k]] = position[model.vertices[k]] - model.offset + offset;
    }
    return true;
  }
}

function fingerprint(graph: Graph, vertices: Int32Array, whole: Graph): number {
  const { size, start, neighbours, weight } = graph;
  let hash = size;
  for (let v = 0; v < size; v++) {
    let row = weight[v] + ((whole.start[vertices[v] + 1] - whole.start[vertices[v]]) << 16);
    for (let e = start[v], end = start[v + 1]; e < end; e++) row = stir(row, neighbours[e]);
    hash = stir(hash, row);
  }
  return hash;
}

function hubSides({ size, start }: Graph): Int32Array | undefined {
  const most = 10 * Math.sqrt(size);
  let side: Int32Array | undefined;
  for (let v = 0; v < size; v++) {
    if (start[v + 1] - start[v] > most) (side ??= new Int32Array(size))[v] = SEPARATOR;
  }
  return side;
}

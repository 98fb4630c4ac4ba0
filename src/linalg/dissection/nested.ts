import type { Coordinates } from "./coordinates.js";
import { LOWER, SEPARATOR, UPPER } from "./cut.js";
import { type Choice, Cutter } from "./cutter.js";
import {
  gather,
  type Graph,
  groupByLabel,
  identity,
  inversePermutation,
  membersOf,
  stir,
  subgraph,
} from "./graph.js";
import { minimumDegree } from "./minimum-degree.js";
import { breadthFirst, componentLabels } from "./search.js";

/** Parts up to this size are ordered by minimum degree. */
const LEAF_VERTICES = 48;
/** Parts above this size are not searched while planes hold: a search of them misses the cache. */
const SEARCHED_VERTICES = 32768;

/** Vertices of the whole graph, which are to take the positions from `offset` on. */
interface Placement {
  readonly vertices: Int32Array;
  readonly offset: number;
}

interface Part extends Placement {
  /** The graph among the vertices. */
  readonly graph: Graph;
  /** The verdict on planes at the cut that made this part. */
  readonly planesHold: boolean;
}

/** Each vertex's position in a nested dissection order: both sides of a cut, then its separator. */
export function nestedOrder(graph: Graph, coordinates: Coordinates): Int32Array {
  if (coordinates.cells) return new Dissector(graph, coordinates).run();
  // Breadth-first numbers keep neighbours close in memory, however the sites were listed, and run
  // the same way through the like parts of a hidden lattice, which `copyModel` then recognises.
  const { visited } = breadthFirst(graph, 0);
  const renumbered = subgraph(graph, visited, new Int32Array(graph.size));
  const axes = coordinates.axes.map((axis) => ({ ...axis, values: gather(axis.values, visited) }));
  const position = new Dissector(renumbered, { axes, cells: false }).run();
  return gather(position, inversePermutation(visited));
}

class Dissector {
  private readonly position: Int32Array;
  private readonly scratch: Int32Array;
  private readonly cutter: Cutter;
  /** A stack, so that a part is finished before any other but its descendants is begun. */
  private readonly pending: Part[] = [];
  /** The first part with each fingerprint. */
  private readonly models = new Map<number, Placement>();

  constructor(
    private readonly whole: Graph,
    coordinates: Coordinates,
  ) {
    this.position = new Int32Array(whole.size);
    this.scratch = new Int32Array(whole.size);
    this.cutter = new Cutter(whole, coordinates);
  }

  run(): Int32Array {
    const { whole, pending } = this;
    const root = { graph: whole, vertices: identity(whole.size), offset: 0, planesHold: false };
    const hubs = cutAtHubs(whole);
    if (whole.size <= LEAF_VERTICES) this.placeLeaf(root);
    else if (hubs) this.separate(root, hubs);
    else this.split(root);
    for (let part = pending.pop(); part; part = pending.pop()) {
      if (!this.copyModel(part)) this.split(part);
    }
    return this.position;
  }

  private split(part: Part): void {
    const { graph, vertices, offset, planesHold } = part;
    const plane =
      planesHold && graph.size > SEARCHED_VERTICES && this.cutter.byPlane(graph, vertices);
    if (plane) return this.separate(part, plane);

    const search = breadthFirst(graph, 0);
    if (search.components === 1) {
      return this.separate(part, this.cutter.best(graph, vertices, search));
    }

    const components = groupByLabel(componentLabels(search), search.components);
    for (let c = 0; c < search.components; c++) {
      this.schedule(part, membersOf(components, c), offset + components.start[c], planesHold);
    }
  }

  private separate(part: Part, { side, planesHold }: Choice): void {
    const sides = groupByLabel(side, 3);
    for (const half of [LOWER, UPPER]) {
      this.schedule(part, membersOf(sides, half), part.offset + sides.start[half], planesHold);
    }
    this.placeInTurn(part, membersOf(sides, SEPARATOR), part.offset + sides.start[SEPARATOR]);
  }

  /** `members` are vertices of the parent's graph. */
  private schedule(parent: Part, members: Int32Array, offset: number, planesHold: boolean): void {
    if (members.length <= 2) return this.placeInTurn(parent, members, offset);
    const vertices = gather(parent.vertices, members);
    if (members.length <= LEAF_VERTICES) return this.placeLeaf({ vertices, offset });
    const graph = subgraph(parent.graph, members, this.scratch);
    this.pending.push({ graph, vertices, offset, planesHold });
  }

  private placeInTurn({ vertices }: Part, members: Int32Array, offset: number): void {
    for (let k = 0; k < members.length; k++) this.position[vertices[members[k]]] = offset + k;
  }

  private placeLeaf({ vertices, offset }: Placement): void {
    const turn = minimumDegree(this.whole, vertices, this.scratch);
    for (let k = 0; k < vertices.length; k++) this.position[vertices[k]] = offset + turn[k];
  }

  /**
   * Orders a part like an earlier one with the same graph, if there was one. On a regular lattice
   * nearly all parts are translates of a few, so the work is linear in the sites. Any order is
   * valid: two graphs that shared a fingerprint by chance would cost some fill and nothing else.
   */
  private copyModel({ graph, vertices, offset }: Part): boolean {
    const { position } = this;
    const shape = fingerprint(graph, vertices, this.whole);
    const model = this.models.get(shape);
    if (model?.vertices.length !== vertices.length) {
      this.models.set(shape, { vertices, offset });
      return false;
    }
    for (let k = 0; k < vertices.length; k++) {
      position[vertices[k]] = position[model.vertices[k]] - model.offset + offset;
    }
    return true;
  }
}

/** A hash of a part's graph, and of its degrees in the whole, which tell where separators lie. */
function fingerprint(graph: Graph, vertices: Int32Array, whole: Graph): number {
  const { size, start, neighbours, weight } = graph;
  let hash = size;
  for (let v = 0; v < size; v++) {
    let row = stir(weight[v] << 16, whole.start[vertices[v] + 1] - whole.start[vertices[v]]);
    for (let e = start[v], end = start[v + 1]; e < end; e++)
      row = (row + stir(size, neighbours[e])) | 0;
    hash = stir(hash, row);
  }
  return hash;
}

/** Dense rows, of degree above 10 √n, would hide the shape of the rest. They go last. */
function cutAtHubs({ size, start }: Graph): Choice | undefined {
  const most = 10 * Math.sqrt(size);
  let side: Int32Array | undefined;
  for (let v = 0; v < size; v++) {
    if (start[v + 1] - start[v] > most) (side ??= new Int32Array(size))[v] = SEPARATOR;
  }
  return side && { side, planesHold: false };
}

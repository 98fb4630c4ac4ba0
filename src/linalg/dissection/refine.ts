import { type Cut, cutCost, LOWER, SEPARATOR, UPPER } from "./cut.js";
import { GainQueue } from "./gain-queue.js";
import type { Graph } from "./graph.js";

const MAX_PASSES = 12;
/** A pass gives up after this many moves without a better cut, per separator vertex and in all. */
const PATIENCE_PER_VERTEX = 3;
const MAX_PATIENCE = 300;

/**
 * Improves vertex separators by Fiduccia–Mattheyses passes, towards each side in turn. A move takes
 * a vertex from the separator to that side, and its neighbours on the other side take its place.
 * A pass makes the best moves, uphill too, then returns to the best cut that it met.
 */
export class Refiner {
  private readonly queue: GainQueue;
  /** The vertices that changed side in this pass, in order; each can do so twice. */
  private readonly journal: Int32Array;
  private readonly separator: Int32Array;
  private separatorSize = 0;
  private readonly sideWeight = new Int32Array(3);

  /** `capacity` is the size of the largest graph to come. */
  constructor(capacity: number) {
    this.queue = new GainQueue(capacity);
    this.journal = new Int32Array(2 * capacity);
    this.separator = new Int32Array(capacity);
  }

  /** Refines `side` in place. */
  refine(graph: Graph, side: Int32Array, limit: number): Cut {
    const { sideWeight, separator } = this;
    sideWeight.fill(0);
    this.separatorSize = 0;
    for (let v = 0; v < graph.size; v++) {
      sideWeight[side[v]] += graph.weight[v];
      if (side[v] === SEPARATOR) separator[this.separatorSize++] = v;
    }
    let target = sideWeight[LOWER] < sideWeight[UPPER] ? LOWER : UPPER;
    for (let pass = 0, idle = 0; pass < MAX_PASSES && idle < 2; pass++, target ^= 1) {
      idle = this.pass(graph, side, target, limit) ? 0 : idle + 1;
    }
    return { side, cost: this.cost(limit) };
  }

  private cost(limit: number): number {
    const { sideWeight } = this;
    return cutCost(sideWeight[LOWER], sideWeight[UPPER], sideWeight[SEPARATOR], limit);
  }

  /** Returns whether the cut improved. */
  private pass(graph: Graph, side: Int32Array, target: number, limit: number): boolean {
    const { start, neighbours, weight } = graph;
    const { queue, journal, separator, sideWeight } = this;
    const source = target ^ 1;
    for (let k = 0; k < this.separatorSize; k++) {
      queue.push(separator[k], gain(graph, side, separator[k], source));
    }

    const patience = Math.min(PATIENCE_PER_VERTEX * this.separatorSize, MAX_PATIENCE);
    let best = this.cost(limit);
    let written = 0;
    let kept = 0;
    for (let fruitless = 0; queue.size > 0 && fruitless < patience; fruitless++) {
      const v = queue.pop();
      if (sideWeight[target] + weight[v] > limit) continue;
      this.move(graph, side, v, target);
      journal[written++] = v;
      for (let e = start[v]; e < start[v + 1]; e++) {
        const u = neighbours[e];
        if (side[u] !== source) continue;
        this.move(graph, side, u, SEPARATOR);
        journal[written++] = u;
        let ownGain = weight[u];
        for (let f = start[u], end = start[u + 1]; f < end; f++) {
          const w = neighbours[f];
          if (side[w] === source) ownGain -= weight[w];
          else if (side[w] === SEPARATOR) queue.raise(w, weight[u]);
        }
        queue.push(u, ownGain);
      }
      const cost = this.cost(limit);
      if (cost < best) {
        best = cost;
        kept = written;
        fruitless = -1;
      }
    }
    queue.clear();
    this.rewind(graph, side, source, written, kept);
    return kept > 0;
  }

  /** Undoes the journal's entries from `kept` to `written`, and lists the separator anew. */
  private rewind(
    graph: Graph,
    side: Int32Array,
    source: number,
    written: number,
    kept: number,
  ): void {
    const { journal, separator } = this;
    for (let k = written - 1; k >= kept; k--) {
      this.move(graph, side, journal[k], side[journal[k]] === SEPARATOR ? source : SEPARATOR);
    }
    let count = 0;
    for (let k = 0; k < this.separatorSize; k++) {
      if (side[separator[k]] === SEPARATOR) separator[count++] = separator[k];
    }
    for (let k = 0; k < kept; k++) {
      if (side[journal[k]] === SEPARATOR) separator[count++] = journal[k];
    }
    this.separatorSize = count;
  }

  private move({ weight }: Graph, side: Int32Array, v: number, to: number): void {
    this.sideWeight[side[v]] -= weight[v];
    this.sideWeight[to] += weight[v];
    side[v] = to;
  }
}

/** The weight that the separator loses if v leaves it and v's neighbours in `source` join it. */
function gain(graph: Graph, side: Int32Array, v: number, source: number): number {
  const { start, neighbours, weight } = graph;
  let total = weight[v];
  for (let e = start[v], end = start[v + 1]; e < end; e++) {
    if (side[neighbours[e]] === source) total -= weight[neighbours[e]];
  }
  return total;
}

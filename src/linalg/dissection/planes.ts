import type { Axis } from "./coordinates.js";
import { sweep, type Sweep } from "./cut.js";
import type { Graph } from "./graph.js";

/** Planes tried along each normal, at most. */
const MAX_PLANES = 8192;

/**
 * The normals with components −1, 0 and 1, for each number of dimensions. Diagonals matter: on the
 * five-point lattice a diamond holds twice the sites of a square with as many on its boundary.
 */
// prettier-ignore
const NORMALS = [
  [],
  [[1]],
  [[1, 1], [1, -1], [1, 0], [0, 1]],
  [
    [1, 1, 1], [1, 1, -1], [1, -1, 1], [1, -1, -1],
    [1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1],
    [1, 0, 0], [0, 1, 0], [0, 0, 1],
  ],
];

/** One coordinate of a part's vertices, with its range. */
interface Span {
  readonly values: Int32Array;
  readonly least: number;
  readonly greatest: number;
  /** Whether the part goes right round a periodic axis. */
  readonly closed?: boolean;
}

export function isRing(spans: readonly Span[]): boolean {
  return spans.some(({ closed }) => closed);
}

/** Finds the best plane through each part. Its arrays serve one part after another. */
export class PlaneFinder {
  private readonly values: Int32Array[];
  private key: Int32Array;
  private bestKey: Int32Array;

  constructor(
    private readonly axes: readonly Axis[],
    capacity: number,
  ) {
    this.values = axes.map(() => new Int32Array(capacity));
    this.key = new Int32Array(capacity);
    this.bestKey = new Int32Array(capacity);
  }

  /** The coordinates that vary among the vertices. They hold until the next call. */
  locate(vertices: Int32Array): Span[] {
    return this.axes
      .map((axis, k) => spanOf(axis, vertices, this.values[k].subarray(0, vertices.length)))
      .filter(({ least, greatest }) => least < greatest);
  }

  /** Holds until the next call. Undefined if all the vertices are in one place. */
  best(graph: Graph, spans: Span[], limit: number): Sweep | undefined {
    let best: Sweep | undefined;
    for (const normal of NORMALS[spans.length]) {
      const levels = project(spans, normal, Math.min(2 * graph.size, MAX_PLANES), this.key);
      const next = sweep(graph, this.key, levels, limit);
      if (next.cost >= (best?.cost ?? Infinity)) continue;
      best = next;
      [this.key, this.bestKey] = [this.bestKey, this.key];
    }
    return best;
  }
}

/** A part that lies across the end of a periodic axis is unrolled, so that it comes in one piece. */
function spanOf(axis: Axis, vertices: Int32Array, values: Int32Array): Span {
  const span = collect(axis.values, vertices, values);
  if (axis.period === 0 || 2 * (span.greatest - span.least) < axis.period) return span;
  const { seam, count } = thinnestPlace(values, axis.period);
  const unrolled = seam >= span.greatest ? span : unroll(values, seam, axis.period);
  return { ...unrolled, closed: count > 0 };
}

function collect(all: Int32Array, vertices: Int32Array, values: Int32Array): Span {
  let least = all[vertices[0]];
  let greatest = least;
  for (let k = 0; k < values.length; k++) {
    const value = (values[k] = all[vertices[k]]);
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return { values, least, greatest };
}

/** The last value and the count of the emptiest bin. Bins widen so as not to outnumber the values. */
function thinnestPlace(values: Int32Array, period: number): { seam: number; count: number } {
  const shift = 32 - Math.clz32(period / values.length);
  const bins = new Int32Array(((period - 1) >> shift) + 1);
  for (let k = 0; k < values.length; k++) bins[values[k] >> shift]++;
  const count = bins.reduce((fewest, next) => Math.min(fewest, next));
  return { seam: ((bins.lastIndexOf(count) + 1) << shift) - 1, count };
}

/** Moves the values up to `seam` on by one period. */
function unroll(values: Int32Array, seam: number, period: number): Span {
  let least = seam + period;
  let greatest = seam;
  for (let k = 0; k < values.length; k++) {
    if (values[k] <= seam) values[k] += period;
    least = Math.min(least, values[k]);
    greatest = Math.max(greatest, values[k]);
  }
  return { values, least, greatest };
}

/** Writes each vertex's height along the normal, in at most `planes` levels; returns how many. */
function project(spans: Span[], normal: number[], planes: number, key: Int32Array): number {
  let lowest = 0;
  let range = 0;
  spans.forEach(({ least, greatest }, axis) => {
    if (normal[axis] === 0) return;
    lowest += normal[axis] > 0 ? least : -greatest;
    range += greatest - least;
  });
  const shift = 32 - Math.clz32(range / planes);
  const [a, b = 0, c = 0] = normal;
  const [x, y = x, z = x] = spans.map(({ values }) => values);
  for (let v = 0; v < x.length; v++) {
    key[v] = (Math.imul(a, x[v]) + Math.imul(b, y[v]) + Math.imul(c, z[v]) - lowest) >> shift;
  }
  return (range >> shift) + 1;
}

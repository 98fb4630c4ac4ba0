import { type Axis, type Span, spanOf } from "./coordinates.js";
import { cheaper, sweep, type Sweep } from "./cut.js";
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

/** The best cut of a part by a plane, or undefined if its coordinates give none. */
export function planeSweep(
  graph: Graph,
  vertices: Int32Array,
  axes: readonly Axis[],
  limit: number,
): Sweep | undefined {
  const spans = axes
    .map((axis) => spanOf(axis, vertices))
    .filter(({ extent }) => extent > 0 && extent < Infinity);
  const planes = Math.min(2 * graph.size, MAX_PLANES);
  let best: Sweep | undefined;
  let spare: Int32Array | undefined;
  for (const normal of NORMALS[spans.length]) {
    const key = spare ?? new Int32Array(graph.size);
    project(spans, normal, planes, key);
    const next = sweep(graph, key, planes + 1, limit);
    const winner = best ? cheaper(best, next) : next;
    spare = winner === next ? best?.key : key;
    best = winner;
  }
  return best && best.cost < Infinity ? best : undefined;
}

/** Writes each vertex's height along the normal, scaled to the whole numbers 0 … planes. */
function project(spans: Span[], normal: number[], planes: number, key: Int32Array): void {
  let range = 0;
  let lowest = 0;
  spans.forEach(({ extent }, axis) => {
    range += Math.abs(normal[axis]) * extent;
    lowest += Math.min(normal[axis], 0) * extent;
  });
  const scale = planes / range;
  const [a, b = 0, c = 0] = normal;
  const [x, y = x, z = x] = spans.map(({ offsets }) => offsets);
  for (let v = 0; v < key.length; v++) key[v] = (a * x[v] + b * y[v] + c * z[v] - lowest) * scale;
}

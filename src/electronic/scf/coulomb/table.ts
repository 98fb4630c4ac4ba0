// The kernel between the points of a mesh, with all their periodic images, by Ewald's method.
import { gaussLegendre } from "../../../specialfns/quadrature/gauss-legendre.js";
import { cellOf } from "../../models/positions.js";
import {
  combination,
  completed,
  dot,
  duals,
  scaled,
  volumeOf,
  type Vector,
} from "../../system/frame.js";
import { AXES, type Mesh } from "./mesh.js";
import { REACH, smoothPart } from "./split.js";

/** erf(βs)/s, with s² = r² + softening². */
export interface Kernel {
  readonly softening: number;
  readonly beta: number;
}

/** The real-space sum reaches this share of a period. */
const NEAR = 0.7;
/** The integral over ln t is cut into so many panels of this width, with so many points each. */
const PANELS = { count: 72, width: 0.5, points: 12 };

/**
 * A table holds displacements from 0 to size − 1 along a periodic axis, and from 1 − size to
 * size − 1 along an open one, in row-major order.
 */
export function tableShape({ size, periodic }: Mesh): number[] {
  return size.map((n, axis) => (periodic[axis] ? n : 2 * n - 1));
}

/** The kernel at `offset` + each displacement. If it has images, up to a constant. */
export function kernelTable(mesh: Mesh, kernel: Kernel, offset: Vector = [0, 0, 0]): Float64Array {
  const table = new Float64Array(tableShape(mesh).reduce((a, b) => a * b));
  const { steps, size, periodic } = mesh;
  const cell = completed(steps.map((step, a) => (periodic[a] ? scaled(step, size[a]) : undefined)));
  const dimension = periodic.filter(Boolean).length;
  const balanced = dimension && REACH / (NEAR * volumeOf(cell) ** (1 / dimension));
  const alpha = Math.min(balanced, kernel.beta);
  if (alpha < kernel.beta) addNear(table, mesh, kernel, offset, alpha);
  if (alpha > 0) addWaves(table, mesh, cell, { ...kernel, beta: alpha }, offset);
  return table;
}

/** The part from t = α to β, over every point in its range. */
function addNear(
  table: Float64Array,
  mesh: Mesh,
  kernel: Kernel,
  offset: Vector,
  alpha: number,
): void {
  const { steps, size, periodic } = mesh;
  const radius = REACH / alpha;
  const [xs, ys, zs] = duals(steps).map((dual, axis) => {
    const [centre, reach, n] = [-dot(dual, offset), radius * Math.hypot(...dual), size[axis]];
    const limit = periodic[axis] ? Infinity : n - 1;
    const points = [];
    const last = Math.min(centre + reach, limit);
    for (let j = Math.max(Math.ceil(centre - reach), -limit); j <= last; j++) {
      const index = periodic[axis] ? ((j % n) + n) % n : j + n - 1;
      points.push({ index, at: scaled(steps[axis], j) });
    }
    return points;
  });
  const [, ny, nz] = tableShape(mesh);
  for (const x of xs) {
    for (const y of ys) {
      for (const z of zs) {
        let square = kernel.softening ** 2;
        for (let k = 0; k < 3; k++) square += (offset[k] + x.at[k] + y.at[k] + z.at[k]) ** 2;
        const s = Math.sqrt(square);
        if (s > radius) continue;
        const value = smoothPart(kernel.beta, s) - (alpha > 0 ? smoothPart(alpha, s) : 0);
        table[(x.index * ny + y.index) * nz + z.index] += value;
      }
    }
  }
}

/**
 * The part up to t = β as a Fourier series. With d periodic axes, at the distance ρ from their
 * span, wave G has the weight (2/V√π) ∫ (√π/t)^d exp(−G²/4t² − t²(ρ² + a²)) dt.
 */
function addWaves(
  table: Float64Array,
  mesh: Mesh,
  cell: Vector[],
  kernel: Kernel,
  offset: Vector,
): void {
  const { steps, size, periodic } = mesh;
  const reciprocal = duals(cell);
  const largest = 2 * REACH * kernel.beta;
  const orders = AXES.map((a) =>
    periodic[a] ? Math.floor((largest * Math.hypot(...cell[a])) / (2 * Math.PI)) : 0,
  );
  const waves = orders.map((order) => 2 * order + 1);
  const squares = Float64Array.from({ length: waves[0] * waves[1] * waves[2] }, (_, index) => {
    const g = combination(
      cellOf(index, waves, 1).map((j, a) => j - orders[a]),
      reciprocal,
    );
    return (2 * Math.PI) ** 2 * dot(g, g);
  });
  const { nodes, weights } = integrationRule(
    kernel,
    periodic.filter(Boolean).length,
    volumeOf(cell),
  );

  const shape = tableShape(mesh);
  const layers = shape.map((n, a) => (periodic[a] ? 1 : n));
  const within = shape.map((n, a) => (periodic[a] ? n : 1));
  for (let layer = 0; layer < layers[0] * layers[1] * layers[2]; layer++) {
    const [lx, ly, lz] = cellOf(layer, layers, 1);
    const along = [lx, ly, lz].map((j, a) => (periodic[a] ? 0 : j + 1 - size[a]));
    const origin = combination([...along, 1], [...steps, offset]);
    const at = reciprocal.map((dual) => dot(dual, origin));
    const across = at.reduce((sum, value, a) => sum + (periodic[a] ? 0 : value ** 2), 0);
    const re = squares.map((square) => {
      if (square > largest ** 2) return 0;
      let sum = 0;
      for (let k = 0; k < nodes.length; k++) {
        const exponent = square / (4 * nodes[k]);
        if (exponent > 40) break;
        // At G = 0 the integral diverges by a constant, which is left out.
        const factor = square === 0 ? Math.expm1 : Math.exp;
        sum += weights[k] * factor(-exponent - nodes[k] * across);
      }
      return sum;
    });
    const phases = AXES.map((a) => (wave: number, point: number): number => {
      return 2 * Math.PI * (wave - orders[a]) * (at[a] + point / size[a]);
    });
    const values = sumWaves(re, waves, within, phases);
    for (let x = 0, from = 0; x < within[0]; x++) {
      for (let y = 0; y < within[1]; y++) {
        const row = ((lx + x) * shape[1] + ly + y) * shape[2] + lz;
        for (let z = 0; z < within[2]; z++) table[row + z] += values[from++];
      }
    }
  }
}

/** Values of t², descending, with the weights of all factors that depend on neither G nor ρ. */
function integrationRule(
  { beta, softening }: Kernel,
  dimension: number,
  volume: number,
): { nodes: number[]; weights: number[] } {
  const rule = gaussLegendre(PANELS.points);
  const [nodes, weights]: number[][] = [[], []];
  for (let panel = 0; panel < PANELS.count; panel++) {
    rule.nodes.forEach((node, k) => {
      const t = beta * Math.exp(-PANELS.width * (panel + (node + 1) / 2));
      const integrand =
        (Math.sqrt(Math.PI) / t) ** (dimension - 1) * Math.exp(-((t * softening) ** 2));
      nodes.push(t * t);
      weights.push((PANELS.width * rule.weights[k] * integrand) / volume);
    });
  }
  return { nodes, weights };
}

/** Re Σ c(g) Π_a exp(i phase_a(g_a, j_a)) at each point j, one axis at a time. */
export function sumWaves(
  coefficients: Float64Array,
  waves: readonly number[],
  points: readonly number[],
  phases: readonly ((wave: number, point: number) => number)[],
): Float64Array {
  let [re, im] = [coefficients, new Float64Array(coefficients.length)];
  // Each pass sums over the slowest index, and puts the new one fastest.
  for (const axis of AXES) {
    const [rest, count] = [re.length / waves[axis], points[axis]];
    const [nextRe, nextIm] = [new Float64Array(rest * count), new Float64Array(rest * count)];
    for (let wave = 0; wave < waves[axis]; wave++) {
      const angles = Float64Array.from({ length: count }, (_, point) => phases[axis](wave, point));
      const [cos, sin] = [angles.map(Math.cos), angles.map(Math.sin)];
      for (let other = 0; other < rest; other++) {
        const a = re[wave * rest + other];
        const b = im[wave * rest + other];
        for (let point = 0; point < count; point++) {
          nextRe[other * count + point] += a * cos[point] - b * sin[point];
          nextIm[other * count + point] += a * sin[point] + b * cos[point];
        }
      }
    }
    [re, im] = [nextRe, nextIm];
  }
  return re;
}

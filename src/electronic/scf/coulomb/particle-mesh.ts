// Sites at any positions: the smooth part of the kernel is interpolated from a mesh, and the short
// part is summed over neighbours.
import { scaled } from "../../system/frame.js";
import { forEachNeighbour, type Cloud } from "./cloud.js";
import { Convolution } from "./convolution.js";
import type { Sum } from "./lattice.js";
import { AXES, type Mesh } from "./mesh.js";
import { shortPart } from "./split.js";
import { kernelTable } from "./table.js";

interface Accuracy {
  /** The points of Lagrange's interpolation along each axis; even. */
  readonly order: number;
  /** β times the mesh's spacing. */
  readonly smoothness: number;
  /** β times the neighbours' radius. */
  readonly reach: number;
  readonly pointsPerSite: number;
}

export const FINE: Accuracy = { order: 16, smoothness: 0.18, reach: 4.6, pointsPerSite: 8 };
export const ROUGH: Accuracy = { order: 4, smoothness: 0.5, reach: 2.5, pointsPerSite: 2 };

/** Up to so many pairs of neighbours are kept, at 16 bytes each. More are found anew each time. */
const MOST_PAIRS = 2 ** 24;

/** Σ_j q_j/√(r_ij² + softening²), in N log N. The softening is above zero. */
export function particleMeshSum(cloud: Cloud, softening: number, accuracy: Accuracy): Sum {
  const { mesh, spacing } = meshFor(cloud, accuracy);
  const beta = accuracy.smoothness / spacing;
  const convolution = new Convolution(mesh);
  const spectrum = convolution.ofTable(kernelTable(mesh, { softening, beta }));
  const addNeighbours = neighbourSum(cloud, softening, beta, accuracy.reach / beta);
  return (charges) => {
    const field = new Float64Array(mesh.size.reduce((a, b) => a * b));
    forEachLine(cloud, mesh, accuracy, (site, row, weight, { points, weights }) => {
      const share = weight * charges[site];
      for (let k = 0; k < points.length; k++) field[row + points[k]] += share * weights[k];
    });
    const smooth = convolution.sum([spectrum], [convolution.ofField(field)]);
    const potential = new Float64Array(cloud.sites);
    forEachLine(cloud, mesh, accuracy, (site, row, weight, { points, weights }) => {
      let sum = 0;
      for (let k = 0; k < points.length; k++) sum += smooth[row + points[k]] * weights[k];
      potential[site] += weight * sum;
    });
    addNeighbours(potential, charges);
    return potential;
  };
}

/** The finest mesh that has no more points than the sites warrant. */
function meshFor(
  cloud: Cloud,
  { order, pointsPerSite }: Accuracy,
): { mesh: Mesh; spacing: number } {
  const { frame, span, periodic, sites } = cloud;
  const lengths = AXES.map((a) => span[a] * Math.hypot(...frame[a]));
  const sizeAt = (spacing: number): number[] =>
    lengths.map((length, a) => {
      const steps = Math.ceil(length / spacing);
      // A periodic axis of 2ⁿ points needs no padding.
      return periodic[a] ? 2 ** Math.ceil(Math.log2(steps)) : steps && steps + order;
    });
  const points = (spacing: number): number => sizeAt(spacing).reduce((a, n) => a * (n || 1), 1);
  let spacing = Math.max(...lengths);
  const least = (2 * order) ** lengths.filter(Boolean).length;
  const allowed = Math.max(pointsPerSite * sites, least);
  while (points(spacing / 1.05) <= allowed) spacing /= 1.05;
  const size = sizeAt(spacing).map((n) => n || 1);
  const steps = frame.map((vector, a) => scaled(vector, periodic[a] ? 1 / size[a] : spacing));
  return { mesh: { steps, size, periodic }, spacing };
}

/** A site's points along one axis, as offsets in the mesh, and their weights. */
interface Stencil {
  readonly points: Int32Array;
  readonly weights: Float64Array;
}

/** Visits each line of each site's interpolation stencil, with the line's own weight. */
function forEachLine(
  { sites, coordinates, frame }: Cloud,
  { size, steps, periodic }: Mesh,
  { order }: Accuracy,
  visit: (site: number, row: number, weight: number, line: Stencil) => void,
): void {
  const strides = [size[1] * size[2], size[2], 1];
  const perUnit = AXES.map((a) => Math.hypot(...frame[a]) / Math.hypot(...steps[a]));
  const stencils = size.map((n) => {
    const length = n > 1 ? order : 1;
    return { points: new Int32Array(length), weights: new Float64Array(length).fill(1) };
  });
  // Π_(m≠k) (k − m)
  const denominators = Float64Array.from({ length: order }, (_, k) => {
    let product = 1;
    for (let m = 0; m < order; m++) if (m !== k) product *= k - m;
    return product;
  });
  const [x, y, z] = stencils.toSorted((a, b) => a.points.length - b.points.length);
  for (let site = 0; site < sites; site++) {
    for (const a of AXES) {
      if (size[a] === 1) continue;
      const { points, weights } = stencils[a];
      const at = coordinates[3 * site + a] * perUnit[a] + (periodic[a] ? 0 : order / 2 - 1);
      const first = Math.floor(at) - (order / 2 - 1);
      for (let k = 0, left = 1; k < order; left *= at - first - k++) {
        points[k] = ((first + k + order * size[a]) % size[a]) * strides[a];
        weights[k] = left / denominators[k];
      }
      for (let k = order - 1, right = 1; k >= 0; right *= at - first - k--) weights[k] *= right;
    }
    for (let i = 0; i < x.points.length; i++) {
      for (let j = 0; j < y.points.length; j++) {
        visit(site, x.points[i] + y.points[j], x.weights[i] * y.weights[j], z);
      }
    }
  }
}

function neighbourSum(
  cloud: Cloud,
  softening: number,
  beta: number,
  radius: number,
): (potential: Float64Array, charges: Float64Array) => void {
  const strength = shortPart(beta, softening, radius);
  let count = 0;
  forEachNeighbour(cloud, radius, () => count++);
  if (count > MOST_PAIRS) {
    return (potential, charges) =>
      forEachNeighbour(cloud, radius, (i, j, square) => {
        const value = strength(square);
        potential[i] += value * charges[j];
        if (i !== j) potential[j] += value * charges[i];
      });
  }
  const [from, to, values] = [
    new Int32Array(count),
    new Int32Array(count),
    new Float64Array(count),
  ];
  let next = 0;
  forEachNeighbour(cloud, radius, (i, j, square) => {
    from[next] = i;
    to[next] = j;
    values[next++] = strength(square) / (i === j ? 2 : 1);
  });
  return (potential, charges) => {
    for (let pair = 0; pair < count; pair++) {
      potential[from[pair]] += values[pair] * charges[to[pair]];
      potential[to[pair]] += values[pair] * charges[from[pair]];
    }
  };
}

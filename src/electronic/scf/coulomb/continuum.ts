import { Convolution } from "./convolution.js";
import type { Sum } from "./lattice.js";
import { AXES, type Mesh } from "./mesh.js";
import { REACH } from "./split.js";
import { kernelTable, sumWaves, tableShape } from "./table.js";

/** β times the widest spacing. The grid then resolves erf(βr)/r to exp(−π²/4β²h²) = 1e-12. */
const SMOOTHNESS = 0.3;

/**
 * The potential ∫ n(r′)/|r − r′| of the smooth density that a rectangular grid samples, with
 * spectral accuracy. The smooth part of 1/r is sampled. The short part acts by its transform
 * 4π(1 − exp(−k²/4β²))/k², in a box so wide that it does not reach round an open axis.
 */
export function continuumSum(mesh: Mesh): Sum {
  const { size, periodic } = mesh;
  const spacings = mesh.steps.map((step) => Math.hypot(...step));
  const beta = SMOOTHNESS / Math.max(...spacings);
  const box = size.map((n, a) =>
    periodic[a] ? n : n + Math.max(n, Math.ceil(REACH / (beta * spacings[a]))),
  );
  const [xs, ys, zs] = box.map((length, a) =>
    Array.from(
      { length },
      (_, j) => ((2 * Math.PI * Math.min(j, length - j)) / (length * spacings[a])) ** 2,
    ),
  );
  const volume = box.reduce((product, n, a) => product * n * spacings[a], 1);
  const transform = new Float64Array(box[0] * box[1] * box[2]);
  let next = 0;
  for (const x of xs) {
    for (const y of ys) {
      for (const z of zs) {
        const u = (x + y + z) / (4 * beta ** 2);
        transform[next++] = (Math.PI / (volume * beta ** 2)) * (u > 0 ? -Math.expm1(-u) / u : 1);
      }
    }
  }
  const phases = AXES.map((a) => (wave: number, point: number): number => {
    return (2 * Math.PI * wave * (periodic[a] ? point : point + 1 - size[a])) / box[a];
  });
  const short = sumWaves(transform, box, tableShape(mesh), phases);
  const table = kernelTable(mesh, { softening: 0, beta }).map((value, i) => value + short[i]);

  const convolution = new Convolution(mesh);
  const spectrum = convolution.ofTable(table);
  return (charges) => convolution.sum([spectrum], [convolution.ofField(charges)]);
}

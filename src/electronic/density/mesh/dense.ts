/** The density of small cells, which are diagonalised many k to a task. */
import { addTo, joined } from "../../../linalg/complex.js";
import type { PeriodicCell } from "../../../linalg/dense/bloch-solver.js";
import { CompensatedSum } from "../../../linalg/sum.js";
import { requireToKeep } from "../../../support/platform/memory.js";
import { couplingsOf, sumOverMesh } from "../../bands/mesh.js";
import type { Context } from "../../run/context.js";
import type { Engine } from "../../run/engine.js";
import { Resolution } from "../../spectrum/resolution.js";
import type { Couplings } from "../../system/crystal.js";
import { steepest } from "../dense/filling.js";
import { reportAccuracy } from "../sparse.js";
import { fillWeighted } from "./filling.js";
import type { MeshProblem, MeshSolution } from "./problem.js";

/** Up to so many shares of states on sites are kept until μ is known. Past that, each k is diagonalised again. */
const MOST_SHARES = 2 ** 25;
const FEW_POINTS = 1000;
const ROUNDING = 16 * Number.EPSILON;

/** The energies are totals over the mesh. Undefined if rounding could reach the tolerance, and another method may do better. */
export async function diagonalizeMesh(
  context: Context,
  problem: MeshProblem,
): Promise<MeshSolution | undefined> {
  const { mesh, cells, places, kT, spin } = problem;
  const [{ size }, points] = [cells[0], mesh.weights.length];
  const states = cells.length * points * size;
  const keepsShares = !places && states * size <= MOST_SHARES;
  const keeps = requireToKeep(
    8 * (states * (keepsShares ? size + 2 : 2) + 3 * cells.length * mesh.cells * size),
    `the levels of ${size} orbitals at ${mesh.cells} k-points`,
  );
  const levels = new Float64Array(states);
  const kept: { first: number; shares: Float64Array }[][] = cells.map(() => []);
  let amplification = 1;
  let engine: Engine | undefined;
  for (const [c, cell] of cells.entries()) {
    const sum = { of: keepsShares ? "shares" : "nothing" } as const;
    engine = await sumOverMesh(
      context,
      { mesh, cell },
      { stage: "k-points", keeps },
      () => sum,
      (result, point) => {
        const first = (c * points + point) * size;
        levels.set(result.levels, first);
        kept[c].push({ first, shares: result.sums });
        amplification = Math.max(amplification, result.amplification);
      },
    );
  }

  const warnings: string[] = [];
  const scale = scaleOf(cells[0]);
  const { occupations, reach, entropy, ...filled } = fillWeighted(
    { ...problem, onWarning: (said) => warnings.push(said) },
    levels,
    joined(cells.map(() => mesh.weights)),
    new Resolution(scale, amplification),
  );
  // Rounding mixes only the states of one k.
  const energy = new CompensatedSum();
  let slope = 0;
  for (let first = 0, point = 0; first < states; point = (point + 1) % points) {
    const weight = spin * mesh.weights[point];
    slope += weight * steepest(levels, occupations, kT, first, first + size);
    let own = 0;
    for (const end = first + size, share = weight / mesh.cells; first < end; first++) {
      own += occupations[first] * levels[first];
      occupations[first] *= share;
    }
    energy.add(weight * own);
  }
  const errorBound = ROUNDING * amplification ** 3 * (2 * spin + (reach * slope) / mesh.cells);
  // Other methods are slow on many points, and gain much only beside a barrier or a nearly singular overlap.
  const mayGain = points <= FEW_POINTS || amplification >= 4 || reach > 100 * scale;
  if (!(errorBound <= problem.tol) && mayGain) return undefined;
  reportAccuracy(problem, errorBound);
  warnings.forEach((said) => problem.onWarning(said));

  const powers = [problem.densityMatrix ? [0] : [], problem.energyDensityMatrix ? [1] : []].flat();
  const density = new Float64Array(cells.length * size);
  const matrices: Couplings[][] = [[], []];
  for (const [c, cell] of cells.entries()) {
    const own = density.subarray(c * size, (c + 1) * size);
    if (keepsShares) {
      for (const { first, shares } of kept[c])
        addTo({ re: own }, { re: weightedShares(shares, occupations.subarray(first), size) });
      continue;
    }
    const terms = powers.map(() => new Float64Array(2 * ((places?.length ?? 0) / 5)));
    const weights = occupations.subarray(c * points * size, (c + 1) * points * size);
    // The first pass has said what there is to say of the matrices.
    const quiet = { ...context, controls: { ...context.controls, onWarning: () => undefined } };
    await sumOverMesh(
      quiet,
      { mesh, cell },
      { stage: "density", keeps, places },
      (first, end) => ({ of: "density", weights: weights.slice(first * size, end * size), powers }),
      (result) => {
        addTo({ re: own }, { re: result.sums });
        terms.forEach((values, m) => addTo({ re: values }, { re: result.terms[m] }));
      },
    );
    if (places) powers.forEach((power, m) => matrices[power].push({ places, values: terms[m] }));
  }
  return {
    ...filled,
    density,
    energy: energy.value,
    entropy: spin * entropy,
    errorBound,
    ...(problem.densityMatrix && { p: matrices[0] }),
    ...(problem.energyDensityMatrix && { w: matrices[1] }),
    engine: engine as Engine,
    method: "dense",
  };
}

function weightedShares(shares: Float64Array, weights: Float64Array, size: number): Float64Array {
  const sum = new Float64Array(size);
  for (let n = 0, e = 0; e < shares.length; n++)
    for (let i = 0, weight = weights[n]; i < size; i++) sum[i] += weight * shares[e++];
  return sum;
}

/** `levelScale` of the endless crystal, with the diagonal of S taken for 1. */
function scaleOf(cell: PeriodicCell): number {
  const { values } = cell.h;
  const least = (): number =>
    values.reduce((low, x) => Math.min(low, Math.abs(x) || low), Infinity);
  return couplingsOf(cell).reduce((a, b) => Math.max(a, b)) || (least() < Infinity ? least() : 1);
}

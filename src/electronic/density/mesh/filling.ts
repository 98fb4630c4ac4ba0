/** The filling of the millions of levels that a mesh may have. */
import { CompensatedSum } from "../../../linalg/sum.js";
import type { Resolution } from "../../spectrum/resolution.js";
import { chemicalPotential } from "../chemical-potential.js";
import { fillFromBelow, thermalEdges } from "../dense/filling.js";
import { filledStates } from "../edges.js";
import type { DensityProblem, Edges } from "../problem.js";

interface WeightedFilling {
  readonly mu: number;
  readonly edges: Edges;
  /** Of the levels as they were given. */
  readonly occupations: Float64Array;
  /** Of one spin. */
  readonly entropy: number;
  /** The largest |ε|. */
  readonly reach: number;
}

/** Each k has a run of the levels, which counts as many times as its weight. */
export function fillWeighted(
  problem: DensityProblem,
  levels: Float64Array,
  weights: Float64Array,
  resolution: Resolution,
): WeightedFilling {
  const { filling, kT, spin } = problem;
  const size = levels.length / weights.length;
  const all = new Float64Array(size * weights.reduce((sum, weight) => sum + weight));
  for (let point = 0, at = 0; point < weights.length; point++)
    for (let copy = 0; copy < weights[point]; copy++)
      for (let n = point * size; n < (point + 1) * size; n++) all[at++] = levels[n];
  let reach = 0;
  for (let n = 0; n < levels.length; n += size)
    reach = Math.max(reach, -levels[n], levels[n + size - 1]);
  const occupations = new Float64Array(levels.length);
  const entropy = new CompensatedSum();
  if (kT === 0) {
    const {
      mu,
      edges,
      occupations: sorted,
      entropies,
    } = fillFromBelow(problem, all.sort(), resolution);
    const [first, last] = [sorted.lastIndexOf(1) + 1, sorted.findLastIndex((f) => f > 0) + 1];
    const [partly, empty] = [all[first] ?? Infinity, all[last] ?? Infinity];
    for (let n = 0; n < levels.length; n++)
      occupations[n] = levels[n] < partly ? 1 : levels[n] < empty ? sorted[first] : 0;
    return { mu, edges, occupations, entropy: (last - first) * (entropies[first] ?? 0), reach };
  }
  const mu =
    "mu" in filling ? filling.mu : balancingMu(all, filledStates(filling.electrons, spin), kT);
  for (let point = 0, n = 0; point < weights.length; point++) {
    let own = 0;
    for (const end = n + size; n < end; n++) {
      const distance = Math.abs(levels[n] - mu) / kT;
      const tail = Math.exp(-distance);
      occupations[n] = (levels[n] > mu ? tail : 1) / (1 + tail);
      if (tail > 0)
        own += (tail < 1e-16 ? tail : Math.log1p(tail)) + (distance * tail) / (1 + tail);
    }
    entropy.add(weights[point] * own);
  }
  return {
    mu,
    edges: thermalEdges(problem, all, mu, resolution),
    occupations,
    entropy: entropy.value,
    reach,
  };
}

function balancingMu(levels: Float64Array, filled: number, kT: number): number {
  partition(levels, Math.round(filled));
  return chemicalPotential(levels, filled, kT);
}

/** Moves the `count` lowest values to the front, by Hoare's selection. */
function partition(values: Float64Array, count: number): void {
  for (let [low, high] = [0, values.length - 1]; low < count && count <= high;) {
    // The golden section keeps out of step with the mesh's periods.
    const pivot = values[low + Math.floor(0.618034 * (high - low))];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const value = values[i];
      values[i++] = values[j];
      values[j--] = value;
    }
    if (count <= j) high = j;
    else low = i;
  }
}

import type { Interval } from "../../../linalg/rational/partial-fractions.js";
import type { Resolution } from "../../spectrum/resolution.js";
import { middleOf } from "../../spectrum/staircase.js";
import { chemicalPotential } from "../chemical-potential.js";
import { edgesOf, filledStates, NO_EDGES, noteSharing, PARTLY_FILLED } from "../edges.js";
import { fermi, levelEntropy, mixingEntropy } from "../occupation.js";
import type { DensityProblem, Edges } from "../problem.js";

/** How ascending levels are filled. */
export interface Filled {
  readonly mu: number;
  readonly occupations: Float64Array;
  readonly entropies: Float64Array;
  readonly edges: Edges;
}

export function fillThermally(
  problem: DensityProblem,
  levels: Float64Array,
  resolution: Resolution,
): Filled {
  const { filling, kT, spin } = problem;
  const mu =
    "mu" in filling
      ? filling.mu
      : chemicalPotential(levels, filledStates(filling.electrons, spin), kT);
  return {
    mu,
    occupations: levels.map((level) => fermi((level - mu) / kT)),
    entropies: levels.map((level) => levelEntropy((level - mu) / kT)),
    edges: thermalEdges(problem, levels, mu, resolution),
  };
}

/** Of levels in any order. */
export function thermalEdges(
  { filling, kT, spin }: DensityProblem,
  levels: Float64Array,
  mu: number,
  resolution: Resolution,
): Edges {
  let [below, highest, lowest] = [0, -Infinity, Infinity];
  for (let k = 0; k < levels.length; k++) {
    if (levels[k] < mu) {
      below++;
      highest = Math.max(highest, levels[k]);
    } else lowest = Math.min(lowest, levels[k]);
  }
  if (below === 0 || below === levels.length) return NO_EDGES;
  const [last, next] = [highest, lowest].map((level) => ({ lower: level, upper: level }));
  const isWhole = "mu" in filling || filledStates(filling.electrons, spin) === below;
  const isGap = isWhole && Math.min(mu - last.upper, next.lower - mu) >= PARTLY_FILLED * kT;
  return isGap ? edgesOf(resolution, last, next) : NO_EDGES;
}

/** The limit kT → 0. */
export function fillFromBelow(
  problem: DensityProblem,
  levels: Float64Array,
  resolution: Resolution,
): Filled {
  const { filling, spin } = problem;
  const below = (energy: number): number => levels.findLastIndex((level) => level < energy) + 1;
  const isJoined = (k: number): boolean =>
    k > 0 && k < levels.length && levels[k] - levels[k - 1] < resolution.equalWithin(levels[k]);

  // The levels from `first` up to `last` are partly filled.
  const filled = "mu" in filling ? undefined : filledStates(filling.electrons, spin);
  const near = (sign: number, mu: number): number => below(mu + sign * resolution.equalWithin(mu));
  let [first, last] =
    "mu" in filling
      ? [near(-1, filling.mu), near(1, filling.mu)]
      : [Math.floor(filled as number), Math.ceil(filled as number)];
  while (isJoined(first)) first--;
  while (isJoined(last)) last++;
  const share = filled === undefined ? 0.5 : (filled - first) / (last - first);

  const span = (from: number, to = from): Interval | undefined =>
    from >= 0 && to < levels.length ? { lower: levels[from], upper: levels[to] } : undefined;
  const shared = last > first ? span(first, last - 1) : undefined;
  if (shared) noteSharing(problem, resolution, shared, last - first, share);
  const edges = edgesOf(resolution, shared ?? span(first - 1), shared ?? span(last));
  const occupations = levels.map((_, k) => (k < first ? 1 : k < last ? share : 0));
  const sides = { lower: levels[first - 1], upper: levels[last] };
  const mu = shared
    ? middleOf(shared)
    : first === 0
      ? sides.upper - 2 * resolution.equalWithin(sides.upper)
      : first === levels.length
        ? sides.lower + 2 * resolution.equalWithin(sides.lower)
        : middleOf(sides);
  return {
    mu: "mu" in filling ? filling.mu : mu,
    occupations,
    entropies: occupations.map(mixingEntropy),
    edges,
  };
}

/** The largest |Δf/Δε| of two levels, by which a change of H shows in P. */
export function steepest(
  levels: Float64Array,
  occupations: Float64Array,
  kT: number,
  first = 0,
  end = levels.length,
): number {
  let most = 0;
  for (let k = first; k < end; k++) {
    const f = occupations[k];
    const fall = k > first ? occupations[k - 1] - f : 0;
    const slope = fall > 0 ? fall / (levels[k] - levels[k - 1]) : 0;
    most = Math.max(most, slope, kT && (f * (1 - f)) / kT);
  }
  return most;
}

import { joined } from "../../../linalg/complex.js";
import type { SpectrumResult } from "../../../linalg/dense/spectrum.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { accurateSum } from "../../../linalg/sum.js";
import { enginesOf, type Channels } from "../../run/channels.js";
import { runOne } from "../../run/in-order.js";
import { levelScale, Resolution } from "../../spectrum/resolution.js";
import type { DensityProblem, DensitySolution, DensityMethodOf } from "../problem.js";
import { fillFromBelow, fillThermally } from "./filling.js";
import { populations, weightedProjector } from "./projector.js";

/** It takes a minute or two at this size. */
const MOST_SITES = 2560;

export const denseMethod: DensityMethodOf = {
  settings: [],
  refuses: ({
    hamiltonian: {
      matrix: { size },
    },
  }) =>
    size <= MOST_SITES
      ? undefined
      : `takes at most ${MOST_SITES} sites, got ${size}: its time grows as the cube of the size; use the method "poles"`,
  async solve({ engines }, problem) {
    const pencils = problem.channels.map(({ hamiltonian, weight }) => ({
      ...engines.inverting(hamiltonian),
      weight,
    }));
    const engine = { ...pencils[0], pencils };
    return { ...(await denseDensity({ ...problem, ...engine })), errorBound: null, engine };
  },
};

/** The density by full diagonalisation. Its `errorBound` is an estimate of rounding. */
export async function denseDensity(
  problem: DensityProblem & Channels,
): Promise<DensitySolution & { errorBound: number }> {
  const { hamiltonian, channels, analysis, kT, spin, tol: tolerance, signal } = problem;
  const task = { kind: "spectrum", isOrthogonal: !hamiltonian.overlap, tolerance } as const;
  const spectra: SpectrumResult[] = [];
  for (const engine of enginesOf(problem))
    spectra.push(await runOne({ ...problem, ...engine }, "levels", task));
  const worst = (name: "amplification" | "rounding"): number =>
    Math.max(...spectra.map((each) => each[name]));
  const levels = spectra
    .flatMap((each, k): number[] =>
      Array(channels[k].weight)
        .fill([...each.levels])
        .flat(),
    )
    .sort((a, b) => a - b);
  const resolution = new Resolution(levelScale(hamiltonian), worst("amplification"));
  const { mu, occupations, entropies, edges } =
    kT > 0 ? fillThermally(problem, levels) : fillFromBelow(problem, levels, resolution);
  const energy = spin * accurateSum(levels.map((level, k) => level * occupations[k]));
  const entropy = spin * accurateSum(entropies);

  // Equal levels are filled alike.
  const electronsAt = new Map(levels.map((level, k) => [level, spin * occupations[k]]));
  const project = (factorOf: (level: number) => number): Promise<SparseMatrix[]> =>
    Promise.all(
      spectra.map((each) => {
        const weights = each.levels.map(
          (level) => factorOf(level) * (electronsAt.get(level) as number),
        );
        return weightedProjector(analysis, each.amplitudes, weights, signal);
      }),
    );
  const p = await project(() => 1);
  const largest = joined(p.map(({ re }) => re)).reduce(
    (most, value) => Math.max(most, Math.abs(value)),
    0,
  );
  const reach = Math.max(-levels[0], levels[levels.length - 1]);
  const mixing = worst("rounding") * (1 + reach * steepest(levels, occupations, kT));
  return {
    density: joined(p.map((each, k) => populations(each, channels[k].hamiltonian.overlap))),
    mu,
    edges,
    energy,
    freeEnergy: energy - kT * entropy,
    entropy,
    poles: null,
    errorBound: spin * worst("amplification") * mixing + 16 * Number.EPSILON * largest,
    residual: null,
    ...(problem.densityMatrix && { p }),
    ...(problem.energyDensityMatrix && { w: await project((level) => level) }),
  };
}

/** The largest |Δf/Δε| of two levels, by which a change of H shows in P. */
function steepest(levels: number[], occupations: number[], kT: number): number {
  return occupations.reduce((most, f, k) => {
    const fall = k > 0 ? occupations[k - 1] - f : 0;
    const slope = fall > 0 ? fall / (levels[k] - levels[k - 1]) : 0;
    return Math.max(most, slope, kT && (f * (1 - f)) / kT);
  }, 0);
}

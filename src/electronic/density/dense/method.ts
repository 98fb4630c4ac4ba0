import { joined } from "../../../linalg/complex.js";
import type { SpectrumResult } from "../../../linalg/dense/spectrum.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { populationsOf } from "../../../linalg/sparse/product.js";
import { accurateSum, largestMagnitude } from "../../../linalg/sum.js";
import { THREAD_BYTES } from "../../../linalg/tasks/cost.js";
import { enginesOf, type Channels } from "../../run/channels.js";
import { runOne } from "../../run/in-order.js";
import { diagonalizationCost, type Costed } from "../../run/method.js";
import { levelScale, Resolution } from "../../spectrum/resolution.js";
import type { DensityProblem, DensitySolution, DensityMethodOf } from "../problem.js";
import { fillFromBelow, fillThermally, steepest } from "./filling.js";
import { weightedProjector } from "./projector.js";

/** Levels this many kT above the last that is filled at zero temperature hold under 1e-20 electrons. */
const EMPTY = 60;
/** At zero temperature, levels count as equal within far less than this share of their scale. */
const APART = 1e-6;

export const denseMethod: DensityMethodOf & Costed<DensityProblem> = {
  settings: [],
  cost(_, { hamiltonian, channels: { length } }) {
    const { seconds, bytes } = diagonalizationCost(hamiltonian);
    return { seconds: length * seconds, bytes: THREAD_BYTES + length * bytes };
  },
  async solve({ engines }, problem) {
    const pencils = problem.channels.map(({ hamiltonian, weight }) => ({
      ...engines.inverting(hamiltonian),
      weight,
    }));
    const engine = { ...pencils[0], pencils };
    const solution = await denseDensity({ ...problem, ...engine });
    return { ...solution, engine, method: "dense" };
  },
};

/** The density by full diagonalisation. Its `errorBound` is an estimate of rounding. */
export async function denseDensity(
  problem: DensityProblem & Channels,
  wantsAll = false,
): Promise<DensitySolution & { errorBound: number }> {
  const { hamiltonian, channels, filling, kT, spin, tol: tolerance, signal } = problem;
  const last =
    "mu" in filling ? { energy: filling.mu } : { count: Math.ceil(filling.electrons / spin) };
  const upTo = { ...last, margin: EMPTY * kT + APART * levelScale(hamiltonian) };
  const task = {
    kind: "spectrum",
    isOrthogonal: !hamiltonian.overlap,
    tolerance,
    upTo: wantsAll ? undefined : upTo,
  } as const;
  const spectra: SpectrumResult[] = [];
  for (const engine of enginesOf(problem))
    spectra.push(await runOne({ ...problem, ...engine }, "levels", task));
  const worst = (name: "amplification" | "rounding"): number =>
    spectra.reduce((most, each) => Math.max(most, each[name]), 0);
  const levels = joined(
    spectra.flatMap((each, k) => Array(channels[k].weight).fill(each.levels)),
  ).sort();
  const resolution = new Resolution(levelScale(hamiltonian), worst("amplification"));
  const { mu, occupations, entropies, edges } =
    kT > 0
      ? fillThermally(problem, levels, resolution)
      : fillFromBelow(problem, levels, resolution);
  const energy = spin * accurateSum(levels.map((level, k) => level * occupations[k]));
  const entropy = spin * accurateSum(entropies);

  // Equal levels are filled alike.
  const electronsAt = new Map(Array.from(levels, (level, k) => [level, spin * occupations[k]]));
  const firstLacking = ({ levels, vectors }: SpectrumResult): number =>
    levels[vectors.re.length / levels.length];
  if (spectra.some((each) => (electronsAt.get(firstLacking(each)) ?? 0) > 1e-20))
    return denseDensity(problem, true);
  const project = async (factorOf: (level: number) => number): Promise<SparseMatrix[]> => {
    const matrices: SparseMatrix[] = [];
    // In turn, since each takes a heap.
    for (const each of spectra) {
      const weights = each.levels.map(
        (level) => factorOf(level) * (electronsAt.get(level) as number),
      );
      matrices.push(await weightedProjector(problem, each.vectors, weights, signal));
    }
    return matrices;
  };
  const p = await project(() => 1);
  const largest = largestMagnitude(joined(p.map(({ re }) => re)));
  const reach = Math.max(-levels[0], levels[levels.length - 1]);
  const mixing = worst("rounding") * (1 + reach * steepest(levels, occupations, kT));
  return {
    density: joined(
      p.map((each, k) => populationsOf(each, hamiltonian.overlap && problem.pencils[k].pencil.s)),
    ),
    mu,
    edges,
    energy,
    entropy,
    errorBound: spin * worst("amplification") * mixing + 16 * Number.EPSILON * largest,
    ...(problem.densityMatrix && { p }),
    ...(problem.energyDensityMatrix && { w: await project((level) => level) }),
  };
}

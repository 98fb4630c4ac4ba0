/** The density from a projector at one gap, and from the levels up to another where that is not enough. */
import { joined, mapParts, type Values } from "../../../linalg/complex.js";
import { algebraOn } from "../../../linalg/dense/algebra.js";
import type { Eigenpairs } from "../../../linalg/dense/eigen.js";
import type { Backend } from "../../../linalg/kernels/kernels.js";
import { addStates, levelsBetween } from "../../../linalg/purify/between.js";
import type { Projector, Purification } from "../../../linalg/purify/purification.js";
import type { Gap } from "../../../linalg/purify/scout.js";
import { copyPattern, type SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { populationsOf } from "../../../linalg/sparse/product.js";
import { accurateSum } from "../../../linalg/sum.js";
import { levelScale, Resolution } from "../../spectrum/resolution.js";
import { fillFromBelow, fillThermally, steepest, type Filled } from "../dense/filling.js";
import { filledStates } from "../edges.js";
import type { DensityProblem, DensitySolution, Edges } from "../problem.js";
import { MOST_LEVELS, noGap, tooWarm, type GapFinder } from "./gaps.js";

/** The share of the tolerance that is left to electrons and holes in the bands. */
export const THERMAL_SHARE = 0.25;

/** A projector, and what it holds of each block. */
interface Side extends Projector {
  readonly gap: Gap;
  readonly values: Values[];
  readonly counts: number[];
  readonly count: number;
}

export async function fillByProjectors(
  purification: Purification,
  finder: GapFinder,
  first: Gap,
  problem: DensityProblem,
  backend: Backend,
): Promise<DensitySolution & { errorBound: number }> {
  const { filling, kT, spin, tol } = problem;
  const {
    blocks: { pattern, pencils },
    scales: { offset, unit },
    algebra,
  } = purification;
  const energyOf = (x: number): number => offset + unit * x;
  const rowSums = (a: Values, b?: Values): Float64Array => populationsOf({ ...pattern, ...a }, b);
  const sideAt = async (gap: Gap): Promise<Side> => {
    const projector = await purification.projector(finder.spectrumAbout(gap), gap);
    const values = purification.onPattern(projector.p);
    const counts = values.map((p, k) => Math.round(accurateSum(rowSums(p, pencils[k].s))));
    return { ...projector, gap, values, counts, count: accurateSum(counts) };
  };

  let lower = await sideAt(first);
  let upper = lower;
  let found: Eigenpairs[] = [];
  let state: Filled & { levels: Float64Array; thermal: number };
  const resolution = new Resolution(levelScale(problem.hamiltonian), purification.amplification);
  const filled = "mu" in filling ? undefined : filledStates(filling.electrons, spin);
  for (;;) {
    // The ends of the gaps stand in for the bands.
    const [floor, ceiling] = [lower.gap.lower, upper.gap.upper].map(energyOf);
    const levels = Float64Array.from([
      floor,
      ...joined(found.map(({ values }) => values)).sort(),
      ceiling,
    ]);
    let side =
      "mu" in filling
        ? Number(filling.mu >= ceiling) - Number(filling.mu <= floor)
        : Number(Number(filled) > upper.count) - Number(Number(filled) < lower.count);
    const failure = side === 0 ? tooWarm : noGap;
    if (side === 0) {
      const own = filled === undefined ? filling : { electrons: spin * (filled - lower.count + 1) };
      const few = (kT > 0 ? fillThermally : fillFromBelow)(
        { ...problem, filling: own },
        levels,
        resolution,
      );
      const [holes, electrons] = [1 - few.occupations[0], few.occupations[levels.length - 1]];
      // A count of electrons moves μ, until the carriers of a whole band balance those of a few levels.
      const carriers = filled === undefined ? 1 : pattern.size ** (lower === upper ? 0.5 : 1);
      const thermal = spin * purification.amplification * carriers * Math.max(holes, electrons);
      state = { ...few, levels, thermal };
      if (thermal <= THERMAL_SHARE * tol) break;
      side = holes > electrons ? -1 : 1;
    }
    const gap = (side < 0 ? lower : upper).gap === first && (await finder.beside(first, side));
    if (!gap) throw failure();
    const next = await sideAt(gap);
    if (lower !== upper) algebra.free((side < 0 ? lower : upper).p);
    [lower, upper] = side < 0 ? [next, upper] : [lower, next];
    if (upper.count - lower.count > 2 * MOST_LEVELS) throw noGap();
    const counts = upper.counts.map((count, k) => count - lower.counts[k]);
    found = await levelsBetween(purification, [lower.p, upper.p], counts, algebraOn(backend));
  }

  const { levels, occupations, entropies, mu, thermal } = state;
  const shareOf = new Map(Array.from(levels, (level, k) => [level, occupations[k]]));
  const withLevels = (values: Values[], factorOf: (level: number) => number): Values[] =>
    values.map((a, k) => {
      const weights = found[k]?.values.map((level) => factorOf(level) * Number(shareOf.get(level)));
      if (weights) addStates(pattern, a, found[k].vectors, weights);
      return mapParts(a, (part) => {
        for (let e = 0; e < part.length; e++) part[e] *= spin;
        return part;
      });
    });
  const p = withLevels(lower.values, () => 1);
  if (upper !== lower) algebra.free(upper.p);
  const w =
    problem.energyDensityMatrix &&
    withLevels(await purification.energyWeighted(lower.p), (level) => level);
  algebra.free(lower.p);

  const error = lower === upper ? lower.error : 2 * (lower.error + upper.error);
  // The levels' errors are of second order in their states'.
  const blur = resolution.blur(mu) + unit * error ** 2;
  const mixing = lower === upper ? 0 : blur * steepest(levels, occupations, kT);
  const energy = accurateSum(joined(p.map((each, k) => rowSums(each, pencils[k].h))));
  const entropy = spin * accurateSum(entropies.slice(1, -1));
  const matricesOf = (values: Values[]): SparseMatrix[] =>
    values.map((each) => ({ ...copyPattern(pattern), ...each }));
  return {
    density: joined(p.map((each, k) => rowSums(each, pencils[k].s))),
    mu,
    edges: widened(state.edges, levels, [lower.gap.occupied, upper.gap.empty].map(energyOf), blur),
    energy,
    entropy,
    errorBound: spin * (error + mixing) + thermal,
    ...(problem.densityMatrix && { p: matricesOf(p) }),
    ...(w && { w: matricesOf(w) }),
  };
}

/** The first and the last of the `levels` only bound their bands, whose edges lie as far out as `ends`. */
function widened(edges: Edges, levels: Float64Array, ends: number[], blur: number): Edges {
  const [highestOccupied, lowestEmpty] = [edges.highestOccupied, edges.lowestEmpty].map((level) => {
    if (!level) return null;
    const lower = level.lower <= levels[0] ? ends[0] : level.lower - blur;
    const upper = level.upper >= levels[levels.length - 1] ? ends[1] : level.upper + blur;
    return Number.isFinite(upper - lower) ? { lower, upper } : null;
  });
  const gap = highestOccupied &&
    lowestEmpty && {
      lower: Math.max(lowestEmpty.lower - highestOccupied.upper, 0),
      upper: edges.gap?.upper === 0 ? 0 : lowestEmpty.upper - highestOccupied.lower,
    };
  return { highestOccupied, lowestEmpty, gap };
}

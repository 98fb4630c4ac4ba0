/** The density of a system with a gap, by purification: linalg/purify has the method. */
import { secondsOf } from "../../../linalg/cost/rates.js";
import type { StripsResult } from "../../../linalg/patches/product.js";
import { separatorOf } from "../../../linalg/patches/order.js";
import { Full } from "../../../linalg/patches/writer.js";
import { dearness, Purification, type Watcher } from "../../../linalg/purify/purification.js";
import { joined, type Values } from "../../../linalg/complex.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { isSamePattern, valuesOn } from "../../../linalg/sparse/pattern.js";
import { InputError } from "../../../support/errors.js";
import { isCapped, memoryLimit } from "../../../support/platform/cap.js";
import { gigabytes } from "../../../support/platform/memory.js";
import type { Context } from "../../run/context.js";
import { widthOf } from "../../spectrum/staircase.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import type { DensityMethodOf, DensityProblem, DensitySolution } from "../problem.js";
import { fillByProjectors, THERMAL_SHARE } from "./fill.js";
import { GapFinder } from "./gaps.js";

/** The least cut that doubles can keep to. */
const LEAST_CUT = 1e-16;
/** A gap of this share of the spectrum, as water has. A wider one allows no coarser cut. */
const WIDE = 0.3;
const MOST_TRIES = 3;
/** A gap is found in about so many steps, over its share of the spectrum. */
const STEPS_FOR_WHOLE_GAP = 12;
/** Products of a usual run, for which threads are worth starting. */
const PRODUCTS = 25;
/** At the usual cut, a method that takes less than this for each row is not beaten. */
const LEAST_SECONDS_PER_ROW = 3e-4;
/** Looking for a gap may take this share of what another method would. */
const SCOUTING_SHARE = 0.2;

/** What is known so far of the system: the sites that part its halves, and the gap's share of the spectrum. */
export interface Findings {
  separator: number;
  share: number;
}

/** Throws if work of so many seconds had better be left to another method. */
export type Rival = (seconds: number, findings: Findings) => void;

export const purifyMethod: DensityMethodOf = {
  settings: [],
  refuses: ({ hamiltonian }) => hamiltonian.mass && "does not take the compact stencil",
  async solve(context, problem) {
    if (context.engines.options.journal?.leavesTasks)
      throw new InputError(
        'the method "purify" has no tasks to hand out: run the command itself, in one job, with the work directory',
      );
    try {
      return await purify(context, problem);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`the method "purify" cannot meet the tolerance here: ${error.message}`);
    }
  },
};

export async function purify(
  { engines }: Context,
  problem: DensityProblem,
  rival?: Rival,
): ReturnType<DensityMethodOf["solve"]> {
  const { filling, kT, spin, tol, signal, onProgress } = problem;
  // A block that stands for two is there twice.
  const channels = problem.channels.flatMap(({ hamiltonian, weight }) =>
    Array<Hamiltonian>(weight).fill(hamiltonian),
  );
  const [{ matrix }] = channels;
  const ordering = secondsOf({ steps: 3000 * matrix.size + 30 * matrix.columns.length });
  const findings = { separator: 0, share: WIDE };
  const least =
    LEAST_SECONDS_PER_ROW * channels.length * matrix.size * dearness(cutFor(problem, WIDE));
  rival?.(Math.max(least, (2 * ordering) / SCOUTING_SHARE), findings);

  const { pattern, engine, purifier } = engines.purifying(channels);
  const { algebra, layout } = purifier;
  const { runner } = engine;
  algebra.seconds = ordering;
  algebra.run = async (product, tasks): Promise<StripsResult[]> => {
    const results: StripsResult[] = [];
    const onResult = (result: StripsResult, k: number): void => void (results[k] = result);
    await runner.run({ ...engine.pencil, ...product }, tasks, {
      onResult,
      signal,
      batches: PRODUCTS,
    });
    return results;
  };
  if (rival) findings.separator = separatorOf(pattern, layout.ranks);
  const watcher: Watcher = {
    journal: problem.journal,
    onStep(stage, done, total, secondsLeft = 0) {
      // What folds have spent is lost either way, but it shows how far their forecast can be trusted.
      const spent = stage === "purifying" ? Math.min(secondsLeft, algebra.seconds) : 0;
      const scouting = stage === "scouting" ? algebra.seconds / SCOUTING_SHARE : 0;
      rival?.(Math.max(scouting, secondsLeft + spent), findings);
      onProgress({ stage, done, total });
    },
  };
  try {
    const onPattern = (a: SparseMatrix): Values =>
      isSamePattern(a, pattern) ? a : valuesOn(pattern, a);
    const pencils = channels.map(({ matrix, overlap }) => ({
      h: onPattern(matrix),
      s: overlap && onPattern(overlap),
    }));
    const purification = new Purification(
      purifier,
      { pattern, pencils },
      watcher,
      cutFor(problem, WIDE / 3),
    );
    const { offset, unit } = purification.scales;
    purification.load();
    const carriers = "mu" in filling ? 1 : Math.sqrt(matrix.size);
    const scout = await purification.scout();
    const wanted = {
      filling:
        "mu" in filling
          ? { mu: (filling.mu - offset) / unit }
          : { filled: (layout.parts * filling.electrons) / spin },
      rows: layout.shape.size * channels.length,
      parts: layout.parts,
      clearance:
        (kT / unit) *
        Math.log((spin * purification.amplification * carriers) / (THERMAL_SHARE * tol)),
    };
    const finder = new GapFinder(scout, wanted, (done, total) => {
      // So many steps would have shown a wider gap.
      findings.share = Math.min(WIDE, STEPS_FOR_WHOLE_GAP / done);
      watcher.onStep(
        "scouting",
        done,
        total,
        purification.forecast(findings.share, cutFor(problem, findings.share)),
      );
    });
    const first = await finder.first();
    const spectrum = finder.spectrumAbout(first);
    findings.share = widthOf(first) / widthOf(spectrum);
    purification.cut = cutFor(problem, findings.share);
    for (let tries = 1; ; tries++) {
      const warnings = new Set<string>();
      const quiet = { ...problem, onWarning: (said: string) => warnings.add(said) };
      const solution = await fillByProjectors(purification, finder, first, quiet, runner.backend);
      if (solution.errorBound <= tol) {
        warnings.forEach((said) => problem.onWarning(said));
        return { ...solution, ...withoutRepeats(solution, channels), engine, method: "purify" };
      }
      if (tries === MOST_TRIES || purification.cut === LEAST_CUT)
        throw new InputError(`its error bound stays at ${solution.errorBound.toExponential(1)}`);
      purification.cut = Math.max(
        purification.cut * Math.max(tol / solution.errorBound / 3 || 0, 1e-3),
        LEAST_CUT,
      );
      purification.load();
    }
  } catch (error) {
    // Another method may need the room, and after an abort workers may still be writing.
    engines.forgetPurifier();
    if (!(error instanceof Full)) throw error;
    const limit = isCapped() ? `the cap of ${gigabytes(memoryLimit())} leaves` : "the back end has";
    throw new InputError(`its matrices need more memory than ${limit}`);
  } finally {
    purifier.clear();
  }
}

function withoutRepeats(
  { density, p, w }: DensitySolution,
  channels: Hamiltonian[],
): Partial<DensitySolution> {
  const { size } = channels[0].matrix;
  const firsts = [...channels.keys()].filter((k) => channels[k] !== channels[k - 1]);
  return {
    density: joined(firsts.map((k) => density.subarray(k * size, (k + 1) * size))),
    ...(p && { p: firsts.map((k) => p[k]) }),
    ...(w && { w: firsts.map((k) => w[k]) }),
  };
}

/** Fitted to water and silicon, for a bound of 0.7 `tol`. The worst of more rows is worse. */
function cutFor({ tol, spin, hamiltonian }: DensityProblem, share: number): number {
  const rows = Math.max(hamiltonian.matrix.size / 4000, 1) ** 0.1;
  return Math.max(((0.038 * tol) / spin / rows) * Math.min(share / WIDE, 1) ** 1.8, LEAST_CUT);
}

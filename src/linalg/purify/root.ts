/**
 * A root of the overlap: any Z with ZᵀSZ = 1. Newton and Schulz's step Z ← Z(3 − ZᵀSZ)/2 mends the
 * errors of those before it, so only the last needs the full accuracy, and an old root is a start.
 */
import { InputError } from "../../support/errors.js";
import { AREA, SIDE } from "../kernels/patches.js";
import { finenessAt, type PatchAlgebra } from "../patches/algebra.js";
import { longestRows, rowsIn, type Index, type Patches } from "../patches/matrix.js";
import { longestRow, randomProbes, subtract } from "../patches/probes.js";
import { Scout } from "./scout.js";

export interface Root {
  readonly z: Patches;
  readonly transposed: Index;
  /** What it was made with, and the longest row of ZᵀSZ − 1 that it had then. */
  readonly cut: number;
  readonly defect: number;
}

/** The cut of the first steps. */
const LOOSEST = 1e-3;
/** From a larger defect, an old root may not converge. */
const MENDABLE = 0.1;
/** A step from this spectral radius of ZᵀSZ − 1 leaves the levels right to 2e-4 of themselves. */
const LAST_EXCESS = 0.015;
/** Scaled to a unit diagonal, an S with an eigenvalue below this is out of reach. */
const LEAST_EIGENVALUE = 1e-7;
const [SCOUTING_STEPS, MOST_STEPS] = [10, 40];

/** S has a unit diagonal, and `finest` is the least cut that a later step is likely to have. `old` is used up, unless it is returned. `onStep` may throw. */
export async function rootOf(
  algebra: PatchAlgebra,
  s: Patches,
  { cut, finest }: { cut: number; finest: number },
  old: Root | undefined,
  onStep: () => void,
): Promise<Root> {
  const defectOf = async ({ z, transposed }: Pick<Root, "z" | "transposed">): Promise<number> => {
    const probes = randomProbes(algebra.shape, 2);
    let images = probes;
    for (const factor of [z, s, transposed]) images = await algebra.apply(factor, images, cut);
    return longestRow(subtract(images, probes));
  };
  let defect = old ? await defectOf(old) : Infinity;
  // A new root has a defect of some eight cuts, or more if S is ill conditioned.
  if (old && defect <= Math.max(12, (1.5 * old.defect) / old.cut) * cut) return old;

  // The spectrum of ZᵀSZ is taken to be from `least` to 1.
  let { z, least } = old && defect < MENDABLE ? { z: old.z, least: 1 } : await start(algebra, s);
  algebra.free(old?.transposed, old && z !== old.z ? old.z : undefined);
  if (z !== old?.z) defect = 1 - least;
  else defect /= 2;
  for (let step = 0; step < MOST_STEPS; step++) {
    const isLast = defect ** 2 <= 4 * cut;
    const loose = Math.min(LOOSEST, Math.max(defect ** 2, Math.sqrt(cut)) / 10);
    const now = (isLast ? cut : loose) / Math.max(1, longestRows(z)) ** 2;
    const transposed = algebra.transposed(z);
    const excess = await algebra.congruence([transposed, s], { b: z, shift: -1 }, now);
    algebra.free(transposed);
    const measured = longestRows(excess);
    if (!(measured < 2)) break;
    const isDone =
      isLast && measured ** 2 <= 8 * cut && (await radiusOf(algebra, excess)) < LAST_EXCESS;
    // Scaled by α, the step takes both ends of the spectrum to one value (Chen and Chow 2014).
    const alpha = 3 / (1 + Math.sqrt(least) + least);
    const [times, plus] = [-alpha, 3 - alpha].map((factor) => (Math.sqrt(alpha) * factor) / 2);
    const next = await algebra.product(
      { a: z, b: excess, d: z, times, plus },
      now,
      Math.min(now, finest),
    );
    algebra.free(z, excess);
    [z, least] = [next, (alpha * least * (3 - alpha * least) ** 2) / 4];
    onStep();
    if (isDone) {
      const root = { z, transposed: algebra.transposed(z), cut };
      return { ...root, defect: await defectOf(root) };
    }
    defect = Math.min(measured ** 2, 1 - least || 1);
  }
  throw singular();
}

/** A small eigenvalue of S whose vector is spread over all sites shows in no row. */
async function radiusOf(algebra: PatchAlgebra, excess: Patches): Promise<number> {
  const scout = new Scout(algebra, excess, 0);
  await scout.advance(SCOUTING_STEPS / 2);
  return Math.max(-scout.gaps[0].upper, scout.gaps[scout.gaps.length - 1].lower);
}

async function start(algebra: PatchAlgebra, s: Patches): Promise<{ z: Patches; least: number }> {
  const scout = new Scout(algebra, s, 1e-3);
  await scout.advance(SCOUTING_STEPS);
  const [lowest, highest] = [scout.nodes[0], scout.gaps[scout.gaps.length - 1].lower];
  if (!(lowest > LEAST_EIGENVALUE)) throw singular();
  const z = algebra.write(finenessAt(1e-16), false, (writer, strip) => {
    writer.numbers.fill(0, 0, AREA);
    for (let i = 0; i < rowsIn(algebra.shape, strip); i++)
      writer.numbers[i * (SIDE + 1)] = highest ** -0.5;
    writer.put(strip, strip);
  });
  // Too high a guess of the least eigenvalue only costs steps.
  return { z, least: (0.8 * lowest) / highest };
}

function singular(): InputError {
  return new InputError("the overlap is not positive definite, or too nearly singular to purify");
}

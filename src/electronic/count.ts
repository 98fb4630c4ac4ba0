import { checkEnergy } from "./input/values.js";
import { prepare, summarize, type Job } from "./job.js";
import type { Engine } from "./method.js";
import type { CountBelowResult, Energy } from "./options.js";
import { discsOf } from "./spectrum/discs.js";

/** An eigenvalue this near to E, relative to the scale of H, is equal to it. */
const EQUAL_WITHIN = 4e-12;
const SAMPLED_ROWS = 4096;

/** The eigenvalues strictly below an energy. Rounding does not decide for those equal to it. */
export async function solveCount(job: Job, energy: Energy): Promise<CountBelowResult> {
  const below = await checkEnergy("the energy", energy, job.hamiltonian.unit);
  const { engine, counter } = await prepare(job);
  const nudge = EQUAL_WITHIN * Math.max(typicalEnergy(engine), Math.abs(below));
  const [count] = await counter.below([below - nudge]);
  return { count, below, ...summarize(job, counter.engine) };
}

/** The lower quartile of the rows' sums. The spectrum's width would be set by one high barrier. */
function typicalEnergy({ analysis, pencil }: Engine): number {
  const { size } = analysis.pattern;
  const [h, s] = [discsOf(analysis, pencil.h), discsOf(analysis, pencil.s)];
  const rows = Math.min(size, SAMPLED_ROWS);
  const sums = new Float64Array(rows).map((_, k) => {
    const row = Math.floor((k * size) / rows);
    return (Math.abs(h.centre(row)) + h.radius(row)) / s.centre(row);
  });
  const sorted = sums.filter((sum) => sum > 0).sort();
  return sorted[sorted.length >> 2] ?? 0;
}

import { checkEnergy } from "./input/values.js";
import { prepare, summarize, type Job } from "./job.js";
import type { CountBelowResult, Energy } from "./options.js";
import { typicalEnergy } from "./spectrum/discs.js";

/** An eigenvalue this near to E, relative to the scale of H, is equal to it. */
const EQUAL_WITHIN = 4e-12;

/** The eigenvalues strictly below an energy. Rounding does not decide for those equal to it. */
export async function solveCount(job: Job, energy: Energy): Promise<CountBelowResult> {
  const below = await checkEnergy("the energy", energy, job.hamiltonian.unit);
  const { engine, counter } = await prepare(job);
  const nudge = EQUAL_WITHIN * Math.max(typicalEnergy(engine), Math.abs(below));
  const [count] = await counter.below([below - nudge]);
  return { count, below, ...summarize(job, counter.engine) };
}

import { solveCount } from "./count.js";
import { solveDensity } from "./density.js";
import { Engines } from "./engines.js";
import { checkSystem } from "./input/system.js";
import { controlsOf } from "./input/values.js";
import type { Job } from "./job.js";
import { solveLdos } from "./ldos.js";
import type {
  CountBelowResult,
  CountOptions,
  DensityOptions,
  DensityResult,
  Energy,
  EngineOptions,
  LdosOptions,
  LdosResult,
  RunControls,
  System,
  SystemOptions,
} from "./options.js";

/** The electron density, energy and entropy at a temperature, for an electron count or at a μ. */
export function density(
  system: System,
  options: DensityOptions & EngineOptions,
): Promise<DensityResult> {
  return once(system, options, (job) => solveDensity(job, options));
}

/** The local and the total density of states on a grid of energies. */
export function ldos(system: System, options: LdosOptions & EngineOptions): Promise<LdosResult> {
  return once(system, options, (job) => solveLdos(job, options));
}

/** The exact number of eigenvalues below an energy. Those equal to it are not counted. */
export function countBelow(
  system: System,
  energy: Energy,
  options: CountOptions & EngineOptions = {},
): Promise<CountBelowResult> {
  return once(system, options, (job) => solveCount(job, energy));
}

/** No worker outlives the call. */
async function once<Result>(
  system: System,
  options: SystemOptions & RunControls & EngineOptions,
  solve: (job: Job) => Promise<Result>,
): Promise<Result> {
  const start = performance.now();
  const controls = controlsOf(options);
  controls.signal?.throwIfAborted();
  const hamiltonian = checkSystem(system, options, controls.onWarning);
  const engines = new Engines(hamiltonian, { ...options, onWarning: controls.onWarning });
  try {
    return await solve({ hamiltonian, engines, controls, start });
  } finally {
    await engines.dispose();
  }
}

import { findFluxes } from "../berry/flux.js";
import { findLoops } from "../berry/loop.js";
import { berryCost } from "../berry/tasks.js";
import { findValley } from "../berry/valley.js";
import { findMoments, momentsCost } from "../chebyshev/moments.js";
import { truncatedSeries } from "../chebyshev/window.js";
import type { Load } from "../cost/rates.js";
import { blochCost, findBands } from "../dense/bloch.js";
import { findSpectrum, spectrumCost } from "../dense/spectrum.js";
import { sumZone, zoneCost } from "../dense/zone.js";
import type { Analysis } from "../hierarchy/analysis.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { findStates, searchCost } from "../iterate/collection.js";
import type { Backend } from "../kernels/kernels.js";
import { kuboCost, sumKubo } from "../kubo/levels.js";
import { kuboMomentsCost, sumKuboMoments } from "../kubo/moments.js";
import { findBandEdges, bandEdgeCost } from "../open/band-edges.js";
import { halfSpace, halfSpaceDoubles } from "../open/half-space.js";
import { invertOpen, openInversionCost } from "../open/inversion.js";
import { scatter, scatteringCost } from "../open/scattering.js";
import { multiplyStrips } from "../patches/product.js";
import { eliminate, eliminationCost } from "./elimination.js";
import type { Task, TaskKinds, TaskResult, Operand } from "./tasks.js";

/** How a kind of task is run, and what it costs. */
interface Kind<T extends Task> {
  /** The workspace is the thread's own, and holds nothing from task to task. */
  execute(
    task: T,
    operand: Operand<T>,
    workspace: Workspace,
    analysis: Analysis,
    backend: Backend,
  ): TaskResult<T>;
  /** Its work, and the bytes that it needs beside its thread's own. */
  cost(task: T, operand: Operand<T>, analysis: Analysis): Load;
}

const KINDS: { [Name in keyof TaskKinds]: Kind<TaskKinds[Name]["task"]> } = {
  inversion: { execute: eliminate, cost: eliminationCost },
  count: { execute: eliminate, cost: eliminationCost },
  spectrum: { execute: findSpectrum, cost: spectrumCost },
  bloch: { execute: findBands, cost: blochCost },
  zone: { execute: sumZone, cost: zoneCost },
  kubo: { execute: sumKubo, cost: kuboCost },
  "kubo-moments": { execute: sumKuboMoments, cost: kuboMomentsCost },
  valley: { execute: findValley, cost: berryCost },
  flux: { execute: findFluxes, cost: berryCost },
  loop: { execute: findLoops, cost: berryCost },
  search: { execute: findStates, cost: searchCost },
  strips: { execute: multiplyStrips, cost: ({ work }) => ({ ...work, bytes: 0 }) },
  scattering: { execute: scatter, cost: scatteringCost },
  "open-inversion": { execute: invertOpen, cost: openInversionCost },
  "band-edges": { execute: findBandEdges, cost: bandEdgeCost },
  "half-space": {
    execute: halfSpace,
    cost: ({ shifts }, pencil) => ({
      steps: shifts.length * (1e5 + 10 * (pencil.layers.orbitals * pencil.layers.depth) ** 3),
      bytes: 40 * halfSpaceDoubles(pencil),
    }),
  },
  moments: { execute: findMoments, cost: momentsCost },
  chebyshev: {
    execute: (task, pencil, _, { pattern }) => truncatedSeries(pattern, pencil, task),
    cost({ from, to, radius, coefficients }, { lattice }, { pattern }) {
      const window = Math.min(pattern.size, (2 * radius + 1) ** (lattice?.size.length ?? 2));
      return { steps: (to - from) * window * coefficients.length, bytes: 8 * (to - from) };
    },
  },
};

export function kindOf(task: Task): Kind<Task> {
  return KINDS[task.kind] as Kind<Task>;
}

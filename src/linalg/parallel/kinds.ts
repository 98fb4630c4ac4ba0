import { truncatedSeries } from "../chebyshev/window.js";
import type { Analysis } from "../hierarchy/analysis.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { bandEdgeBytes, bandEdgeFlops, findBandEdges } from "../open/band-edges.js";
import { halfSpace, halfSpaceDoubles } from "../open/half-space.js";
import { scatter, scatteringBytes, scatteringFlops } from "../open/scattering.js";
import type { EliminationTask, Pencil, Task, TaskKinds, TaskResult } from "./tasks.js";

/** How a kind of task is run, and what it costs. */
interface Kind<T extends Task> {
  /** The workspace is the thread's own, and holds nothing from task to task. */
  execute(task: T, pencil: Pencil, analysis: Analysis, workspace: Workspace): TaskResult<T>;
  bytes(task: T, pencil: Pencil, analysis: Analysis): number;
  /** Its time, roughly, as flops of the native kernels. */
  flops(task: T, pencil: Pencil, analysis: Analysis): number;
}

type OtherTask = Exclude<Task, EliminationTask>;

/** Flops that the kernels do while the Chebyshev recurrence takes one step on one site. */
const FLOPS_PER_WINDOW_SITE = 100;

const KINDS: { [Name in OtherTask["kind"]]: Kind<TaskKinds[Name]["task"]> } = {
  scattering: { execute: scatter, bytes: scatteringBytes, flops: scatteringFlops },
  "band-edges": { execute: findBandEdges, bytes: bandEdgeBytes, flops: bandEdgeFlops },
  "half-space": {
    execute: (task, pencil, _, workspace) => halfSpace(task, pencil, workspace),
    bytes: (_, pencil) => 40 * halfSpaceDoubles(pencil),
    flops: ({ shifts }, { layers }) =>
      shifts.length * (1e7 + 1e3 * (layers ? layers.orbitals * layers.depth : 0) ** 3),
  },
  chebyshev: {
    execute: (task, pencil, { pattern }) => truncatedSeries(pattern, pencil, task),
    bytes: ({ from, to }) => 8 * (to - from),
    flops({ from, to, radius, coefficients }, { lattice }, { pattern }) {
      const window = Math.min(pattern.size, (2 * radius + 1) ** (lattice?.size.length ?? 2));
      return FLOPS_PER_WINDOW_SITE * (to - from) * window * coefficients.length;
    },
  },
};

export function kindOf(task: OtherTask): Kind<OtherTask> {
  return KINDS[task.kind] as Kind<OtherTask>;
}

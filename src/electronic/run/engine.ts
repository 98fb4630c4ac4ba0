import type { LatticePencil } from "../../linalg/chebyshev/task.js";
import type { Analysis } from "../../linalg/hierarchy/analysis.js";
import type { Pencil } from "../../linalg/hierarchy/pencil.js";
import type { TaskRunner } from "../../linalg/tasks/tasks.js";

/** A Hamiltonian laid out on an analysed pattern, and the runner for its tasks. */
export interface Engine<P extends Pencil = LatticePencil> {
  readonly analysis: Analysis;
  /** `s` is the overlap or the mass. */
  readonly pencil: P;
  readonly runner: TaskRunner;
  /** Present if its tasks may use low-rank tiles. */
  readonly tiles?: "auto" | "on";
}

/** Counts need little memory, and must not run first only for the inversions to be refused. */
export async function requireRoomToInvert(
  { pencil, runner, tiles: mode }: Engine,
  elements: boolean,
): Promise<void> {
  const task = { kind: "inversion", shift: { re: 0, im: 1 }, diagonal: "G", elements } as const;
  await runner.requireRoom?.(pencil, { ...task, tiles: mode && { mode } });
}

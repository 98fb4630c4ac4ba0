import type { LatticePencil } from "../../linalg/chebyshev/task.js";
import type { Analysis } from "../../linalg/hierarchy/analysis.js";
import type { Pencil } from "../../linalg/hierarchy/pencil.js";
import { isSymmetric } from "../../linalg/sparse/hermitian.js";
import { valuesOn } from "../../linalg/sparse/pattern.js";
import { inversionAt, type TaskRunner } from "../../linalg/tasks/tasks.js";
import type { Hamiltonian } from "../system/hamiltonian.js";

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
  await runner.requireRoom?.(
    pencil,
    inversionAt({ re: 0, im: 1 }, "G", elements, mode && { mode }),
  );
}

export function pencilOn({ pattern }: Analysis, { matrix, overlap, mass }: Hamiltonian): Pencil {
  const s = overlap ?? mass;
  // A real Hermitian matrix is symmetric.
  const symmetric = !matrix.im && !s?.im && (!mass || isSymmetric(matrix));
  return { h: valuesOn(pattern, matrix), s: s && valuesOn(pattern, s), symmetric, definite: true };
}

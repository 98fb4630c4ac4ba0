import type { PeriodicCell } from "../../../linalg/dense/bloch-solver.js";
import type { Couplings } from "../../system/crystal.js";
import type { Mesh } from "../../system/k-mesh.js";
import type { DensityMethodOf, DensityProblem } from "../problem.js";

/** Cells on one mesh that share μ, such as two spins. */
export interface MeshProblem extends DensityProblem {
  readonly mesh: Mesh;
  readonly cells: readonly PeriodicCell[];
  /** Where P(R) and W(R) are wanted, if either is. */
  readonly places?: Int32Array;
}

/** Its density, energies and entropy are those of one cell. */
export interface MeshSolution extends Omit<
  Awaited<ReturnType<DensityMethodOf["solve"]>>,
  "p" | "w"
> {
  /** P(R) and W(R) of each of the cells. */
  readonly p?: readonly Couplings[];
  readonly w?: readonly Couplings[];
}

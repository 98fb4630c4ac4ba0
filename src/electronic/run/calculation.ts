import type { ResultTable } from "../../linalg/result-table.js";
import type { Takes } from "../system/check.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { hasMesh } from "../system/k-mesh.js";
import type { Context } from "./context.js";
import type { CommonOptions, OptionTable } from "./option-table.js";

/**
 * One thing that can be computed for a system. The solver, the flags, Python, work directories
 * and Slurm all work from this, and name no calculation.
 */
export interface Calculation<
  Options = CommonOptions,
  Result = object,
  Named extends string = string,
> extends Takes {
  readonly name: string;
  /** The name of its function and of the `Solver`'s method, if not `name`. */
  readonly functionName?: Named;
  readonly options: OptionTable;
  readonly result: ResultTable;
  /** Fields that only its JSON has. */
  readonly alsoPrinted?: { readonly table: ResultTable; of(result: Result): object };
  /** Runs its long work as tasks, and depends on nothing but the arguments and their results. */
  solve(context: Context, options: Options): Promise<Result>;

  /** What the answer depends on beside the matrices, and so belongs to a run's identity. */
  dependsOn?(options: Options): readonly ("positions" | "crystal")[];
  /** Further fields of the system that it depends on, as plain data. Undefined ones do not count. */
  alsoDependsOn?(system: Hamiltonian, options: Options): Partial<Hamiltonian>;
  /** Replaces options that are other ways to say the same, such as a temperature for kT. */
  normalize?(system: Hamiltonian, options: Options): Promise<Partial<Options>>;
  /** A work directory keeps the result whole, since a later release may choose other tasks. */
  readonly keepsResult?: boolean;
  /** Whether a kept result may have left out part of its problem, and is better computed again. */
  isOutdated?(result: object): boolean;
  /**
   * Whether a directory of an earlier format, with this latest step, may be finished but for work that
   * this release does anew. A merge then does that work itself, so that the directory gives its result.
   */
  catchesUp?(step?: object): boolean;
}

/** The systems that it takes with these options. On a k mesh, one cell stands for the crystal. */
export function takenBy(calculation: Takes, options: object): Takes {
  return { ...calculation, takesUnitCell: calculation.takesUnitCell || hasMesh(options) };
}

import type { Complex, Values } from "../complex.js";
import type { Lattice } from "../geometry.js";
import type { CompressionSummary, TileRequest } from "../hierarchy/tiles/request.js";
import type * as open from "../open/tasks.js";

/**
 * Tasks are the independent units of work on a pencil H − zS. Each is plain JSON, and its result
 * depends on nothing but the task, the pencil and the back end: not on threads or on order.
 */
export type Task = TaskKinds[keyof TaskKinds]["task"];

export type TaskResult<T extends Task = Task> = TaskKinds[T["kind"]]["result"];

/** Every kind of task, with its result. Those that are no bare elimination are run by kinds.ts. */
export interface TaskKinds {
  inversion: { task: InversionTask; result: InversionResult };
  count: { task: CountTask; result: CountResult };
  chebyshev: { task: ChebyshevTask; result: ChebyshevResult };
  scattering: { task: open.ScatteringTask; result: open.ScatteringResult };
  "band-edges": { task: open.BandEdgeTask; result: open.BandEdgeResult };
  "half-space": { task: open.HalfSpaceTask; result: open.HalfSpaceResult };
}

export type EliminationTask = InversionTask | CountTask;

export function isElimination(task: Task): task is EliminationTask {
  return task.kind === "inversion" || task.kind === "count";
}

/** One selected inversion, G = (H − zS)⁻¹. */
export interface InversionTask {
  readonly kind: "inversion";
  readonly shift: Complex;
  /** Which diagonal to return. Without S all three are the same. */
  readonly diagonal: "G" | "GS" | "(GS+SG)/2";
  /** Whether to return G on the whole pattern too. */
  readonly elements: boolean;
  /** Allows low-rank tiles. Without it the result is exact but for rounding. */
  readonly tiles?: TileRequest;
}

export interface InversionResult {
  readonly diagonal: Values;
  /** Aligned with the analysis's pattern. */
  readonly elements?: Values;
  /** The sum of `diagonal`. */
  readonly trace: Complex;
  /**
   * ln det(H − zS). For Hermitian H, positive definite S and Im z ≠ 0 it is on the branch
   * ln det S + Σ ln(ε − z), with principal logarithms; otherwise its phase is in (−π, π].
   */
  readonly logDeterminant: Complex;
  /** max_i |Σ_j M_ij G_ji − 1|. */
  readonly residual: number;
  /** An estimate of G's relative error from rounding, if it is above 1e-10 and the residual. */
  readonly rounding?: number;
  /** Present if tiles were used. The residual is then theirs, and no measure of rounding. */
  readonly compression?: CompressionSummary;
}

/** The inertia of the Hermitian matrix H − E·S, from an upward pass alone. */
export interface CountTask {
  readonly kind: "count";
  readonly shift: number;
  /** Allows low-rank tiles, which leave the count exact and `logDeterminant` approximate. */
  readonly tiles?: TileRequest;
}

export interface CountResult {
  /** For positive definite S, the number of eigenvalues below the shift. */
  readonly negative: number;
  readonly zero: number;
  /** ln |det(H − E·S)|. */
  readonly logDeterminant: number;
}

/**
 * For the sites `from ≤ i < to`, the diagonal of Σ c_k T_k((H − centre)/halfWidth), with each
 * site's column cut to its own window: a box of that radius on a lattice, else that many hops.
 */
export interface ChebyshevTask {
  readonly kind: "chebyshev";
  readonly from: number;
  readonly to: number;
  readonly radius: number;
  readonly centre: number;
  readonly halfWidth: number;
  readonly coefficients: readonly number[];
}

export interface ChebyshevResult {
  readonly diagonal: Float64Array;
  /** Σ_i (T_k)_ii over the task's sites, for k = 0 … coefficients.length. */
  readonly moments: Float64Array;
}

/** H and S with their values aligned to one analysed pattern. No `s` means the identity. */
export interface Pencil {
  readonly h: Values;
  readonly s?: Values;
  /** H = Hᵀ and S = Sᵀ exactly, so that lower triangles suffice. */
  readonly symmetric: boolean;
  /**
   * The eigenvalues are real: H is Hermitian and S positive definite, or the pencil is equivalent
   * to such a one. Off the real axis, every principal block then has its eigenvalues in one half-plane.
   */
  readonly definite: boolean;
  /** Exponents of a diagonal similarity that evens out non-reciprocal couplings; see balance.ts. */
  readonly gauge?: Int32Array;
  /** Shapes the windows of a Chebyshev task. */
  readonly lattice?: Lattice;
  /** What a scattering task joins to the pencil. */
  readonly exterior?: open.Exterior;
  /** What a half-space task works on, in place of `h` and `s`. */
  readonly layers?: open.Layers;
}

export interface RunOptions<T extends Task> {
  /** Called once for each task, in order of completion. If it throws, the run stops. */
  readonly onResult: (result: TaskResult<T>, index: number) => void;
  readonly signal?: AbortSignal;
  /** Bytes that the caller will keep of the results, if that is more than a few sums. */
  readonly keeps?: number;
}

/** Runs batches of tasks on pencils that share one analysis. */
export interface TaskRunner {
  readonly backend: "native" | "wasm";
  /** The most threads that any batch so far has used. */
  readonly threads: number;
  /** Tasks start in the order given. Rejects with the signal's reason when aborted. */
  run<T extends Task>(pencil: Pencil, tasks: readonly T[], options: RunOptions<T>): Promise<void>;
  /** Refuses now what `run` would refuse for lack of memory. Absent if tasks may run elsewhere. */
  requireRoom?(pencil: Pencil, task: Task): Promise<void>;
  /** Ends the workers and frees their memory. */
  dispose(): Promise<void>;
}

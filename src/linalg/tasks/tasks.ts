import type * as berry from "../berry/tasks.js";
import type { MomentsPencil, MomentsResult, MomentsTask } from "../chebyshev/moments.js";
import type { ChebyshevResult, ChebyshevTask, LatticePencil } from "../chebyshev/task.js";
import type { Complex, Values } from "../complex.js";
import type { BlochResult, BlochTask, PeriodicPencil } from "../dense/bloch.js";
import type { SpectrumResult, SpectrumTask } from "../dense/spectrum.js";
import type { ZonePencil, ZoneResult, ZoneTask } from "../dense/zone.js";
import type { Pencil } from "../hierarchy/pencil.js";
import type { Diagonal } from "../hierarchy/shifted.js";
import type { CompressionSummary, TileRequest } from "../hierarchy/tiles/request.js";
import type { SearchResult, SearchTask, SearchedPencil } from "../iterate/collection.js";
import type { KuboLevelsResult, KuboPencil, KuboResult, KuboTask } from "../kubo/levels.js";
import type { KuboMomentsPencil, KuboMomentsTask } from "../kubo/moments.js";
import type * as open from "../open/tasks.js";
import type { Product, StripsResult, StripsTask } from "../patches/product.js";

/**
 * Tasks are the independent units of work on a pencil H − zS. Each is plain JSON, and its result
 * depends on nothing but the task, the pencil and the back end: not on threads or on order.
 */
export type Task = TaskKinds[keyof TaskKinds]["task"];

export type TaskResult<T extends Task = Task> = TaskKinds[T["kind"]]["result"];

/** What a task works on: the pencil, with all else that the tasks of its batch share. */
export type Operand<T extends Task = Task> = TaskKinds[T["kind"]]["operand"];

/** Every kind of task. kinds.ts says how each is run, and what it costs. */
export interface TaskKinds {
  inversion: { task: InversionTask; operand: Pencil; result: InversionResult };
  count: { task: CountTask; operand: Pencil; result: CountResult };
  spectrum: { task: SpectrumTask; operand: Pencil; result: SpectrumResult };
  bloch: { task: BlochTask; operand: PeriodicPencil; result: BlochResult };
  zone: { task: ZoneTask; operand: ZonePencil; result: ZoneResult };
  kubo: { task: KuboTask; operand: KuboPencil; result: KuboLevelsResult };
  "kubo-moments": { task: KuboMomentsTask; operand: KuboMomentsPencil; result: KuboResult };
  valley: { task: berry.ValleyTask; operand: berry.BandsPencil; result: berry.Valley };
  flux: { task: berry.FluxTask; operand: berry.BandsPencil; result: berry.BerryResult };
  loop: { task: berry.LoopTask; operand: berry.BandsPencil; result: berry.BerryResult };
  search: { task: SearchTask; operand: SearchedPencil; result: SearchResult };
  strips: { task: StripsTask; operand: Pencil & Product; result: StripsResult };
  chebyshev: { task: ChebyshevTask; operand: LatticePencil; result: ChebyshevResult };
  moments: { task: MomentsTask; operand: MomentsPencil; result: MomentsResult };
  scattering: {
    task: open.ScatteringTask;
    operand: open.OpenPencil;
    result: open.ScatteringResult;
  };
  "open-inversion": {
    task: open.OpenInversionTask;
    operand: open.OpenPencil;
    result: open.OpenInversionResult;
  };
  "band-edges": { task: open.BandEdgeTask; operand: open.OpenPencil; result: open.BandEdgeResult };
  "half-space": {
    task: open.HalfSpaceTask;
    operand: open.LayeredPencil;
    result: open.HalfSpaceResult;
  };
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
  readonly diagonal: Diagonal;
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
   * ln det S + Σ ln(ε − z), with principal logarithms; otherwise its phase is in [−π, π].
   */
  readonly logDeterminant: Complex;
  /** max_i |Σ_j M_ij G_ji − 1| with M = H − zS. */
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

export interface RunOptions<T extends Task> {
  /** Called once for each task, in order of completion. If it throws, the run stops. */
  readonly onResult: (result: TaskResult<T>, index: number) => void;
  readonly signal?: AbortSignal;
  /** Bytes that the caller will keep of the results, if that is more than a few sums. */
  readonly keeps?: number;
  /** How many batches like this one are to come, for which workers may be worth starting. */
  readonly batches?: number;
}

/** Runs batches of tasks on pencils that share one analysis. */
export interface TaskRunner {
  readonly backend: "native" | "wasm";
  /** The most threads that any batch so far has used. */
  readonly threads: number;
  /** Tasks start in the order given. Rejects with the signal's reason when aborted. */
  run<T extends Task>(
    pencil: Operand<T>,
    tasks: readonly T[],
    options: RunOptions<T>,
  ): Promise<void>;
  /** Refuses now what `run` would refuse for lack of memory. Absent if tasks may run elsewhere. */
  requireRoom?<T extends Task>(pencil: Operand<T>, task: T): Promise<void>;
  /** Ends the workers and frees their memory. */
  dispose(): Promise<void>;
}

export function inversionAt(
  shift: Complex,
  diagonal: Diagonal,
  elements = false,
  tiles?: TileRequest,
): InversionTask {
  return { kind: "inversion", shift, diagonal, elements, ...(tiles && { tiles }) };
}

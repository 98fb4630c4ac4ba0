import { InputError } from "../support/errors.js";
import { refuseUnknownOptions } from "../support/option-names.js";
import type { Asked, AtMostOne, Noting } from "../support/option-types.js";
import { underCap } from "../support/platform/cap.js";
import { requireToKeep } from "../support/platform/memory.js";
import type { Progress } from "../support/progress.js";
import { typed, type Optional } from "../support/tables.js";
import type { Complex } from "./complex.js";
import { ANALYSIS_OPTIONS, type Analysis } from "./hierarchy/analysis.js";
import type { Compression } from "./hierarchy/tiles/layout.js";
import { checkTileOptions, overall, tileRequest } from "./hierarchy/tiles/options.js";
import { COMPRESSION_FIELD } from "./hierarchy/tiles/request.js";
import { preparePencil, toShift, warnOfAccuracy, type Shift } from "./pencil.js";
import type { ResultIn } from "./result-table.js";
import { createRunner, RUNNER_OPTIONS, type RunnerOptions } from "./runner/runner.js";
import { isDense, toSparse, type MatrixLike } from "./sparse/convert.js";
import { copyPattern, type SparseMatrix } from "./sparse/matrix.js";
import { withPairs, type Pairs } from "./sparse/pairs.js";
import { symmetricUnion, withEveryElement } from "./sparse/pattern.js";
import { productOnPattern, widenedByProduct } from "./sparse/product.js";
import { inversionAt, type InversionResult, type TaskRunner } from "./tasks/tasks.js";

const OPTIONS = {
  ...ANALYSIS_OPTIONS,
  ...RUNNER_OPTIONS,
  /** The values of z. By default the one shift 0. */
  shifts: typed<readonly Shift[]>(),
  /** S, which makes G = (H − zS)⁻¹. */
  overlap: typed<MatrixLike>(),
  /** A compact stencil's B, which makes G = (H − zB)⁻¹B. */
  mass: typed<MatrixLike>(),
  /** Whether to return G on the whole pattern of H and S too. */
  elements: typed<boolean>(),
  /** Pairs of sites whose elements are returned too, with those on the pattern. */
  pairs: typed<Pairs>(),
  /** The most error allowed in any element returned. Without it, G is exact but for rounding. */
  tol: typed<number>(),
  /** Whether low-rank tiles may use up `tol`; "auto" unless told. */
  compression: typed<Compression>(),
  onProgress: typed<(progress: Progress) => void>(),
  signal: typed<AbortSignal>(),
};

/** The options of {@link selectedInverse}. */
export interface SelectedInverseOptions extends Optional<typeof OPTIONS> {
  /** @internal Lets a work directory store and replay tasks. */
  readonly wrapRunner?: RunnerOptions["wrapRunner"];
}

/** G at one shift. A real matrix at a real shift gives values without `im`. */
export interface ShiftResult extends Omit<InversionResult, "elements"> {
  readonly shift: Complex;
  /** G on the diagonal, and wherever H, S or their transposes have an entry. */
  readonly elements?: SparseMatrix;
}

export const INVERSE_RESULT = {
  size: { kind: "whole", help: "Rows of H" },
  results: { kind: "data", help: "One for each shift, in their order" },
  residual: { kind: "number", help: "The largest of the shifts' residuals" },
  compression: COMPRESSION_FIELD,
  factorEntries: { kind: "whole", help: "Entries of one triangular factor" },
  flops: { kind: "number", help: "Real operations of one complex symmetric shift on this pattern" },
  backend: { kind: ["native", "wasm"], help: "The kernels that ran" },
  threads: { kind: "whole", help: "The threads that were used" },
  seconds: { kind: "number", help: "The wall time" },
} as const;

/** What {@link selectedInverse} returns. */
export interface SelectedInverseResult<Each extends ShiftResult = ShiftResult> extends ResultIn<
  typeof INVERSE_RESULT
> {
  readonly results: readonly Each[];
}

/**
 * The diagonal of G = (H − zS)⁻¹ at each shift z, for any square H. The pattern is analysed once,
 * and the shifts run on worker threads. A singular matrix is a ComputationError.
 */
export function selectedInverse<const Given = unknown>(
  matrix: MatrixLike,
  options?: SelectedInverseOptions &
    Noting<Given, "elements" | "overlap" | "mass"> &
    AtMostOne<Given, "overlap" | "mass">,
): Promise<SelectedInverseResult<ShiftResult & Asked<Given, ShiftResult, "elements">>>;
export function selectedInverse(
  matrix: MatrixLike,
  options: SelectedInverseOptions = {},
): Promise<SelectedInverseResult> {
  return underCap(options?.memory, () => invertAtShifts(matrix, options));
}

/** `selectedInverse`. A caller that keeps an analysis and a runner for the pattern lends them. */
export async function invertAtShifts(
  matrix: MatrixLike,
  options: SelectedInverseOptions,
  kept?: { readonly analysis: Analysis; readonly runner: TaskRunner },
): Promise<SelectedInverseResult> {
  const start = performance.now();
  refuseUnknownOptions("selectedInverse", options, { ...OPTIONS, wrapRunner: true });
  const { pairs, onProgress, signal } = options;
  const elements = Boolean(options.elements || pairs);
  if (typeof (options.shifts ?? []).map !== "function") {
    throw new InputError("shifts must be a list, even of one shift");
  }
  checkTileOptions(options);
  const shifts = Array.from(options.shifts ?? [0], toShift);
  if (shifts.length === 0) throw new InputError("the list of shifts is empty");
  if (options.mass && options.overlap)
    throw new InputError("give an overlap or a mass matrix, not both");
  signal?.throwIfAborted();

  // G = M⁻¹B on a pattern takes M⁻¹ on that pattern times B's.
  const isWhole = elements && (isDense(matrix) || isDense(options.overlap));
  const own = isWhole ? withEveryElement(toSparse(matrix)) : toSparse(matrix);
  const h = pairs ? withPairs(own, pairs) : own;
  const mass = options.mass && toSparse(options.mass);
  const wide = mass && elements ? widenedByProduct(h, symmetricUnion(mass.size, [mass])) : h;
  const { analysis, pencil } = preparePencil(
    wide,
    mass ?? options.overlap,
    options,
    kept?.analysis,
  );
  const { size, columns } = analysis.pattern;
  const each = 16 * (size + (elements ? columns.length : 0));
  const keeps = requireToKeep(shifts.length * each, `G at ${shifts.length} shifts`) - each;
  const pattern = elements && copyPattern(analysis.pattern);

  const tiles = tileRequest(analysis, options);
  const diagonal = mass ? "GS" : "G";
  const request = pencil.gauge ? undefined : tiles;
  const tasks = shifts.map((shift) => inversionAt(shift, diagonal, elements, request));
  const results = new Array<ShiftResult>(shifts.length);
  const runner = kept?.runner ?? createRunner(analysis, options);
  let done = 0;
  const report = (): void => onProgress?.({ stage: "shifts", done, total: shifts.length });
  try {
    report();
    await runner.run(pencil, tasks, {
      signal,
      keeps,
      onResult({ elements: values, ...result }, index) {
        const g = pattern && values ? { ...pattern, ...values } : undefined;
        const onPattern = g && mass ? productOnPattern(g, mass, h) : g;
        results[index] = {
          shift: shifts[index],
          ...result,
          ...(onPattern && { elements: onPattern }),
        };
        done++;
        report();
      },
    });
  } finally {
    if (!kept) await runner.dispose();
  }

  const residual = results.reduce((largest, result) => Math.max(largest, result.residual), 0);
  warnOfAccuracy(results, options.onWarning);
  const { factorEntries, flops } = analysis;
  const { backend, threads } = runner;
  const seconds = (performance.now() - start) / 1000;
  const compression = overall(results.map((result) => result.compression));
  return { size, results, residual, compression, factorEntries, flops, backend, threads, seconds };
}

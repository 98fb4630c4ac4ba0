import { InputError, type Warn } from "../support/errors.js";
import { balance } from "./balance.js";
import type { Complex } from "./complex.js";
import { analyze, type Analysis, type AnalysisOptions } from "./hierarchy/analysis.js";
import type { Pencil } from "./hierarchy/pencil.js";
import { chooseBackend } from "./kernels/backend.js";
import type { BackendChoice } from "./kernels/kernels.js";
import { toSparse, type MatrixLike } from "./sparse/convert.js";
import { hermitianDefect, isSymmetric } from "./sparse/hermitian.js";
import { valuesOn } from "./sparse/pattern.js";
import type { InversionResult } from "./tasks/tasks.js";

/** A residual or a relative error above this is reported as a warning. */
export const LARGE_ERROR = 1e-8;

/** A shift: a real number, or a complex one. */
export type Shift = number | Complex;

export function toShift(shift: Shift): Complex {
  const { re, im } = typeof shift === "number" ? { re: shift, im: 0 } : (shift ?? {});
  if (!Number.isFinite(re) || !Number.isFinite(im)) {
    throw new InputError(
      `a shift must be a finite number or { re, im }, got ${JSON.stringify(shift)}`,
    );
  }
  return { re, im };
}

/** Analyses any square H and S. Nothing is assumed of S, so a pencil that has one is pivoted. */
export function preparePencil(
  matrix: MatrixLike,
  overlap: MatrixLike | undefined,
  options: AnalysisOptions & { readonly backend?: BackendChoice },
  known?: Analysis,
): { analysis: Analysis; pencil: Pencil } {
  const h = toSparse(matrix);
  const s = overlap && toSparse(overlap);
  const analysis = known ?? analyze(s ? [h, s] : [h], options);
  const pencil = {
    h: valuesOn(analysis.pattern, h),
    s: s && valuesOn(analysis.pattern, s),
    symmetric: isSymmetric(h) && (!s || isSymmetric(s)),
    definite: !s && !hermitianDefect(h),
  };
  if (pencil.symmetric || pencil.definite) return { analysis, pencil };
  const gauge = balance(analysis, pencil, chooseBackend(options.backend));
  return { analysis, pencil: { ...pencil, gauge } };
}

/** Without a listener the warning goes to the console: a large residual is never silent. */
function warnOfResidual(residual: number, onWarning: Warn = console.warn): void {
  if (residual <= LARGE_ERROR) return;
  onWarning(
    `the residual is ${residual.toExponential(1)}: the matrix is nearly singular, and G has lost ` +
      `about that much relative accuracy`,
  );
}

/** Warns of a large residual, or else of a loss to rounding that the residual does not show. */
export function warnOfAccuracy(
  results: readonly Pick<InversionResult, "residual" | "rounding" | "compression">[],
  onWarning: Warn = console.warn,
): void {
  // The residual of tiles is their cut, which was asked for.
  const dense = results.filter(({ compression }) => !compression);
  const residual = dense.reduce((most, result) => Math.max(most, result.residual), 0);
  const rounding = results.reduce((most, result) => Math.max(most, result.rounding ?? 0), 0);
  if (!(rounding > Math.max(residual, LARGE_ERROR))) return warnOfResidual(residual, onWarning);
  onWarning(
    `the matrix is nearly singular: rounding may have cost G a relative accuracy of ` +
      `${rounding.toExponential(0)}, though the residual is ${residual.toExponential(1)}`,
  );
}

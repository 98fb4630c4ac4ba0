/** From a finished elimination to the result of its task. */
import { mapParts, pick, type Complex, type Values } from "../complex.js";
import type { Accuracy } from "../hierarchy/accuracy.js";
import type { Analysis } from "../hierarchy/analysis.js";
import type { ScaledMatrix } from "../hierarchy/inversion.js";
import { productDiagonal } from "../hierarchy/shifted.js";
import { missingPivots, negativePivots } from "../hierarchy/tally.js";
import type { CompressionSummary } from "../hierarchy/tiles/request.js";
import { accurateSum } from "../sum.js";
import type { CountResult, InversionResult, InversionTask } from "./tasks.js";

const NOTABLE_ROUNDING = 1e-10;

export function inversionResult(
  {
    diagonal,
    elements,
    logDeterminant,
  }: Pick<InversionResult, "diagonal" | "elements" | "logDeterminant">,
  { residual, rounding }: Accuracy,
  compression?: CompressionSummary,
): InversionResult {
  const trace = { re: accurateSum(diagonal.re), im: diagonal.im ? accurateSum(diagonal.im) : 0 };
  return {
    diagonal,
    trace,
    logDeterminant,
    residual,
    ...(rounding > Math.max(compression ? 0 : residual, NOTABLE_ROUNDING) && { rounding }),
    ...(compression && { compression }),
    ...(elements && { elements }),
  };
}

/** The same from G on the whole pattern, which is copied. */
export function resultFrom(
  task: InversionTask,
  { analysis, pencil, logDeterminant }: ScaledMatrix,
  inverse: Values,
  accuracy: Accuracy,
  compression?: CompressionSummary,
): InversionResult {
  const diagonal = diagonalOf(analysis, inverse, pencil.s, task.diagonal);
  const elements = task.elements ? mapParts(inverse, (part) => part.slice()) : undefined;
  return inversionResult({ diagonal, elements, logDeterminant }, accuracy, compression);
}

export function countResult({
  tally,
  logDeterminant,
}: {
  tally: Float64Array;
  logDeterminant: Complex;
}): CountResult {
  const zero = missingPivots(tally);
  return {
    negative: negativePivots(tally),
    zero,
    logDeterminant: zero > 0 ? -Infinity : logDeterminant.re,
  };
}

export function diagonalOf(
  analysis: Analysis,
  g: Values,
  s: Values | undefined,
  which: InversionTask["diagonal"],
): Values {
  if (!s || which === "G") return mapParts(g, (part) => pick(part, analysis.diagonalEntry));
  const right = productDiagonal(analysis, g, s);
  if (which === "GS") return right;
  const left = productDiagonal(analysis, s, g);
  const mean = (a: Float64Array, b: Float64Array): Float64Array => a.map((x, i) => (x + b[i]) / 2);
  const re = mean(right.re, left.re);
  return right.im && left.im ? { re, im: mean(right.im, left.im) } : { re };
}

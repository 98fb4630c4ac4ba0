/** From a finished elimination to the result of its task. */
import { mapParts, type Values } from "../complex.js";
import type { Accuracy } from "../hierarchy/accuracy.js";
import type { ScaledMatrix } from "../hierarchy/inversion.js";
import { diagonalOf } from "../hierarchy/shifted.js";
import { missingPivots, negativePivots } from "../hierarchy/tally.js";
import type { CompressionSummary } from "../hierarchy/tiles/request.js";
import { accurateSum } from "../sum.js";
import type { CountResult, InversionResult, InversionTask } from "./tasks.js";

type Inverted = Pick<InversionResult, "diagonal" | "elements" | "logDeterminant">;
type Counted = Pick<ScaledMatrix, "tally" | "logDeterminant">;

const NOTABLE_ROUNDING = 1e-10;

export function inversionResult(
  { diagonal, elements, logDeterminant }: Inverted,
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

export function countResult({ tally, logDeterminant }: Counted): CountResult {
  const zero = missingPivots(tally);
  return {
    negative: negativePivots(tally),
    zero,
    logDeterminant: zero > 0 ? -Infinity : logDeterminant.re,
  };
}

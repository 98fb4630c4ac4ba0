import { toSparse, type MatrixLike } from "../../linalg/sparse/convert.js";
import { equalsTranspose } from "../../linalg/sparse/hermitian.js";
import { type SparseMatrix } from "../../linalg/sparse/matrix.js";
import { refuseUnknownOptions, type Warns } from "../../support/option-names.js";
import { exactDecimal, inChunks } from "./lines.js";

/** How to write Matrix Market. */
export interface MatrixMarketOptions extends Warns {
  /** Written under the banner. */
  readonly comment?: string;
}

/**
 * A matrix as a Matrix Market coordinate file, in chunks. Every number reads back exactly. A matrix
 * that is exactly symmetric or Hermitian is labelled so, and only its lower triangle is written.
 */
export function encodeMatrixMarket(
  input: MatrixLike,
  options: MatrixMarketOptions = {},
): Iterable<Uint8Array> {
  refuseUnknownOptions("the Matrix Market writer", options, { comment: true });
  const { comment } = options;
  const matrix = holdsNonFinite(input) ? input : toSparse(input);
  const { size, rowStart, columns, re, im } = matrix;
  // A stored zero with no mirror image must stay so.
  let symmetry = "general";
  if (equalsTranspose(matrix, 1, NaN)) symmetry = "symmetric";
  else if (im && equalsTranspose(matrix, -1, NaN)) symmetry = "hermitian";

  const rowEnd = rowStart.slice(1);
  let count = 0;
  for (let i = 0; i < size; i++) {
    while (symmetry !== "general" && rowEnd[i] > rowStart[i] && columns[rowEnd[i] - 1] > i) {
      rowEnd[i]--;
    }
    count += rowEnd[i] - rowStart[i];
  }

  function* lines(): Generator<string> {
    yield `%%MatrixMarket matrix coordinate ${im ? "complex" : "real"} ${symmetry}\n`;
    for (const line of comment?.split(/[\r\n]+/) ?? []) yield `% ${line}\n`;
    yield `${size} ${size} ${count}\n`;
    for (let i = 0; i < size; i++) {
      for (let e = rowStart[i]; e < rowEnd[i]; e++) {
        const imaginary = im ? ` ${exactDecimal(im[e])}` : "";
        yield `${i + 1} ${columns[e] + 1} ${exactDecimal(re[e])}${imaginary}\n`;
      }
    }
  }
  return inChunks(lines());
}

/** A result may hold NaN or ∞, which is written although it is not taken as input. */
function holdsNonFinite(input: MatrixLike): input is SparseMatrix {
  const { rowStart, re, im } = (input ?? {}) as Partial<SparseMatrix>;
  return (
    rowStart instanceof Int32Array &&
    [re, im].some((part) => part instanceof Float64Array && !part.every(Number.isFinite))
  );
}

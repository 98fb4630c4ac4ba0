import { toSparse, type MatrixLike } from "../../linalg/sparse/convert.js";
import { findEntry, type SparseMatrix } from "../../linalg/sparse/matrix.js";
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
  let symmetry = "general";
  if (equalsMirror(matrix, 1)) symmetry = "symmetric";
  else if (im && equalsMirror(matrix, -1)) symmetry = "hermitian";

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

/** Whether each entry has a stored mirror image, equal but for the sign of its imaginary part. */
function equalsMirror(matrix: SparseMatrix, imaginarySign: number): boolean {
  const { size, rowStart, columns, re, im } = matrix;
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      const mirror = findEntry(matrix, columns[e], i);
      if (mirror < 0 || re[mirror] !== re[e]) return false;
      if (im && im[mirror] !== imaginarySign * im[e]) return false;
    }
  }
  return true;
}

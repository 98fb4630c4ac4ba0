import { zeros, type Values } from "../../../linalg/complex.js";
import { addComplexProduct } from "../../../linalg/iterate/columns.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";

/** Σ |ψ_i|² over some states, or with an overlap their Mulliken weights Σ Re ψ_i* (Sψ)_i. */
export function siteWeights(vectors: readonly Values[], overlap?: SparseMatrix): Float64Array {
  const size = vectors[0].re.length;
  const weights = new Float64Array(size);
  for (const { re, im = new Float64Array(size) } of vectors) {
    const image = overlap && addComplexProduct(overlap, overlap, { re, im }, zeros(size, true));
    const { re: sRe, im: sIm = im } = image ?? { re };
    for (let i = 0; i < size; i++) weights[i] += re[i] * sRe[i] + im[i] * sIm[i];
  }
  return weights;
}

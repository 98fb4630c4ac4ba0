import { zeros, type Values } from "../../../linalg/complex.js";
import { algebraOn } from "../../../linalg/dense/algebra.js";
import { doublesOf } from "../../../linalg/hierarchy/workspace.js";
import { retireCore } from "../../../linalg/kernels/backend.js";
import { corner } from "../../../linalg/kernels/core.js";
import { OVERWRITE, TRANSPOSE_B } from "../../../linalg/kernels/kernels.js";
import { copyPattern, type SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { pauses } from "../../../support/pauses.js";
import type { Engine } from "../../run/engine.js";

/** Columns of P that are formed at a time. */
const STRIP = 192;

/** Σ_k w_k c_k c_k† on an analysed pattern, for as many vectors as there are. */
export async function weightedProjector(
  { analysis, runner }: Engine,
  { re, im }: Values,
  weights: Float64Array,
  signal?: AbortSignal,
): Promise<SparseMatrix> {
  const { pattern, mirror } = analysis;
  const { size, rowStart, columns } = pattern;
  const p = zeros(columns.length, im !== undefined);
  const count = weights.subarray(0, re.length / size).findLastIndex((weight) => weight !== 0) + 1;
  if (count === 0) return { ...copyPattern(pattern), ...p };
  const algebra = algebraOn(runner.backend);
  const { workspace } = algebra;
  workspace.reset(
    1,
    im !== undefined,
    doublesOf(size + 2 * STRIP, count + STRIP, im !== undefined),
  );
  const vectors = algebra.push({ rows: size, columns: count, re, im: im ?? re });
  const [weighted, strip] = [workspace.push(STRIP, count), workspace.push(size, STRIP)];
  const { core } = workspace;
  const { heap } = core;
  const pause = pauses(signal);
  for (let first = 0; first < size; first += STRIP) {
    const width = Math.min(STRIP, size - first);
    for (let k = 0; k < count; k++) {
      const [from, to] = [corner(vectors, first, k).at, corner(weighted, 0, k).at];
      for (let j = 0; j < width; j++) heap[to + j] = weights[k] * heap[from + j];
      if (im)
        for (let j = 0; j < width; j++)
          heap[to + weighted.imag + j] = -weights[k] * heap[from + vectors.imag + j];
    }
    const end =
      columns.subarray(rowStart[first], rowStart[first + width]).reduce((a, b) => Math.max(a, b)) +
      1;
    core.multiply(
      end - first,
      width,
      count,
      TRANSPOSE_B | OVERWRITE,
      corner(vectors, first, 0),
      weighted,
      strip,
    );
    for (let j = first; j < first + width; j++) {
      const column = corner(strip, -first, j - first).at;
      for (let e = rowStart[j]; e < rowStart[j + 1]; e++) {
        if (columns[e] < j) continue;
        p.re[e] = p.re[mirror[e]] = heap[column + columns[e]];
        if (p.im && columns[e] > j)
          p.im[e] = -(p.im[mirror[e]] = heap[column + strip.imag + columns[e]]);
      }
    }
    await pause();
  }
  retireCore(runner.backend, core);
  return { ...copyPattern(pattern), ...p };
}

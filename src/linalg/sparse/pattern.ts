import { InputError } from "../../support/errors.js";
import { isUnchanging, requireMemory, shared, sharedCopy } from "../../support/platform/memory.js";
import { mapParts, type Values } from "../complex.js";
import type { SparseMatrix, SparsePattern } from "./matrix.js";
import { transposed } from "./triplets.js";

/** The least symmetric pattern with a full diagonal that contains the given ones. */
export function symmetricUnion(size: number, patterns: readonly SparsePattern[]): SparsePattern {
  const other = patterns.find((pattern) => pattern.size !== size);
  if (other) {
    throw new InputError(`the matrices must be of one size, got ${size} and ${other.size}`);
  }
  const given = patterns.reduce((a, b) => (isSamePattern(a, b) ? a : union(a, b)));
  const { rowStart, columns } = isComplete(given)
    ? given
    : [
        given,
        transposed({ size, rowStart: given.rowStart, columns: given.columns }),
        diagonal(size),
      ].reduce(union);
  return { size, rowStart: sharedCopy(rowStart), columns: sharedCopy(columns) };
}

/** The same matrix with every element stored. */
export function withEveryElement(matrix: SparseMatrix): SparseMatrix {
  const { size } = matrix;
  if (matrix.columns.length === size * size) return matrix;
  const what = `every element of a dense ${size} × ${size} matrix`;
  requireMemory((matrix.im ? 20 : 12) * size * size, what);
  if (size * size >= 2 ** 31) throw new InputError(`${what} is too many: give a sparse one`);
  const rowStart = new Int32Array(size + 1).map((_, row) => row * size);
  const columns = new Int32Array(size * size).map((_, e) => e % size);
  return { size, rowStart, columns, ...valuesOn({ size, rowStart, columns }, matrix) };
}

/** The same matrix with no zero stored. */
export function withoutZeros(matrix: SparseMatrix): SparseMatrix {
  const { size, re, im } = matrix;
  const [rowStart, kept] = [new Int32Array(size + 1), new Int32Array(re.length)];
  for (let row = 0, count = 0; row < size; rowStart[++row] = count) {
    for (let e = matrix.rowStart[row]; e < matrix.rowStart[row + 1]; e++)
      if (re[e] || im?.[e]) kept[count++] = e;
  }
  const entries = kept.subarray(0, rowStart[size]);
  const columns = entries.map((e) => matrix.columns[e]);
  const values = mapParts(matrix, (part) => new Float64Array(entries).map((e) => part[e]));
  return { size, rowStart, columns, ...values };
}

export function isSamePattern(a?: SparsePattern, b?: SparsePattern): boolean {
  if (a === b || !a || !b) return a === b;
  const isSame = (p: Int32Array, q: Int32Array): boolean => {
    if (p.length !== q.length) return false;
    for (let k = 0; k < p.length && p !== q; k++) if (p[k] !== q[k]) return false;
    return true;
  };
  return isSame(a.rowStart, b.rowStart) && isSame(a.columns, b.columns);
}

function diagonal(size: number): SparsePattern {
  const counting = new Int32Array(size + 1).map((_, i) => i);
  return { size, rowStart: counting, columns: counting };
}

/** Whether a pattern is symmetric and has a full diagonal already. */
function isComplete({ size, rowStart, columns }: SparsePattern): boolean {
  // Rows come in order, so each (i, j) must find (j, i) next in line in row j.
  const next = rowStart.slice();
  for (let i = 0; i < size; i++) {
    let hasDiagonal = false;
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      const j = columns[e];
      if (next[j] === rowStart[j + 1] || columns[next[j]++] !== i) return false;
      hasDiagonal ||= j === i;
    }
    if (!hasDiagonal) return false;
  }
  return true;
}

function union(a: SparsePattern, b: SparsePattern): SparsePattern {
  const { size } = a;
  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(a.rowStart[size] + b.rowStart[size]);
  let count = 0;
  for (let i = 0, p = 0, q = 0; i < size; i++) {
    const aEnd = a.rowStart[i + 1];
    const bEnd = b.rowStart[i + 1];
    while (p < aEnd || q < bEnd) {
      const fromA = p < aEnd ? a.columns[p] : size;
      const fromB = q < bEnd ? b.columns[q] : size;
      if (fromA <= fromB) p++;
      if (fromB <= fromA) q++;
      columns[count++] = Math.min(fromA, fromB);
    }
    rowStart[i + 1] = count;
  }
  return { size, rowStart, columns: columns.subarray(0, count) };
}

/** For each entry (i, j) of a symmetric pattern, the position of (j, i). */
export function transposeEntries({ size, rowStart, columns }: SparsePattern): Int32Array {
  const mirror = shared(Int32Array, rowStart[size]);
  const next = rowStart.slice();
  for (let e = 0; e < mirror.length; e++) mirror[e] = next[columns[e]]++;
  return mirror;
}

/** The matrix's values at the positions of a pattern that holds all its nonzeros, in shared memory. */
export function valuesOn(pattern: SparsePattern, matrix: SparseMatrix): Values {
  const { size, rowStart, columns } = pattern;
  if (matrix.size !== size) {
    throw new InputError(`the matrix has ${matrix.size} rows, but ${size} were analysed`);
  }
  if (matrix.columns === columns && isUnchanging(matrix.re))
    return mapParts(matrix, (part) => part);
  const re = shared(Float64Array, rowStart[size]);
  const im = matrix.im && shared(Float64Array, rowStart[size]);
  for (let i = 0; i < size; i++) {
    const end = rowStart[i + 1];
    for (let k = matrix.rowStart[i], e = rowStart[i]; k < matrix.rowStart[i + 1]; k++) {
      const j = matrix.columns[k];
      while (e < end && columns[e] < j) e++;
      if (e < end && columns[e] === j) {
        re[e] = matrix.re[k];
        if (im && matrix.im) im[e] = matrix.im[k];
      } else if (matrix.re[k] || matrix.im?.[k]) {
        throw new InputError(`entry (${i}, ${j}) lies outside the pattern that was analysed`);
      }
    }
  }
  return im ? { re, im } : { re };
}

/** The pattern among ascending sites, and where each of its entries lay. */
export function restricted(whole: SparsePattern, sites: Int32Array): [SparsePattern, Int32Array] {
  const renumbered = new Int32Array(whole.size).fill(-1);
  sites.forEach((site, k) => (renumbered[site] = k));
  const [rowStart, kept] = [new Int32Array(sites.length + 1), new Int32Array(whole.columns.length)];
  for (let row = 0, count = 0; row < sites.length; rowStart[++row] = count) {
    for (let e = whole.rowStart[sites[row]]; e < whole.rowStart[sites[row] + 1]; e++)
      if (renumbered[whole.columns[e]] >= 0) kept[count++] = e;
  }
  const entries = kept.subarray(0, rowStart[sites.length]);
  const columns = entries.map((e) => renumbered[whole.columns[e]]);
  return [{ size: sites.length, rowStart, columns }, entries];
}

// Dense algebra as an oracle. It shares no code with the library.
// A dense matrix is { size, re, im }, in row-major order.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";

/** H − zS as a dense matrix, from sparse H and S. No S means the identity. */
export function denseShifted(h, { re: x, im: y } = { re: 0, im: 0 }, s = undefined) {
  const { size } = h;
  const dense = { size, re: new Float64Array(size * size), im: new Float64Array(size * size) };
  const add = (i, j, re, im) => {
    dense.re[i * size + j] += re;
    dense.im[i * size + j] += im;
  };
  forEachEntry(h, add);
  if (s) forEachEntry(s, (i, j, re, im) => add(i, j, y * im - x * re, -x * im - y * re));
  else for (let i = 0; i < size; i++) add(i, i, -x, -y);
  return dense;
}

/** Calls visit(row, column, re, im) for each stored entry of a sparse matrix. */
export function forEachEntry({ size, rowStart, columns, re, im }, visit) {
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) visit(i, columns[e], re[e], im?.[e] ?? 0);
  }
}

/** The inverse, with its matrix's `logDeterminant`, by Gauss-Jordan with partial pivoting. */
export function denseInverse({ size, re, im }) {
  const rows = Array.from({ length: size }, (_, i) => {
    const row = { re: new Float64Array(2 * size), im: new Float64Array(2 * size) };
    row.re.set(re.subarray(i * size, (i + 1) * size));
    row.im.set(im.subarray(i * size, (i + 1) * size));
    row.re[size + i] = 1;
    return row;
  });
  const logDeterminant = { re: 0, im: 0 };
  for (let k = 0; k < size; k++) {
    const modulus = (i) => Math.hypot(rows[i].re[k], rows[i].im[k]);
    let best = k;
    for (let i = k + 1; i < size; i++) if (modulus(i) > modulus(best)) best = i;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivot = rows[k];
    const [a, b, square] = [pivot.re[k], pivot.im[k], modulus(k) ** 2];
    logDeterminant.re += Math.log(modulus(k));
    logDeterminant.im += Math.atan2(b, a) + (best === k ? 0 : Math.PI);
    addMultiple(pivot, a / square, -b / square, pivot, k, 0);
    for (const row of rows) {
      if (row !== pivot && (row.re[k] || row.im[k])) {
        addMultiple(row, -row.re[k], -row.im[k], pivot, k, 1);
      }
    }
  }
  const inverse = { size, re: new Float64Array(size * size), im: new Float64Array(size * size) };
  rows.forEach((row, i) => {
    inverse.re.set(row.re.subarray(size), i * size);
    inverse.im.set(row.im.subarray(size), i * size);
  });
  return { ...inverse, logDeterminant };
}

/** row = kept·row + (f + ig)·other, from column `from` on. */
function addMultiple(row, f, g, other, from, kept) {
  for (let j = from; j < row.re.length; j++) {
    const re = other.re[j];
    const im = other.im[j];
    row.re[j] = kept * row.re[j] + f * re - g * im;
    row.im[j] = kept * row.im[j] + f * im + g * re;
  }
}

/** The ascending eigenvalues of a sparse Hermitian matrix. [A −B; B A] has each of A + iB twice. */
export function eigenvalues(h) {
  const { size } = h;
  const copies = h.im ? 2 : 1;
  const real = Matrix.zeros(copies * size, copies * size);
  forEachEntry(h, (i, j, re, im) => {
    real.set(i, j, re);
    if (!h.im) return;
    real.set(size + i, size + j, re);
    real.set(size + i, j, im);
    real.set(i, size + j, -im);
  });
  const { realEigenvalues } = new EigenvalueDecomposition(real, { assumeSymmetric: true });
  return realEigenvalues.sort((a, b) => a - b).filter((_, k) => k % copies === 0);
}

/** Σ|x − y| / Σ|y| for complex vectors { re, im }. */
export function relativeError(x, y) {
  let error = 0;
  let norm = 0;
  for (let k = 0; k < y.re.length; k++) {
    error += Math.hypot(x.re[k] - y.re[k], (x.im?.[k] ?? 0) - (y.im?.[k] ?? 0));
    norm += Math.hypot(y.re[k], y.im?.[k] ?? 0);
  }
  return error / norm;
}

/** A dense matrix's values at the entries of a sparse pattern. */
export function onPattern(dense, { size, rowStart, columns }) {
  const values = { re: new Float64Array(columns.length), im: new Float64Array(columns.length) };
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      values.re[e] = dense.re[i * size + columns[e]];
      values.im[e] = dense.im[i * size + columns[e]];
    }
  }
  return values;
}

export function diagonalOf({ size, re, im }) {
  const along = (part) => Float64Array.from({ length: size }, (_, i) => part[i * size + i]);
  return { re: along(re), im: along(im) };
}

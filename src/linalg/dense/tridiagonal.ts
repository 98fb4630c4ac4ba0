import { ComputationError } from "../../support/errors.js";

const MOST_SWEEPS = 100;

/**
 * Replaces the diagonal of a real symmetric tridiagonal matrix by its eigenvalues, in no order, by
 * implicit QR steps with Wilkinson's shift. `couplings[k]` joins k − 1 and k, and is spoilt. `rows`,
 * if they start as the identity, end as the eigenvectors.
 */
export function diagonalizeTridiagonal(
  diagonal: Float64Array,
  couplings: Float64Array,
  rows?: readonly Float64Array[],
): void {
  const norm = diagonal.reduce(
    (most, d, k) => Math.max(most, Math.abs(d), Math.abs(couplings[k])),
    0,
  );
  if (norm === 0) return;
  // Scaled to order 1, squares neither overflow nor matter when they underflow.
  const unit = 2 ** Math.floor(Math.log2(norm));
  for (const part of [diagonal, couplings]) part.forEach((value, k) => (part[k] = value / unit));

  // A shift cannot tell levels apart that differ by less than their own rounding.
  const isNegligible = (k: number): boolean =>
    Math.abs(couplings[k]) <=
    Number.EPSILON * (0.25 + Math.abs(diagonal[k - 1]) + Math.abs(diagonal[k]));

  for (let last = diagonal.length - 1, sweeps = 0; last > 0;) {
    let first = last;
    while (first > 0 && !isNegligible(first)) first--;
    if (first === last) [last, sweeps] = [last - 1, 0];
    else if (sweeps++ < MOST_SWEEPS) chaseBulge(diagonal, couplings, first, last, rows);
    else throw new ComputationError("the dense eigenvalues did not converge");
  }
  diagonal.forEach((value, k) => (diagonal[k] = value * unit));
}

function chaseBulge(
  d: Float64Array,
  e: Float64Array,
  first: number,
  last: number,
  rows?: readonly Float64Array[],
): void {
  const half = (d[last - 1] - d[last]) / 2;
  const shift = d[last] - e[last] ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, e[last]));
  let pivot = d[first] - shift;
  let bulge = e[first + 1];
  for (let k = first; k < last; k++) {
    const square = pivot * pivot + bulge * bulge;
    const radius = square > 1e-280 ? Math.sqrt(square) : Math.hypot(pivot, bulge);
    const cos = radius === 0 ? 1 : pivot / radius;
    const sin = radius === 0 ? 0 : bulge / radius;
    if (k > first) e[k] = radius;
    const mixed = (d[k + 1] - d[k]) * sin + 2 * cos * e[k + 1];
    d[k] += sin * mixed;
    d[k + 1] -= sin * mixed;
    pivot = e[k + 1] = cos * mixed - e[k + 1];
    if (k + 1 < last) {
      bulge = sin * e[k + 2];
      e[k + 2] *= cos;
    }
    if (rows) turn(rows[k], rows[k + 1], cos, sin);
  }
}

export function turn(upper: Float64Array, lower: Float64Array, cos: number, sin: number): void {
  for (let k = 0; k < upper.length; k++) {
    const above = upper[k];
    const below = lower[k];
    upper[k] = cos * above + sin * below;
    lower[k] = cos * below - sin * above;
  }
}

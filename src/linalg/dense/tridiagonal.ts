import { ComputationError } from "../../support/errors.js";
import type { Core, View } from "../kernels/core.js";

const MOST_SWEEPS = 100;
/** Rotations wait until they fill so many numbers. */
const MOST_WAITING = 3 * 1024;

/** Vectors that take plane rotations, which are listed as for the kernels' `rotate`. */
export interface Rotated {
  /** Room for the list: `MOST_WAITING`, and three numbers for each vector. */
  turns(): Float64Array;
  rotate(count: number): void;
}

/** The columns of a real matrix. The list lies in the heap's packing space. */
export function columnsIn(core: Core, view: View, rows: number): Rotated {
  return { turns: () => core.heap, rotate: (count) => core.rotate(rows, count, 0, view) };
}

/** Gauss's rule of a Jacobi matrix: its ascending eigenvalues, and the square of each vector's first component. */
export function gaussRule(
  diagonal: readonly number[],
  couplings: readonly number[],
): { nodes: Float64Array; weights: number[] } {
  const values = Float64Array.from(diagonal);
  const firsts = values.map((_, k) => Number(k === 0));
  const turns = new Float64Array(MOST_WAITING + 3 * values.length);
  diagonalizeTridiagonal(values, Float64Array.from(couplings), {
    turns: () => turns,
    rotate(count) {
      for (let at = 0; at < 3 * count; at += 3) {
        const j = turns[at];
        const x = firsts[j];
        firsts[j] = turns[at + 1] * x + turns[at + 2] * firsts[j + 1];
        firsts[j + 1] = turns[at + 1] * firsts[j + 1] - turns[at + 2] * x;
      }
    },
  });
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  return { weights: order.map((k) => firsts[k] ** 2), nodes: values.sort() };
}

/**
 * Replaces the diagonal of a real symmetric tridiagonal matrix by its eigenvalues, in no order, by
 * QR steps with Wilkinson's shift. `couplings[k]` joins k − 1 and k, and is spoilt. The
 * `vectors`, if they start as the identity, end as the eigenvectors.
 */
export function diagonalizeTridiagonal(
  diagonal: Float64Array,
  couplings: Float64Array,
  vectors?: Rotated,
): void {
  const size = diagonal.length;
  let norm = 0;
  for (let k = 0; k < size; k++)
    norm = Math.max(norm, Math.abs(diagonal[k]), Math.abs(couplings[k]));
  if (norm === 0) return;
  // Scaled to order 1, squares neither overflow nor matter when they underflow.
  const unit = norm > 1e-30 && norm < 1e30 ? 1 : 2 ** Math.floor(Math.log2(norm));
  for (let k = 0; unit !== 1 && k < size; k++) {
    diagonal[k] /= unit;
    couplings[k] /= unit;
  }
  const floor = norm / unit / 8;

  let waiting = 0;
  for (let last = size - 1, sweeps = 0; last > 0;) {
    let first = last;
    // A shift cannot tell levels apart that differ by less than their own rounding.
    for (; first > 0; first--) {
      const scale = floor + Math.abs(diagonal[first - 1]) + Math.abs(diagonal[first]);
      if (Math.abs(couplings[first]) <= Number.EPSILON * scale) break;
    }
    if (first === last) {
      last--;
      sweeps = 0;
    } else if (sweeps++ < MOST_SWEEPS) {
      stepQR(diagonal, couplings, first, last, vectors?.turns(), waiting);
      waiting += 3 * (last - first);
    } else throw new ComputationError("the dense eigenvalues did not converge");
    if (last > 0 && waiting < MOST_WAITING) continue;
    vectors?.rotate(waiting / 3);
    waiting = 0;
  }
  for (let k = 0; unit !== 1 && k < size; k++) diagonal[k] *= unit;
}

/**
 * T − σ = QR, and then T ← RQ + σ. Notes the rotations in `turns`, from `at` on.
 *
 * Rotation k has the cosine P_k/R_k, where P_k is the leading minor of T − σ that ends at k, and
 * R_k² = P_k² + e_(k+1)² R_(k−1)². So no step waits for the root or the quotient of the one before.
 */
function stepQR(
  d: Float64Array,
  e: Float64Array,
  first: number,
  last: number,
  turns: Float64Array | undefined,
  at: number,
): void {
  const half = (d[last - 1] - d[last]) / 2;
  const shift =
    d[last] -
    e[last] ** 2 / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + e[last] * e[last]));
  let minor = d[first] - shift;
  let before = 1;
  let square = 1;
  let radius = 1;
  let inverse = 1;
  let sin = 0;
  // The diagonal of RQ is γ_k + (d_(k+1) − σ) − γ_(k+1), with γ_k = P_k P_(k−1)/R_(k−1)².
  let gamma = minor;
  for (let k = first; k < last; k++) {
    const coupling = e[k + 1];
    square = minor * minor + coupling * coupling * square;
    const next = (d[k + 1] - shift) * minor - coupling * coupling * before;
    const root = Math.sqrt(square);
    if (k > first) e[k] = sin * root * inverse;
    inverse = 1 / root;
    const cos = minor * inverse;
    sin = coupling * radius * inverse;
    const following = cos * next * inverse;
    d[k] = gamma - following + d[k + 1];
    gamma = following;
    before = minor;
    minor = next;
    radius = root;
    if (!(square > 1e-100 && square < 1e100)) {
      before *= inverse;
      minor *= inverse;
      square = radius = inverse = 1;
    }
    if (!turns) continue;
    turns[at++] = k;
    turns[at++] = cos;
    turns[at++] = sin;
  }
  e[last] = sin * minor * inverse;
  d[last] = gamma + shift;
}

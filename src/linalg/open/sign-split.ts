import type { Complex } from "../complex.js";
import type { Algebra } from "../dense/algebra.js";
import { invertFactor } from "../dense/cholesky.js";
import * as dense from "../dense/matrix.js";
import { addToDiagonal, adjoint, combine, span, type Dense } from "../dense/matrix.js";
import { product, timesTriangle } from "../dense/products.js";
import { OVERWRITE, TRANSPOSE_A, TRANSPOSE_B } from "../kernels/kernels.js";
import { cayley, type Recurrence } from "./transfer.js";

/** Bases of the states that fade fast towards each side, and an orthonormal one of the slow ones. */
export interface Split {
  readonly fast: readonly Dense[];
  readonly slow: Dense;
}

const MOST_STEPS = 20;
/** A step that changes Σ |S_ij|² by more would cost the result its tenth digit. */
const LARGEST_CHANGE = 5e6;

/**
 * Splits the states of a Hermitian chain at the circle through `pole`, just inside the unit circle.
 * The matrix sign function runs on the kernels, and leaves a Schur form only the slow states.
 * Undefined if that circle is ill conditioned.
 */
export function splitFast(
  algebra: Algebra,
  chain: Recurrence,
  pole: Complex,
  sides: readonly number[],
): Split | undefined {
  const start = cayley(algebra, chain, pole);
  const sign = start && signOf(algebra, start);
  if (!sign) return undefined;
  const size = sign.rows;
  const inner = addToDiagonal(combine([-0.5, sign]), 0.5);
  const count = Math.round(dense.realTrace(inner));
  if (!(count >= 0 && 2 * count <= size)) return undefined;

  // The current's form J = [0 1; −1 0] pairs λ with 1/λ̄, so the outer projector is J⁻¹·inner†·J.
  const exchanged = span(0, size).map((i) => (i + size / 2) % size);
  const outer = dense.select(adjoint(inner), exchanged, exchanged);
  for (let j = 0, k = 0; j < size; j++) {
    for (let i = 0; i < size; i++, k++) {
      if (2 * i < size === 2 * j < size) continue;
      outer.re[k] = -outer.re[k];
      outer.im[k] = -outer.im[k];
    }
  }
  const middle = addToDiagonal(combine([-1, inner], [-1, outer]), 1);
  const fast = sides.map((side) => rangeOf(algebra, side > 0 ? inner : outer, count));
  const slow = orthonormal(algebra, rangeOf(algebra, middle, size - 2 * count));
  return slow && fast.every((basis) => basis !== undefined) ? { fast, slow } : undefined;
}

/** Newton's iteration S ← (S + S⁻¹)/2, which squares each λ/σ. */
function signOf(algebra: Algebra, start: Dense): Dense | undefined {
  const { core } = algebra.workspace;
  const size = start.rows;
  return algebra.scoped(() => {
    const [s, inverse] = [algebra.push(start), algebra.workspace.push(size, size)];
    for (let step = 0; step < MOST_STEPS; step++) {
      core.copy(size, size, 0, s, inverse);
      if (!algebra.invertInPlace(inverse, size)) return undefined;
      const { heap } = core;
      let change = 0;
      for (let part = 0; part < (s.imag ? 2 : 1) * size; part++) {
        for (
          let p = s.at + part * (s.imag || s.stride), q = p + inverse.at - s.at, i = 0;
          i < size;
          i++
        ) {
          const difference = 0.5 * (heap[q + i] - heap[p + i]);
          heap[p + i] += difference;
          change += difference * difference;
        }
      }
      if (!(change < LARGEST_CHANGE)) return undefined;
      // The error that is left is about this sum, and projecting twice squares it.
      if (change < 1e-7) return algebra.read(s, size, size);
    }
    return undefined;
  }, dense.isReal(start));
}

/** A nearly orthonormal basis of a projector's range, from vectors in no pattern, projected twice. */
function rangeOf(algebra: Algebra, projector: Dense, rank: number): Dense | undefined {
  const start = dense.zeros(projector.rows, rank);
  for (let k = 0, state = 1; k < start.re.length; k++) {
    start.re[k] = (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;
  }
  const rough = orthonormal(algebra, algebra.product(projector, start));
  return rough && algebra.product(projector, rough);
}

/** B·W†, with W⁻¹ the Cholesky factor of B†·B. */
function orthonormal(algebra: Algebra, basis?: Dense): Dense | undefined {
  if (!basis || basis.columns === 0) return basis;
  const { workspace } = algebra;
  const { rows, columns } = basis;
  return algebra.scoped(() => {
    const [b, w] = [algebra.push(basis), workspace.push(columns, columns)];
    product(workspace, columns, columns, rows, TRANSPOSE_A | OVERWRITE, b, b, w);
    if (!invertFactor(algebra, w, columns)) return undefined;
    const q = workspace.push(rows, columns);
    timesTriangle(workspace, columns, rows, TRANSPOSE_B, b, w, q);
    return algebra.read(q, rows, columns);
  }, dense.isReal(basis));
}

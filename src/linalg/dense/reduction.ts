/** Householder's reduction of a Hermitian matrix to a tridiagonal one, with its work in the kernels' products. */
import type { Complex } from "../complex.js";
import { corner, type Core, type View } from "../kernels/core.js";
import { OVERWRITE, TRANSPOSE_A, TRANSPOSE_B } from "../kernels/kernels.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { makeReflection } from "./reflection.js";

/** Reflections whose updates wait, to be made as one product. */
const PANEL = 16;
/** The native kernels multiply a block up to this size by a vector without packing it. */
const UNPACKED = 384;

/** T = Q†AQ, with Q = P₀ P₁ … and P_k = 1 − v_k v_k†. */
export interface Reduction {
  readonly diagonal: Float64Array;
  /** T(k + 1, k). */
  readonly below: readonly Complex[];
}

/**
 * Leaves v_k in column k of A, below the diagonal. A step is A −= vw† + wv†, with w = Av − (v†Av/2) v.
 * Within a panel the matrix is A + L·Rᵀ, where L has the columns v, w and R the columns −w̄, −v̄.
 */
export function reduce(workspace: Workspace, a: View, size: number): Reduction {
  const [left, right, along] = [size, size, 2 * PANEL].map((rows) =>
    workspace.push(rows, 2 * PANEL),
  );
  const { core } = workspace;
  const { heap } = core;
  const [diagonal, noImaginary] = [new Float64Array(size), new Float64Array(size)];
  const below: Complex[] = [];
  for (let k = 0, waiting = 0; k < size; k++) {
    const own = corner(a, k, k);
    if (waiting > 0) {
      const width = waiting === 2 * PANEL ? size - k : 1;
      core.multiply(
        size - k,
        width,
        waiting,
        TRANSPOSE_B,
        corner(left, k, 0),
        corner(right, k, 0),
        own,
      );
      waiting %= 2 * PANEL;
    }
    diagonal[k] = heap[own.at];
    const rest = size - k - 1;
    if (rest === 0) break;
    const v = corner(own, 1, 0);
    const part = (at: number): Float64Array => heap.subarray(at, at + rest);
    below.push(
      makeReflection(part(v.at), v.imag ? part(v.at + v.imag) : noImaginary.subarray(0, rest)),
    );

    const [l, r] = [corner(left, k + 1, 0), corner(right, k + 1, 0)];
    const w = corner(l, 0, waiting + 1);
    timesVector(core, rest, corner(own, 1, 1), v, w);
    if (waiting > 0) {
      core.multiply(waiting, 1, rest, TRANSPOSE_A | OVERWRITE, r, v, along);
      core.multiply(rest, 1, waiting, 0, l, along, w);
    }
    addUpdate(heap, rest, v, corner(l, 0, waiting), corner(r, 0, waiting));
    waiting += 2;
  }
  return { diagonal, below };
}

/** w = A·v. */
function timesVector(core: Core, size: number, a: View, v: View, w: View): void {
  for (let j = 0; j < size; j += UNPACKED) {
    for (let i = 0; i < size; i += UNPACKED) {
      const [m, k] = [Math.min(UNPACKED, size - i), Math.min(UNPACKED, size - j)];
      core.multiply(
        m,
        1,
        k,
        j === 0 ? OVERWRITE : 0,
        corner(a, i, j),
        corner(v, j, 0),
        corner(w, i, 0),
      );
    }
  }
}

/** Fills two columns of L and of R, given Av in the second of L's. */
function addUpdate(heap: Float64Array, rows: number, v: View, left: View, right: View): void {
  const { stride, imag } = left;
  let product = 0;
  for (let part = 0; part <= imag; part += imag || 1) {
    for (let i = part; i < part + rows; i++) product += heap[v.at + i] * heap[left.at + stride + i];
  }
  for (let part = 0, sign = -1; part <= imag; part += imag || 1, sign = 1) {
    for (let i = part; i < part + rows; i++) {
      const x = (heap[left.at + i] = heap[v.at + i]);
      heap[right.at + i] = sign * (heap[left.at + stride + i] -= (product / 2) * x);
      heap[right.at + stride + i] = sign * x;
    }
  }
}

/** Householder's reduction of a Hermitian matrix to a tridiagonal one, and the way back. */
import { product } from "./products.js";
import type { Complex } from "../complex.js";
import { corner, type Core, type View } from "../kernels/core.js";
import { LOWER, NEGATE, OVERWRITE, TRANSPOSE_A, TRANSPOSE_B } from "../kernels/kernels.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { makeReflection } from "./reflection.js";

/** Reflections whose updates wait, to be made as one product. */
const PANEL = 16;
/** Those that are applied to vectors as one product. */
const RUN = 96;

/** From so many rows on, a product with a vector is in so many parts, for threads to share. */
const [PARTED_FROM, PARTS] = [640, 4];

/** T = Q†AQ, with Q = P₀ P₁ … and P_k = 1 − v_k v_k†. */
export interface Reduction {
  readonly diagonal: Float64Array;
  /** T(k + 1, k). */
  readonly below: readonly Complex[];
}

/**
 * Reads the lower triangle, and leaves v_k in column k below the diagonal. A step is A −= vw† + wv†, with w = Av − (v†Av/2) v.
 * Within a panel the matrix is A + L·Rᵀ, where L has the columns v, w and R the columns −w̄, −v̄.
 */
export function reduce(workspace: Workspace, a: View, size: number): Reduction {
  const [left, right, spare, along] = [size, size, size, 2 * PANEL].map((rows) =>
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
      const [l, r] = [corner(left, k, 0), corner(right, k, 0)];
      core.multiply(size - k, width, waiting, TRANSPOSE_B | LOWER, l, r, own);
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
    hermitianTimes(core, rest, corner(own, 1, 1), v, w, spare);
    if (waiting > 0) {
      core.multiply(waiting, 1, rest, TRANSPOSE_A | OVERWRITE, r, v, along);
      core.multiply(rest, 1, waiting, 0, l, along, w);
    }
    addUpdate(heap, rest, v, corner(l, 0, waiting), corner(r, 0, waiting));
    waiting += 2;
  }
  return { diagonal, below };
}

/** y = A·x. The parts have equal areas, and are the same on any number of threads. */
function hermitianTimes(core: Core, size: number, a: View, x: View, y: View, spare: View): void {
  if (size < PARTED_FROM) return core.hermitianTimes(size, size, a, x, y);
  const start = (part: number): number =>
    part < PARTS ? (size * (1 - Math.sqrt(1 - part / PARTS))) & -8 : size;
  core.together(() => {
    for (let part = 0; part < PARTS; part++) {
      const j = start(part);
      const into = part === 0 ? y : corner(spare, j, part);
      core.hermitianTimes(size - j, start(part + 1) - j, corner(a, j, j), corner(x, j, 0), into);
    }
  });
  const { heap } = core;
  for (let part = 1; part < PARTS; part++) {
    for (let plane = 0; plane <= y.imag; plane += y.imag || 1) {
      const [from, to] = [corner(spare, plane, part).at, y.at + plane];
      for (let i = start(part); i < size; i++) heap[to + i] += heap[from + i];
    }
  }
}

/** Fills two columns of L and of R, given Av in the second of L's. */
function addUpdate(heap: Float64Array, rows: number, v: View, left: View, right: View): void {
  const { stride, imag } = left;
  let dot = 0;
  for (let part = 0; part <= imag; part += imag || 1) {
    for (let i = part; i < part + rows; i++) dot += heap[v.at + i] * heap[left.at + stride + i];
  }
  for (let part = 0, sign = -1; part <= imag; part += imag || 1, sign = 1) {
    for (let i = part; i < part + rows; i++) {
      const x = (heap[left.at + i] = heap[v.at + i]);
      heap[right.at + i] = sign * (heap[left.at + stride + i] -= (dot / 2) * x);
      heap[right.at + stride + i] = sign * x;
    }
  }
}

/** Z ← Q·Z for `count` columns, with A as `reduce` left it. A run of reflections is 1 − V·T·V†. */
export function reflectBack(
  workspace: Workspace,
  a: View,
  size: number,
  z: View,
  count: number,
): void {
  const { core, top } = workspace;
  const run = Math.min(size > 600 ? RUN : RUN / 3, size);
  const [gram, t, along, vt] = [
    [run, run],
    [run, run],
    [run, count],
    [size, run],
  ].map(([m, n]) => workspace.push(m, n));
  for (let end = size - 1; end > 0 && count > 0; end -= run) {
    const first = Math.max(end - run, 0);
    const [width, rows] = [end - first, size - first - 1];
    const [v, target] = [corner(a, first + 1, first), corner(z, first + 1, 0)];
    for (let j = 1; j < width; j++) core.clear(j, 1, 0, corner(v, 0, j));
    // Column j of T is −T·V†v_j above a 1.
    product(workspace, width, width, rows, TRANSPOSE_A | NEGATE | OVERWRITE, v, v, gram);
    core.clear(width, width, 0, t);
    for (let j = 0; j < width; j++) {
      if (j > 0) core.multiply(j, 1, j, 0, t, corner(gram, 0, j), corner(t, 0, j));
      core.heap[corner(t, j, j).at] = 1;
    }
    product(workspace, rows, width, width, NEGATE | OVERWRITE, v, t, vt);
    product(workspace, width, count, rows, TRANSPOSE_A | OVERWRITE, v, target, along);
    core.multiply(rows, count, width, 0, vt, along, target);
  }
  workspace.top = top;
}

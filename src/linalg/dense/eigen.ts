/** The eigenproblem of a dense Hermitian matrix. */
import { ComputationError } from "../../support/errors.js";
import { doublesOf } from "../hierarchy/workspace.js";
import { corner, layOut, type View } from "../kernels/core.js";
import type { Algebra } from "./algebra.js";
import { divideAndConquer, type Ceiling } from "./divide.js";
import { isReal, span, type Dense } from "./matrix.js";
import { reduce, reflectBack, type Reduction } from "./reduction.js";
import { diagonalizeTridiagonal } from "./tridiagonal.js";

/** Ascending eigenvalues, each right to a few roundings of the norm, and a unit vector in each column. */
export interface Eigenpairs {
  readonly values: Float64Array;
  readonly vectors: Dense;
}

/** The same in the heap, with vectors for the lowest `count` of the values. */
export interface Diagonalized {
  readonly values: Float64Array;
  readonly vectors: View;
  readonly count: number;
}

/** The room that an eigenproblem takes on a workspace's stacks, at most, its matrix included. */
export function eigenDoubles(size: number, complex: boolean): number {
  return 2 * doublesOf(size, size + 256, complex) + 2 * doublesOf(size, size, false);
}

export function eigenvalues(algebra: Algebra, a: Dense): Float64Array {
  return algebra.scoped(() => levelsOf(algebra, algebra.push(a), a.rows), isReal(a));
}

/** A real matrix has real vectors. */
export function eigenpairs(algebra: Algebra, a: Dense): Eigenpairs {
  return algebra.scoped(() => {
    const { values, vectors } = diagonalize(algebra, algebra.push(a), a.rows);
    return { values, vectors: algebra.read(vectors, a.rows, a.rows) };
  }, isReal(a));
}

/** Spoils A. */
export function levelsOf(algebra: Algebra, a: View, size: number): Float64Array {
  const { diagonal, couplings, unit } = tridiagonalize(algebra, a, size);
  diagonalizeTridiagonal(diagonal, couplings);
  return diagonal.sort().map((value) => unit * value);
}

/** Spoils A, and pushes the vectors. */
export function diagonalize(
  algebra: Algebra,
  a: View,
  size: number,
  ceiling?: Ceiling,
): Diagonalized {
  const { workspace } = algebra;
  const vectors = workspace.push(size, size);
  const { diagonal, couplings, below, unit } = tridiagonalize(algebra, a, size);
  const inUnit = (values: Float64Array): Float64Array => values.map((value) => unit * value);
  const highest: Ceiling = (values) => (ceiling?.(inUnit(values)) ?? Infinity) / unit;
  const found = algebra.scoped(() => {
    const [q, u] = [workspace.push(size, size), workspace.push(size, size)];
    const squares = { q, u, packed: layOut(vectors.at, size, false) };
    divideAndConquer(workspace.core, diagonal, couplings, squares, highest);
    const values = diagonal.slice().sort();
    const limit = highest(values);
    const order = span(0, size)
      .filter((k) => diagonal[k] <= limit)
      .sort((p, r) => diagonal[p] - diagonal[r]);
    const phases = phasesOf(below);
    const { heap } = workspace.core;
    order.forEach((k, j) => {
      const [from, { at, imag }] = [corner(q, 0, k).at, corner(vectors, 0, j)];
      for (let i = 0; i < size; i++) heap[at + i] = phases.re[i] * heap[from + i];
      if (imag) for (let i = 0; i < size; i++) heap[at + imag + i] = phases.im[i] * heap[from + i];
    });
    return { values: inUnit(values), vectors, count: order.length };
  }, true);
  reflectBack(workspace, a, size, vectors, found.count);
  return found;
}

/** In a `unit` that is a power of two, so that no product overflows or is flushed to zero. */
function tridiagonalize(
  algebra: Algebra,
  a: View,
  size: number,
): Reduction & { couplings: Float64Array; unit: number } {
  const { workspace } = algebra;
  const { core } = workspace;
  const norm = core.largest(size, size, a);
  const unit = norm < 1e-300 ? 1 : 2 ** Math.floor(Math.log2(norm));
  for (let j = 0, { heap } = core; unit !== 1 && j < size; j++) {
    for (let part = 0; part <= a.imag; part += a.imag || 1) {
      const start = a.at + j * a.stride + part;
      for (let at = start + j, scale = 1 / unit; at < start + size; at++) heap[at] *= scale;
    }
  }
  const { diagonal, below } = algebra.scoped(() => reduce(workspace, a, size), a.imag === 0);
  const couplings = diagonal.map((_, k) =>
    k > 0 ? Math.hypot(below[k - 1].re, below[k - 1].im) : 0,
  );
  if (!Number.isFinite(unit) || diagonal.some((d, k) => !Number.isFinite(d + couplings[k]))) {
    throw new ComputationError("a dense eigenproblem overflows, or has an entry that is no number");
  }
  return { diagonal, below, couplings, unit };
}

/** T = U·|T|·U† for the phases u_(k+1) = u_k T(k + 1, k)/|T(k + 1, k)|. */
function phasesOf(below: Reduction["below"]): { re: Float64Array; im: Float64Array } {
  const phases = {
    re: new Float64Array(below.length + 1).fill(1),
    im: new Float64Array(below.length + 1),
  };
  let [x, y] = [1, 0];
  below.forEach(({ re, im }, k) => {
    const length = Math.hypot(re, im) * Math.hypot(x, y);
    if (length > 1e-300) [x, y] = [(x * re - y * im) / length, (x * im + y * re) / length];
    [phases.re[k + 1], phases.im[k + 1]] = [x, y];
  });
  return phases;
}

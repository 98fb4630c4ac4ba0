/** The eigenproblem of a dense Hermitian matrix, of which both triangles are read. */
import { ComputationError } from "../../support/errors.js";
import { doublesOf } from "../hierarchy/workspace.js";
import type { Algebra } from "./algebra.js";
import {
  combine,
  identity,
  isReal,
  largest,
  scaled,
  select,
  span,
  addToDiagonal,
  type Dense,
} from "./matrix.js";
import { reduce, type Reduction } from "./reduction.js";
import { diagonalizeTridiagonal } from "./tridiagonal.js";

/** Ascending eigenvalues, each right to a few roundings of the norm, and a unit vector in each column. */
export interface Eigenpairs {
  readonly values: Float64Array;
  readonly vectors: Dense;
}

/** Reflections that are applied to the vectors as one product. */
const PANEL = 128;

/** The room that an eigenproblem takes on a workspace's stacks, at most. */
export function eigenDoubles(size: number, complex: boolean): number {
  return 3 * doublesOf(size, size + 64, complex);
}

export function eigenvalues(algebra: Algebra, a: Dense): Float64Array {
  const { diagonal, below, unit } = tridiagonalize(algebra, a, false);
  diagonalizeTridiagonal(diagonal, moduliOf(below));
  return diagonal.sort().map((value) => unit * value);
}

/** A real matrix has real vectors. */
export function eigenpairs(algebra: Algebra, a: Dense): Eigenpairs {
  const { rows: size } = a;
  const { diagonal, below, unit, reflections } = tridiagonalize(algebra, a, true);
  const z = identity(size);
  const columns = Array.from(diagonal, (_, k) => z.re.subarray(k * size, (k + 1) * size));
  diagonalizeTridiagonal(diagonal, moduliOf(below), columns);
  const order = span(0, size).sort((p, q) => diagonal[p] - diagonal[q]);
  const vectors = withPhases(select(z, undefined, order), below);
  return {
    values: Float64Array.from(order, (k) => unit * diagonal[k]),
    vectors: reflected(algebra, reflections, vectors),
  };
}

/** In a `unit` that is a power of two, so that no product overflows or is flushed to zero. */
function tridiagonalize(
  algebra: Algebra,
  a: Dense,
  keepsReflections: boolean,
): Reduction & { unit: number; reflections: Dense } {
  const norm = largest(a);
  if (!Number.isFinite(norm)) {
    throw new ComputationError("a dense eigenproblem overflows, or has an entry that is no number");
  }
  const unit = norm < 1e-300 || (norm > 1e-9 && norm < 1e9) ? 1 : 2 ** Math.floor(Math.log2(norm));
  return algebra.scoped(() => {
    const view = algebra.push(unit === 1 ? a : combine([1 / unit, a]));
    const { diagonal, below } = reduce(algebra.workspace, view, a.rows);
    const reflections = algebra.read(view, a.rows, keepsReflections ? a.rows - 1 : 0);
    return { diagonal, below, unit, reflections };
  }, isReal(a));
}

/** At k, the modulus that joins k − 1 and k. */
function moduliOf(below: Reduction["below"]): Float64Array {
  const moduli = new Float64Array(below.length + 1);
  below.forEach(({ re, im }, k) => (moduli[k + 1] = Math.hypot(re, im)));
  return moduli;
}

/** T = U·|T|·U† for the phases u_(k+1) = u_k T(k + 1, k)/|T(k + 1, k)|. Makes the real Z into U·Z. */
function withPhases(z: Dense, below: Reduction["below"]): Dense {
  let [x, y] = [1, 0];
  below.forEach(({ re, im }, k) => {
    const length = Math.hypot(re, im) * Math.hypot(x, y);
    if (length > 1e-300) [x, y] = [(x * re - y * im) / length, (x * im + y * re) / length];
    for (let at = k + 1; at < z.re.length; at += z.rows) {
      if (y !== 0) z.im[at] = y * z.re[at];
      z.re[at] *= x;
    }
  });
  return z;
}

/** Q·Z. A run of reflections is 1 − V·T·V†, where T⁻¹ is V†V above its diagonal of ones. */
function reflected(algebra: Algebra, reflections: Dense, z: Dense): Dense {
  for (let end = reflections.columns; end > 0; end -= PANEL) {
    const first = Math.max(end - PANEL, 0);
    const v = scaled(select(reflections, undefined, span(first, end)), (i, j) =>
      Number(i > first + j),
    );
    const upper = scaled(algebra.inner(v, v), (i, j) => Number(i < j));
    const t = algebra.inverse(addToDiagonal(upper, 1)) as Dense;
    z = combine([1, z], [-1, algebra.product(algebra.product(v, t), algebra.inner(v, z))]);
  }
  return z;
}

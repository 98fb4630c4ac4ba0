/** All the solutions of Hc = εSc, for a sparse pencil that is small enough to be made dense. */
import { InputError } from "../../support/errors.js";
import type { Values } from "../complex.js";
import type { Work } from "../cost/rates.js";
import type { Analysis } from "../hierarchy/analysis.js";
import type { Pencil } from "../hierarchy/pencil.js";
import type { Workspace } from "../hierarchy/workspace.js";
import type { SparsePattern } from "../sparse/matrix.js";
import { Algebra } from "./algebra.js";
import { inverseCholesky } from "./cholesky.js";
import { eigenDoubles, eigenpairs, type Eigenpairs } from "./eigen.js";
import {
  adjoint,
  combine,
  hermitianPart,
  isReal,
  rowProducts,
  select,
  span,
  zeros,
  type Dense,
} from "./matrix.js";
import { preciseInner } from "./precise.js";

export interface SpectrumTask {
  readonly kind: "spectrum";
  /** S is a mass matrix: S⁻¹H is Hermitian, and the vectors are orthonormal without S. */
  readonly isOrthogonal: boolean;
  /** Vectors are refined if their rounding comes near this. */
  readonly tolerance: number;
}

export interface SpectrumResult {
  /** Ascending. */
  readonly levels: Float64Array;
  /** conj(c_ik) at k + i·size, for site i of state k. */
  readonly amplitudes: Values;
  /** max √(S_ii (S⁻¹)_ii), which is 1 in an orthogonal basis. */
  readonly amplification: number;
  /** How far rounding may have moved a level or mixed two, relative to the largest. */
  readonly rounding: number;
}

const ROUNDING = 16 * Number.EPSILON;
/** With less amplification than this, refining gains little. */
const WELL_CONDITIONED = 4;
/** States are refined if their rounding is above this share of the tolerance. */
const TOL_SHARE = 1e-3;
/** A row or a level below this share of the largest is on another scale. */
const SMALL = 1e-4;

export function spectrumCost(
  _: SpectrumTask,
  { h, s }: Pencil,
  { pattern: { size } }: Analysis,
): Work & { bytes: number } {
  const parts = (h.im ?? s?.im) ? 2 : 1;
  const bytes = 8 * (eigenDoubles(size, parts > 1) + (s ? 12 : 8) * parts * size ** 2);
  return { flops: 20 * parts ** 2 * size ** 3, steps: 2 * size ** 3, bytes };
}

export function findSpectrum(
  { isOrthogonal, tolerance }: SpectrumTask,
  pencil: Pencil,
  { pattern, diagonalEntry }: Analysis,
  workspace: Workspace,
): SpectrumResult {
  workspace.reset(1, true, eigenDoubles(pattern.size, Boolean(pencil.h.im ?? pencil.s?.im)));
  const algebra = new Algebra(workspace);
  const [h, s] = [toDense(pattern, pencil.h), pencil.s && toDense(pattern, pencil.s)];
  let { values, vectors } = s ? withMetric(algebra, h, s, isOrthogonal) : graded(algebra, h);
  // (S⁻¹)_ii is Σ_k |c_ik|².
  const weights = isOrthogonal ? undefined : pencil.s?.re;
  const square = rowProducts(vectors, vectors).reduce(
    (most, inverse, i) => Math.max(most, weights ? inverse * weights[diagonalEntry[i]] : 1),
    1,
  );
  const amplification = Math.sqrt(square);
  const refines =
    s && amplification >= WELL_CONDITIONED && ROUNDING * square >= TOL_SHARE * tolerance;
  if (refines) {
    // In the basis of these states the overlap is nearly 1, so a second solution loses no digits.
    const again = withMetric(
      algebra,
      between(algebra, vectors, h),
      between(algebra, vectors, s),
      false,
    );
    [values, vectors] = [again.values, algebra.product(vectors, again.vectors)];
  }
  const { re, im } = adjoint(vectors);
  const amplitudes = isReal(vectors) ? { re } : { re, im };
  return { levels: values, amplitudes, amplification, rounding: ROUNDING * (refines ? 1 : square) };
}

/** With X†SX = 1 the levels are those of X†HX, or for a mass matrix of S⁻¹H = XX†H. */
function withMetric(algebra: Algebra, h: Dense, s: Dense, isMass: boolean): Eigenpairs {
  const x = inverseCholesky(s, algebra);
  if (!x)
    throw new InputError(`the ${isMass ? "mass matrix" : "overlap"} is not positive definite`);
  const half = algebra.inner(x, h);
  if (isMass) return graded(algebra, hermitianPart(algebra.product(x, half)));
  const { values, vectors } = graded(algebra, hermitianPart(algebra.product(half, x)));
  return { values, vectors: algebra.product(x, vectors) };
}

/**
 * For rows of any scales. Beside a hard wall W the low levels are off by εW, but the space of their
 * states is right, so A is diagonalised again within it.
 */
function graded(algebra: Algebra, a: Dense): Eigenpairs {
  const { values, vectors } = eigenpairs(algebra, a);
  const scales = rowProducts(a, a).map(Math.sqrt);
  const limit = SMALL * scales.reduce((p, q) => Math.max(p, q));
  const low = span(0, a.rows).filter((k) => Math.abs(values[k]) < limit);
  if (!(limit < Infinity) || low.length === 0 || scales.every((scale) => scale >= limit))
    return { values, vectors };
  const basis = select(vectors, undefined, low);
  const within = graded(algebra, hermitianPart(algebra.inner(basis, algebra.product(a, basis))));
  const refined = algebra.product(basis, within.vectors);
  values.set(within.values, low[0]);
  vectors.re.set(refined.re, low[0] * a.rows);
  vectors.im.set(refined.im, low[0] * a.rows);
  return { values, vectors };
}

/** C†AC. A nearly singular overlap has states so long that their terms cancel in nearly all digits. */
function between(algebra: Algebra, c: Dense, a: Dense): Dense {
  const [image, rest] = preciseInner(a, c);
  const [rounded, lost] = preciseInner(c, image);
  return hermitianPart(combine([1, lost], [1, algebra.inner(c, rest)], [1, rounded]));
}

function toDense({ size, rowStart, columns }: SparsePattern, { re, im }: Values): Dense {
  const a = zeros(size, size);
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      a.re[i + columns[e] * size] = re[e];
      if (im) a.im[i + columns[e] * size] = im[e];
    }
  }
  return a;
}

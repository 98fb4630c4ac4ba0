/** The solutions of Hc = εSc, for a sparse pencil that is small enough to be made dense. */
import { InputError } from "../../support/errors.js";
import type { Values } from "../complex.js";
import type { Load } from "../cost/rates.js";
import type { Analysis } from "../hierarchy/analysis.js";
import type { Pencil } from "../hierarchy/pencil.js";
import { doublesOf, type Workspace } from "../hierarchy/workspace.js";
import { corner, type View } from "../kernels/core.js";
import { TRANSPOSE_A } from "../kernels/kernels.js";
import type { SparsePattern } from "../sparse/matrix.js";
import { Algebra } from "./algebra.js";
import { invertFactor, removeOverlap } from "./cholesky.js";
import type { Ceiling } from "./divide.js";
import { eigenDoubles, eigenpairs, diagonalize, type Eigenpairs } from "./eigen.js";
import { combine, hermitianPart, rowProducts, select, span, type Dense } from "./matrix.js";
import { preciseInner } from "./precise.js";
import { triangleTimes } from "./products.js";

export interface SpectrumTask {
  readonly kind: "spectrum";
  /** S is a mass matrix: S⁻¹H is Hermitian, and the vectors are orthonormal without S. */
  readonly isOrthogonal: boolean;
  /** Vectors are refined if their rounding comes near this. */
  readonly tolerance: number;
  /** Vectors are wanted only this far above an energy, or above the level that follows so many. */
  readonly upTo?: { readonly margin: number } & (
    { readonly energy: number } | { readonly count: number }
  );
}

export interface SpectrumResult {
  /** Ascending. */
  readonly levels: Float64Array;
  /** Those of the lowest levels, one after another. */
  readonly vectors: Values;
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
): Load {
  return denseWork(size, Boolean(h.im ?? s?.im), s !== undefined);
}

/** With half of the vectors. A step stands for two elements that the reduction reads from memory. */
export function denseWork(size: number, complex: boolean, hasOverlap: boolean): Load {
  const parts = complex ? 2 : 1;
  return {
    flops: (1 + (hasOverlap ? 6 : 3) * parts ** 1.6) * size ** 3,
    steps: (parts * size ** 3) / 30 + 70 * size ** 2,
    bytes: 8 * (heapDoubles(size, complex, hasOverlap) + 3 * parts * size ** 2),
  };
}

const heapDoubles = (size: number, complex: boolean, hasOverlap: boolean): number =>
  eigenDoubles(size, complex) + (hasOverlap ? doublesOf(size, size, complex) : 0);

export function findSpectrum(
  task: SpectrumTask,
  pencil: Pencil,
  workspace: Workspace,
  { pattern, diagonalEntry }: Analysis,
): SpectrumResult {
  const { size } = pattern;
  const complex = Boolean(pencil.h.im ?? pencil.s?.im);
  workspace.reset(1, complex, heapDoubles(size, complex, pencil.s !== undefined));
  const algebra = new Algebra(workspace);
  const load = (values: Values): View => pushSparse(workspace, pattern, values);
  const w = pencil.s && factored(algebra, load(pencil.s), size, task.isOrthogonal);
  let square = 1;
  for (let i = 0; w && pencil.s && !task.isOrthogonal && i < size; i++) {
    // (S⁻¹)_ii is the squared length of W's column i.
    let inverse = 0;
    for (
      let at = corner(w, i, i).at, end = at + size - i, { heap } = workspace.core;
      at < end;
      at++
    )
      inverse += heap[at] ** 2 + (complex ? heap[at + w.imag] ** 2 : 0);
    square = Math.max(square, inverse * pencil.s.re[diagonalEntry[i]]);
  }
  const amplification = Math.sqrt(square);
  const refines =
    amplification >= WELL_CONDITIONED && ROUNDING * square >= TOL_SHARE * task.tolerance;
  const h = load(pencil.h);
  let { values, vectors } = solve(
    algebra,
    h,
    w,
    size,
    refines ? { ...task, upTo: undefined } : task,
  );
  if (refines) {
    // In the basis of these states the overlap is nearly 1, so a second solution loses no digits.
    for (const [view, matrix] of [
      [h, pencil.h],
      [w, pencil.s],
    ] as [View, Values][]) {
      const dense = algebra.scoped(() => algebra.read(load(matrix), size, size), !complex);
      algebra.write(between(algebra, vectors, dense), view);
    }
    const again = solve(algebra, h, factored(algebra, w as View, size, false), size, task);
    [values, vectors] = [again.values, algebra.product(vectors, again.vectors)];
  }
  const rounding = ROUNDING * (refines ? 1 : square);
  const { re, im } = vectors;
  return { levels: values, vectors: complex ? { re, im } : { re }, amplification, rounding };
}

function factored(algebra: Algebra, s: View, size: number, isMass: boolean): View {
  if (invertFactor(algebra, s, size)) return s;
  throw new InputError(`the ${isMass ? "mass matrix" : "overlap"} is not positive definite`);
}

/** With W·S·W† = 1 the levels are those of W·H·W†, or for a mass matrix of S⁻¹H = W†W·H. Spoils H. */
function solve(
  algebra: Algebra,
  h: View,
  w: View | undefined,
  size: number,
  { isOrthogonal, upTo }: SpectrumTask,
): Eigenpairs {
  const { workspace } = algebra;
  const { core } = workspace;
  const ceiling: Ceiling | undefined =
    upTo &&
    ((levels) => upTo.margin + ("energy" in upTo ? upTo.energy : (levels[upTo.count] ?? Infinity)));
  return algebra.scoped(() => {
    if (w && isOrthogonal) {
      const half = workspace.push(size, size);
      triangleTimes(workspace, size, size, 0, w, h, half);
      triangleTimes(workspace, size, size, TRANSPOSE_A, w, half, h);
      workspace.top = half.at;
      algebra.write(hermitianPart(algebra.read(h, size, size)), h);
    } else if (w) removeOverlap(algebra, h, w, size);

    const scales = Float64Array.from(span(0, size), (j) =>
      core.largest(size, 1, corner(h, 0, j)),
    ).sort();
    const careful =
      scales[0] < SMALL * Math.sqrt(size) * scales[size - 1] &&
      graded(algebra, algebra.read(h, size, size));
    const { values, vectors, count } = careful
      ? { ...careful, vectors: algebra.push(careful.vectors), count: size }
      : diagonalize(algebra, h, size, ceiling);
    if (!w || isOrthogonal || count === 0)
      return { values, vectors: algebra.read(vectors, size, count) };
    triangleTimes(workspace, size, count, TRANSPOSE_A, w, vectors, h);
    return { values, vectors: algebra.read(h, size, count) };
  }, h.imag === 0);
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

function pushSparse(
  workspace: Workspace,
  { size, rowStart, columns }: SparsePattern,
  { re, im }: Values,
): View {
  const a = workspace.push(size, size);
  const { core } = workspace;
  core.clear(size, size, 0, a);
  for (let i = 0, { heap } = core; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      heap[a.at + i + columns[e] * a.stride] = re[e];
      if (im) heap[a.at + a.imag + i + columns[e] * a.stride] = im[e];
    }
  }
  return a;
}

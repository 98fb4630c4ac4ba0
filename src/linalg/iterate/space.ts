import { ComputationError } from "../../support/errors.js";
import { Algebra, algebraOn } from "../dense/algebra.js";
import { eigenpairs } from "../dense/eigen.js";
import { hermitianPart, identity, scaled, type Dense } from "../dense/matrix.js";
import type { Analysis } from "../hierarchy/analysis.js";
import type { Pencil } from "../hierarchy/pencil.js";
import { createCore } from "../kernels/backend.js";
import type { Backend } from "../kernels/kernels.js";
import { BLOCK, Columns, type Span } from "./columns.js";

/** H x = ε S x, with real eigenvalues. */
export interface Eigenproblem {
  readonly analysis: Analysis;
  readonly pencil: Pencil;
  readonly backend: Backend;
  /** S⁻¹H is itself Hermitian, as with a mass matrix, so that S has no part in the inner product. */
  readonly isOrthogonal: boolean;
  /** The size of H's typical couplings, against which residuals are measured. */
  readonly scale: number;
}

/** The blocks of columns after the first: two for passing results, and then the basis. */
export const [WEIGHTED, IMAGES, BASIS] = [1, 2, 3].map((block) => block * BLOCK);

const MOST_PASSES = 13;

/** The vectors of an eigenproblem, with its inner product ⟨x, y⟩ = x†Sy. */
export class Space {
  readonly columns: Columns;
  /** For the small matrices between them. */
  readonly algebra: Algebra;

  constructor(
    readonly problem: Eigenproblem,
    seed: number,
  ) {
    const { analysis, pencil, backend } = problem;
    const complex = Boolean(pencil.h.im ?? pencil.s?.im);
    this.columns = new Columns(createCore(backend), analysis.pattern.size, complex, seed);
    this.algebra = algebraOn(backend);
  }

  /** S times a block, valid until the next call of any method. */
  timesS(block: Span): Span {
    const { analysis, pencil } = this.problem;
    return pencil.s ? this.columns.multiply(analysis.pattern, pencil.s, block, WEIGHTED) : block;
  }

  /** ⟨a_i, b_j⟩, for a b of one block at most. */
  products(a: Span, b: Span): Dense {
    return this.columns.products(a, this.problem.isOrthogonal ? b : this.timesS(b));
  }

  /** Takes out of a block its parts along the orthonormal columns from `from` up to itself. */
  project(block: Span, from: number): void {
    const before = { first: from, count: block.first - from };
    if (before.count > 0) this.columns.subtract(before, this.products(before, block), block.first);
  }

  /**
   * Makes a block orthonormal, and orthogonal to the basis before it. It must lie nearly so to the
   * columns before `near`. Directions that it lacks are drawn at random.
   */
  extend(block: Span, near: number): void {
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      this.project(block, pass === 0 ? near : BASIS);
      const squares = this.normalize(block, pass === 0);
      // A pass that cancels little leaves only rounding behind.
      if (pass > 0 && squares.every((square) => square > 0.25 && square < 4)) return;
      if (pass === 0 || pass % 3 !== 0) continue;
      squares.forEach((square, j) => square > 0.25 || this.columns.randomize(block.first + j));
    }
    throw new ComputationError(
      "the states cannot be made orthogonal: the overlap is too nearly singular",
    );
  }

  /** The same for columns that are nearly orthogonal, and keep their directions. */
  straighten(block: Span): void {
    this.project(block, BASIS);
    const squares = diagonalOf(this.products(block, block));
    this.project(block, BASIS);
    for (let first = block.first; first < block.first + block.count; first++) {
      const column = { first, count: 1 };
      let [before, square] = [0, squares[first - block.first]];
      // What a cancellation leaves has the rounding of the whole, and is projected again.
      for (let pass = 0; pass === 0 || (square < before / 4 && pass < MOST_PASSES); pass++) {
        this.project(column, pass === 0 ? block.first : BASIS);
        [before, square] = [square, this.products(column, column).re[0]];
      }
      this.columns.transform(
        column,
        scaled(identity(1), () => 1 / Math.sqrt(square)),
      );
    }
  }

  /** W ← W U Λ^(−1/2), where ⟨W, W⟩ = U Λ U†. Returns Λ. */
  private normalize(block: Span, scaleFirst: boolean): Float64Array {
    const gram = this.products(block, block);
    const scales = diagonalOf(gram).map((square) =>
      scaleFirst && square > 0 ? square ** -0.5 : 1,
    );
    const unit = hermitianPart(scaled(gram, (i, j) => scales[i] * scales[j]));
    const { values, vectors } = eigenpairs(this.algebra, unit);
    const lengths = values.map((value) => Math.sqrt(Math.max(value, Number.EPSILON)));
    this.columns.transform(
      block,
      scaled(vectors, (i, j) => scales[i] / lengths[j]),
    );
    return values;
  }
}

function diagonalOf({ rows, re }: Dense): Float64Array {
  return new Float64Array(rows).map((_, i) => re[i + i * rows]);
}

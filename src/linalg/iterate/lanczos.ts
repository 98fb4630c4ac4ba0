import { eigenpairs } from "../dense/eigen.js";
import {
  addAt,
  hermitianPart,
  scaled,
  select,
  sideBySide,
  span,
  zeros,
  type Dense,
} from "../dense/matrix.js";
import { BLOCK } from "./columns.js";
import type { ShiftInvert } from "./shift-invert.js";
import { BASIS, IMAGES, type Space } from "./space.js";

/** An estimate θ of one of the operator's eigenvalues, with its vector in the basis. */
export interface RitzPair {
  readonly value: number;
  readonly vector: Dense;
  /** The operator's residual along each vector of the newest block. */
  readonly couplings: Dense;
  /** The norm of that residual: an eigenvalue lies this near to θ. */
  readonly error: number;
}

/**
 * Block Lanczos with thick restarts, in the space orthogonal to the basis's columns before `first`.
 * With V the vectors whose images are known and Q the newest block, Op·V = V·T + Q·B.
 */
export class Lanczos {
  /** The number of columns of V. */
  known = 0;
  private newest: number;
  /** Where in V the vectors start that Q is coupled to. */
  private coupledFrom = 0;
  /** T's lower triangle, and B in the rows under it. */
  private projected: Dense;

  /** V holds at most `capacity` vectors. */
  constructor(
    private readonly space: Space,
    private readonly operator: ShiftInvert,
    private readonly first: number,
    private readonly capacity: number,
  ) {
    this.projected = zeros(capacity + BLOCK, capacity + BLOCK);
    this.newest = Math.min(BLOCK, this.roomBeyond(0));
    for (let j = 0; j < this.newest; j++) space.columns.randomize(first + j);
    space.extend({ first, count: this.newest }, BASIS);
  }

  /** V spans all that there is. */
  get isComplete(): boolean {
    return this.newest === 0;
  }

  get isFull(): boolean {
    return this.known + this.newest > this.capacity;
  }

  /** Takes Q into V, and finds the next Q from its images. */
  step(): void {
    const { space, first, known, newest } = this;
    const images = this.operator.apply({ first: first + known, count: newest }, IMAGES);
    const next = {
      first: first + known + newest,
      count: Math.min(newest, this.roomBeyond(known + newest)),
    };
    if (next.count > 0) {
      space.columns.copy({ first: IMAGES, count: next.count }, next.first);
      space.extend(next, first + this.coupledFrom);
    }
    const rows = newest + next.count;
    const products = space.products({ first: first + known, count: rows }, images);
    addAt(this.projected, span(known, known + rows), span(known, known + newest), products);
    [this.coupledFrom, this.known, this.newest] = [known, known + newest, next.count];
  }

  /** The eigenpairs of T, the largest in magnitude first. */
  ritzPairs(): RitzPair[] {
    const {
      known,
      projected,
      space: { algebra },
    } = this;
    const own = span(0, known);
    const lower = scaled(select(projected, own, own), (i, j) => 1 + Math.sign(i - j));
    const { values, vectors } = eigenpairs(algebra, hermitianPart(lower));
    const residuals = algebra.product(
      select(projected, span(known, known + this.newest), own),
      vectors,
    );
    return Array.from(values, (value, k) => {
      const [vector, couplings] = [vectors, residuals].map((all) => select(all, undefined, [k]));
      return { value, vector, couplings, error: Math.hypot(...couplings.re, ...couplings.im) };
    }).sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  }

  /** V becomes the vectors of these pairs, in their order. */
  keep(pairs: readonly RitzPair[]): void {
    const { space, first, known, newest } = this;
    const { length } = pairs;
    space.columns.transform(
      { first, count: known },
      sideBySide(
        known,
        pairs.map(({ vector }) => vector),
      ),
    );
    space.columns.copy({ first: first + known, count: newest }, first + length);
    const projected = (this.projected = zeros(this.projected.rows, this.projected.rows));
    pairs.forEach(({ value, couplings }, j) => {
      projected.re[j + j * projected.rows] = value;
      addAt(projected, span(length, length + newest), [j], couplings);
    });
    [this.coupledFrom, this.known] = [0, length];
  }

  private roomBeyond(vectors: number): number {
    return this.space.columns.length - (this.first - BASIS) - vectors;
  }
}

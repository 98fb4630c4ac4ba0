import type { Values } from "../complex.js";
import { zeros, type Dense } from "../dense/matrix.js";
import { corner, layOut, paddedRows, type Core, type View } from "../kernels/core.js";
import { OVERSHOOT, OVERWRITE, PACKING_SPACE, TRANSPOSE_A } from "../kernels/kernels.js";
import type { SparsePattern } from "../sparse/matrix.js";

/** Vectors that are worked on together: one cache line for each site. */
export const BLOCK = 8;

/** A run of columns. */
export interface Span {
  readonly first: number;
  readonly count: number;
}

/** Rows that a change of basis takes at a time. */
const SLAB = 1024;

/**
 * Long vectors, all real or all complex, as numbered columns of one matrix in the kernels' heap.
 * The first block of columns is kept for conjugates.
 */
export class Columns {
  private readonly all: View;
  private capacity = 0;

  constructor(
    private readonly core: Core,
    readonly length: number,
    readonly complex: boolean,
    private seed = 1,
  ) {
    this.all = layOut(PACKING_SPACE, length, complex);
  }

  /** The heap's size for so many columns, of which a product gives at most `widest`. */
  private doublesFor(capacity: number, widest: number): number {
    const small = 2 * (paddedRows(capacity) + paddedRows(SLAB)) * widest;
    return this.all.at + capacity * this.all.stride + small + 2 * OVERSHOOT;
  }

  /** Keeps the contents, but makes the arrays of `at` stale. */
  reserve(capacity: number, widest: number): void {
    this.capacity = Math.max(this.capacity, capacity);
    this.core.reserve(this.doublesFor(this.capacity, widest));
  }

  /** A column, where it lies. */
  at(column: number): Values {
    const { at, imag } = this.view(column);
    const part = (from: number): Float64Array => this.core.heap.subarray(from, from + this.length);
    return imag ? { re: part(at), im: part(at + imag) } : { re: part(at) };
  }

  copy({ first, count }: Span, to: number): void {
    this.core.heap.copyWithin(this.view(to).at, this.view(first).at, this.view(first + count).at);
  }

  /** Fills a column from Marsaglia's xorshift generator, the same way in every run. */
  randomize(column: number): void {
    const { re, im } = this.at(column);
    let { seed } = this;
    for (const part of im ? [re, im] : [re]) {
      for (let i = 0; i < part.length; i++) {
        seed ^= seed << 13;
        seed ^= seed >>> 17;
        seed ^= seed << 5;
        part[i] = Math.imul(seed, 0x9e3779b1) / 2 ** 31;
      }
    }
    this.seed = seed;
  }

  /** A†B, for a B of one block at most. The kernels do not conjugate, so it is conj(Aᵀ conj B). */
  products(a: Span, b: Span): Dense {
    const { core, complex } = this;
    if (complex) this.copy(b, 0);
    for (let j = 0; complex && j < b.count; j++) {
      const { im = [] } = this.at(j);
      for (let i = 0; i < im.length; i++) im[i] = -im[i];
    }
    const small = this.small(a.count);
    const right = this.view(complex ? 0 : b.first);
    core.multiply(
      a.count,
      b.count,
      this.length,
      TRANSPOSE_A | OVERWRITE,
      this.view(a.first),
      right,
      small,
    );
    const result = zeros(a.count, b.count);
    for (let j = 0, k = 0; j < b.count; j++) {
      for (let i = 0, { at } = corner(small, 0, j); i < a.count; i++, at++, k++) {
        result.re[k] = core.heap[at];
        if (complex) result.im[k] = -core.heap[at + small.imag];
      }
    }
    return result;
  }

  /** The columns from `target` on lose A·C. */
  subtract(a: Span, c: Dense, target: number): void {
    const small = this.load(c, a.count, -1);
    this.core.multiply(
      this.length,
      c.columns,
      a.count,
      0,
      this.view(a.first),
      small,
      this.view(target),
    );
  }

  /** A's first columns become A·C. */
  transform(a: Span, c: Dense): void {
    if (c.columns === 0) return;
    const small = this.load(c, a.count, 1);
    const slab = layOut(corner(small, 0, c.columns).at, SLAB, this.complex);
    for (let row = 0; row < this.length; row += SLAB) {
      const rows = Math.min(SLAB, this.length - row);
      const part = corner(this.all, row, a.first);
      this.core.multiply(rows, c.columns, a.count, OVERWRITE, part, small, slab);
      this.core.copy(rows, c.columns, 0, slab, part);
    }
  }

  /** The columns from `target` on become M·A. */
  multiply(pattern: SparsePattern, matrix: Values, a: Span, target: number): Span {
    for (let j = 0; j < a.count; j++) {
      const [x, y] = [this.at(a.first + j), this.at(target + j)];
      y.re.fill(0);
      y.im?.fill(0);
      addComplexProduct(pattern, matrix, x, y);
    }
    return { first: target, count: a.count };
  }

  private view(column: number): View {
    return corner(this.all, 0, column);
  }

  private small(rows: number): View {
    return layOut(this.view(this.capacity).at + OVERSHOOT, rows, this.complex);
  }

  private load(c: Dense, rows: number, sign: number): View {
    const { heap } = this.core;
    const small = this.small(rows);
    for (let j = 0, k = 0; j < c.columns; j++) {
      for (let i = 0, { at } = corner(small, 0, j); i < rows; i++, at++, k++) {
        heap[at] = sign * c.re[k];
        if (small.imag) heap[at + small.imag] = sign * c.im[k];
      }
    }
    return small;
  }
}

/** y += M·x, and returns y. That is complex if either of the others is. */
export function addComplexProduct(
  pattern: SparsePattern,
  matrix: Values,
  x: Values,
  y: Values,
): Values {
  addProduct(pattern, matrix.re, 1, x.re, y.re);
  if (x.im && y.im) addProduct(pattern, matrix.re, 1, x.im, y.im);
  if (x.im && matrix.im) addProduct(pattern, matrix.im, -1, x.im, y.re);
  if (y.im && matrix.im) addProduct(pattern, matrix.im, 1, x.re, y.im);
  return y;
}

/** y += sign·M·x, all real. */
export function addProduct(
  { size, rowStart, columns }: SparsePattern,
  values: Float64Array,
  sign: number,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) sum += values[e] * x[columns[e]];
    y[i] += sign * sum;
  }
}

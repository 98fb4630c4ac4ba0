/** Sparse products on several vectors at once, and the Chebyshev recurrence from them. */
import type { Work } from "../cost/rates.js";
import { paddedRows, type Core } from "../kernels/core.js";
import { COMPLEX } from "../kernels/kernels.js";
import type { SparseMatrix } from "../sparse/matrix.js";

/** The most vectors abreast: one cache line of each row. */
export const MOST_ABREAST = 8;

/** X = (H − centre)/halfWidth has its spectrum within [−1, 1]. */
export interface Scaling {
  readonly centre: number;
  readonly halfWidth: number;
}

/** Where a sparse matrix lies in the heap. */
export type HeldMatrix = readonly [rowStart: number, columns: number, re: number, im: number];

/** By Gershgorin's discs, for a Hermitian matrix. The half width is `least` or more. */
export function scalingOf(
  { size, rowStart, columns, re, im }: SparseMatrix,
  least: number,
): Scaling {
  let [lower, upper] = [Infinity, -Infinity];
  for (let row = 0; row < size; row++) {
    let centre = 0;
    let radius = 0;
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      if (columns[e] === row) centre = re[e];
      else radius += im?.[e] ? Math.hypot(re[e], im[e]) : Math.abs(re[e]);
    }
    lower = Math.min(lower, centre - radius);
    upper = Math.max(upper, centre + radius);
  }
  // At ±1 the recurrence's rounding grows with the square of its length, so the ends are kept clear.
  const margin = 1e-3 * (upper - lower) + 1e-13 * Math.max(-lower, upper);
  return { centre: (lower + upper) / 2, halfWidth: Math.max((upper - lower) / 2 + margin, least) };
}

/** The width that holds so many vectors. */
export const widthFor = (vectors: number): number => (vectors > 4 ? 8 : vectors > 2 ? 4 : 2);

/** Of one product. */
export function productWork(
  { size, columns }: SparseMatrix,
  width: number,
  complex: boolean,
): Required<Pick<Work, "steps">> {
  return { steps: (complex ? 2 : 1) * (0.4 * columns.length + 0.5 * width * size) + 200 };
}

/**
 * Matrices and bundles in a heap, from `top` on. A bundle is 2, 4 or 8 vectors, known by its address:
 * vector j has its real part on site i at `bundle + i·line + j`, and its imaginary part `width` on.
 * The caller reserves the heap.
 */
export class Abreast {
  readonly line: number;
  private readonly work: number;

  constructor(
    private readonly core: Core,
    public top: number,
    readonly size: number,
    readonly width: number,
    readonly complex: boolean,
  ) {
    this.line = complex ? 2 * width : width;
    this.work = this.take(2 * MOST_ABREAST);
  }

  /** The heap that one matrix and so many bundles take. */
  static doubles(
    { size, columns }: SparseMatrix,
    width: number,
    complex: boolean,
    bundles: number,
  ): number {
    const parts = complex ? 2 : 1;
    const matrix = Math.ceil(size / 2 + (parts + 0.5) * columns.length);
    return matrix + bundles * (parts * width * size + 16) + 128;
  }

  hold({ rowStart, columns, re, im }: SparseMatrix): HeldMatrix {
    const { heap } = this.core;
    const [starts, targets] = [rowStart, columns].map((indices) => {
      const at = this.take(Math.ceil(indices.length / 2));
      new Int32Array(heap.buffer, heap.byteOffset + 8 * at, indices.length).set(indices);
      return at;
    });
    const [real, imaginary] = [this.take(re.length), this.complex ? this.take(re.length) : 0];
    heap.set(re, real);
    if (this.complex && im) heap.set(im, imaginary);
    else if (this.complex) heap.fill(0, imaginary, imaginary + re.length);
    return [starts, targets, real, imaginary];
  }

  /** Its contents are undefined. */
  bundle(): number {
    return this.take(this.size * this.line);
  }

  values(bundle: number): Float64Array {
    return this.core.heap.subarray(bundle, bundle + this.size * this.line);
  }

  /** y = A·x. */
  multiply(a: HeldMatrix, x: number, y: number): void {
    this.apply(a, [1, 0, 0], x, x, y);
  }

  /**
   * T_(m+1) v from `current` = T_m v and `previous` = T_(m−1) v, which is undefined for m = 0.
   * `next` may be `previous`. Returns Re ⟨next, current⟩ of each vector and then ⟨next, next⟩ of each,
   * valid until the next product.
   */
  step(
    h: HeldMatrix,
    { centre, halfWidth }: Scaling,
    previous: number | undefined,
    current: number,
    next: number,
  ): Float64Array {
    const [scale, keep] = previous === undefined ? [1 / halfWidth, 0] : [2 / halfWidth, -1];
    this.apply(h, [scale, -scale * centre, keep], current, previous ?? current, next);
    return this.core.heap.subarray(this.work, this.work + 2 * this.width);
  }

  private apply(a: HeldMatrix, factors: number[], x: number, z: number, y: number): void {
    const { core, size, width, complex, work } = this;
    core.heap.set(factors, work);
    core.kernels.recur(size, width, complex ? COMPLEX : 0, ...a, x, z, y, work);
  }

  private take(doubles: number): number {
    const at = this.top;
    this.top += paddedRows(doubles);
    return at;
  }
}

/** Which implementation of the dense-block core runs. */
export type Backend = "native" | "wasm";

/** `auto` takes the native addon where it loads, and WebAssembly otherwise. */
export type BackendChoice = Backend | "auto";

/** Flags of `multiply`, `sweep`, `copy`, `clear` and `scatterAdd`. The back ends repeat these values. */
export const TRANSPOSE_A = 1;
export const TRANSPOSE_B = 2;
/** Only the lower triangle of the result matters; what lies above it is left undefined. */
export const LOWER = 4;
export const OVERWRITE = 8;
export const NEGATE = 16;
/** For `ascend`, `descend` and `recur`, which have no views to tell by. */
export const COMPLEX = 32;

/** Doubles at the start of the heap that `multiply` packs its operands into. */
export const PACKING_SPACE = 1 << 20;

/** From this many columns on, an entry of a product has the same bits however many there are. */
export const WIDE_PRODUCT = 64;

/** Kernels may read this many doubles past a matrix, and write them back unchanged. */
export const OVERSHOOT = 32;

/**
 * The dense-block core. A matrix is three numbers, in doubles from the start of the heap: element
 * (i, j) has its real part at `at + i + j·stride` and its imaginary part `imag` further on.
 * `imag` is 0 for a real matrix, and the operands of one call are all real or all complex.
 * Plain numbers cross into C and WebAssembly at no cost; `Core` puts views in their place.
 */
// prettier-ignore
export interface Kernels {
  /** C += A·B for A of m × k and B of k × n, with k ≥ 1. */
  multiply(m: number, n: number, k: number, flags: number,
    a: number, aStride: number, aImag: number,
    b: number, bStride: number, bImag: number,
    c: number, cStride: number, cImag: number): void;

  /** y = A·x for vectors, and the Hermitian A of a lower triangle's first `width` columns: n, or 4k. */
  hermitianTimes(n: number, width: number,
    a: number, aStride: number, aImag: number,
    x: number, xStride: number, xImag: number,
    y: number, yStride: number, yImag: number): void;

  /**
   * Gauss-Jordan steps on the pivots d = A(row + t, t) for from ≤ t < to, which go to the heap at
   * `pivots + 2t` as (re, im). A step subtracts column·row/d from the rest, multiplies the
   * pivot's row and column by −1/d and puts −1/d in its place. Columns are padded to 8 rows.
   * Returns the growth: the largest part of any multiplier A(i, t)/d below a pivot. With LOWER,
   * the pivot's row is read from its column where that has not been swept.
   */
  sweep(m: number, n: number, flags: number, row: number, from: number, to: number, pivots: number,
    a: number, aStride: number, aImag: number): number;

  /** The largest magnitude of any real or imaginary part of A. */
  largest(m: number, n: number, a: number, aStride: number, aImag: number): number;

  /**
   * A ≈ X·Yᵀ with orthonormal X, by Gram-Schmidt on the column that is worst matched so far. It
   * ends when no column is off by more than the heap's number at `work`, or by a millionth of the
   * longest one's length, or at the rank `most`. Returns the rank, and leaves a bound on those
   * distances at `work`, after which n doubles are scratch. A is padded with zeros to 8 rows.
   */
  compress(m: number, n: number, most: number, work: number,
    a: number, aStride: number, aImag: number,
    x: number, xStride: number, xImag: number,
    y: number, yStride: number, yImag: number): number;

  /** B = A, of m × n. Without TRANSPOSE_A they may overlap, if B starts first. */
  copy(m: number, n: number, flags: number,
    a: number, aStride: number, aImag: number,
    b: number, bStride: number, bImag: number): void;

  /** A = 0. */
  clear(m: number, n: number, flags: number, a: number, aStride: number, aImag: number): void;

  /** A(j, i) = A(i, j) for j < n and j < i < m. */
  mirror(m: number, n: number, a: number, aStride: number, aImag: number): void;

  /** B(map[i], map[j]) += A(i, j) for i, j < n; `map` is where the heap holds n ascending int32. */
  scatterAdd(n: number, flags: number, map: number,
    a: number, aStride: number, aImag: number,
    b: number, bStride: number, bImag: number): void;

  /** B(i, j) = A(map[i], map[j]) for i, j < n. */
  gather(n: number, map: number,
    a: number, aStride: number, aImag: number,
    b: number, bStride: number, bImag: number): void;

  /** Exchanges `count` pairs of columns in turn, or with TRANSPOSE_A of rows. `pairs` is as `map`. */
  exchange(n: number, count: number, flags: number, pairs: number,
    a: number, aStride: number, aImag: number): void;

  /**
   * Turns pairs of columns of a real A of m rows, one after another. At `turns` lie (j, cos, sin) of
   * each, and the columns (x, y) = (j, j + 1) become (cos·x + sin·y, cos·y − sin·x).
   */
  rotate(m: number, count: number, turns: number, a: number, aStride: number, aImag: number): void;

  /**
   * Σ_j w_j/δ_j and Σ_j w_j/δ_j², with δ_j = (d_j − origin) − offset, over n poles d and weights w.
   * Each of A's `count` rows, padded to 8, is a trial (i, origin, offset), by ascending i. Its next
   * four columns get the first sum over j ≤ i and over j > i, and then the second likewise.
   */
  secularSums(n: number, count: number, poles: number, weights: number,
    a: number, aStride: number, aImag: number): void;

  /**
   * y = scale·A·x + shift·x + keep·z, for A in compressed rows with int32 indices, and 2, 4 or 8
   * vectors abreast: a row holds `width` real parts, and with COMPLEX as many imaginary parts.
   * y may be z, but not x. At `work` lie scale, shift and keep, which give way to Re ⟨y, x⟩ of each
   * vector and then ⟨y, y⟩ of each. A vector's bits do not depend on the width.
   */
  recur(rows: number, width: number, flags: number,
    rowStart: number, columns: number, re: number, im: number,
    x: number, z: number, y: number, work: number): void;

  /**
   * Assembles a front and eliminates its first `width` columns in order, as the other kernels
   * would, to the bit. All its matrices are padded to 8 rows, and LOWER says that they are symmetric.
   *
   * At `orders` lie the most growth that is allowed; (offset in the front, re, im) of each of the
   * `entries`; and (rows, address) of the Schur complements of the `children`, whose maps follow
   * one another from `map` on, each in whole doubles. The swept panel goes to `k`, its transpose's
   * to `u` if that is elsewhere, and the Schur complement to `schur`, no later than the front.
   * Returns 1; or 0, leaving the front as it was assembled, for a zero pivot or too much growth.
   */
  ascend(size: number, width: number, flags: number, entries: number, children: number,
    orders: number, map: number, pivots: number,
    front: number, k: number, u: number, schur: number): number;

  /** The way back: gathers G(J,J) from the parent's front, and fills in G on the whole front. */
  descend(size: number, width: number, flags: number, map: number,
    parent: number, parentStride: number, parentImag: number,
    front: number, k: number, u: number): void;
}

/** A heap and the kernels that work on it. */
export interface Machine {
  readonly kernels: Kernels;
  /** Makes the heap at least this long and returns it, contents kept. RangeError if it cannot. */
  grow(doubles: number): Float64Array;
  /** Present where threads share the heap. `make` calls `hermitianTimes`, on results that lie apart. */
  together?(make: () => void): void;
  /** Lets go of the heap. Present where `grow` has to copy it. */
  discard?(): void;
}

import type { Values } from "../complex.js";

/** H and S with their values aligned to one analysed pattern. No `s` means the identity. */
export interface Pencil {
  readonly h: Values;
  readonly s?: Values;
  /** H = Hᵀ and S = Sᵀ exactly, so that lower triangles suffice. */
  readonly symmetric: boolean;
  /**
   * The eigenvalues are real: H is Hermitian and S positive definite, or the pencil is equivalent
   * to such a one. Off the real axis, every principal block then has its eigenvalues in one half-plane.
   */
  readonly definite: boolean;
  /** Exponents of a diagonal similarity that evens out non-reciprocal couplings; see balance.ts. */
  readonly gauge?: Int32Array;
}

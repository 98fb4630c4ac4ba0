import type { Lattice } from "../geometry.js";
import type { Pencil } from "../hierarchy/pencil.js";

/**
 * For the sites `from ≤ i < to`, the diagonal of Σ c_k T_k((H − centre)/halfWidth), with each
 * site's column cut to its own window: a box of that radius on a lattice, else that many hops.
 */
export interface ChebyshevTask {
  readonly kind: "chebyshev";
  readonly from: number;
  readonly to: number;
  readonly radius: number;
  readonly centre: number;
  readonly halfWidth: number;
  readonly coefficients: readonly number[];
}

export interface ChebyshevResult {
  readonly diagonal: Float64Array;
  /** Σ_i (T_k)_ii over the task's sites, for k = 0 … coefficients.length. */
  readonly moments: Float64Array;
}

export interface LatticePencil extends Pencil {
  /** Shapes the windows. */
  readonly lattice?: Lattice;
}

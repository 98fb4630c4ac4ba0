import type { Line } from "../../../linalg/dense/line-shape.js";
import type { Engine } from "../../run/engine.js";
import type { Costed, Method } from "../../run/method.js";
import type { LdosOptions } from "./options.js";
import type { LdosResult } from "./result.js";

/** Im (G(E + iη) S)_ii at each energy, or the same with Gaussian lines. `tol` is on that too. */
export interface LdosProblem extends Line, Pick<LdosOptions, "tol" | "compression"> {
  readonly energies: Float64Array;
  /** Why the Chebyshev recurrence does not apply, if it does not. */
  readonly unfitForMoments?: string;
  /** Present if these sites will do. A method may then give them alone, with no trace. */
  readonly chosen?: {
    readonly sites: readonly number[];
    onPoint(point: number, values: Float64Array): void;
  };
  /** Otherwise the traces will do. */
  readonly needsSites: boolean;
  /** The bytes that the caller holds. */
  readonly keeps: number;
  onPoint(point: number, trace: number, sites?: Float64Array): void;
}

export interface LdosSolution extends Pick<
  LdosResult,
  "method" | "residual" | "compression" | "moments"
> {
  readonly engine: Engine;
}

export type LdosMethod = Method<LdosProblem, LdosSolution> & Costed<LdosProblem>;

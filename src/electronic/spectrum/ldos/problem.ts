import type { Engine } from "../../run/engine.js";
import type { Costed, Method } from "../../run/method.js";
import type { LdosOptions } from "./options.js";
import type { LdosResult } from "./result.js";

/** Im (G(E + iη) S)_ii at each energy. `tol` is on that too. */
export interface LdosProblem extends Pick<LdosOptions, "tol" | "compression"> {
  readonly energies: Float64Array;
  readonly broadening: number;
  /** Otherwise the traces will do. */
  readonly needsSites: boolean;
  /** The bytes that the caller holds. */
  readonly keeps: number;
  onPoint(point: number, trace: number, sites?: Float64Array): void;
}

export interface LdosSolution extends Pick<LdosResult, "method" | "residual" | "compression"> {
  readonly engine: Engine;
}

export type LdosMethod = Method<LdosProblem, LdosSolution> & Costed<LdosProblem>;

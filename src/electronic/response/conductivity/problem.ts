import type { KuboPoints } from "../../../linalg/kubo/pairs.js";
import type { MeshedCell } from "../../bands/mesh.js";
import type { Engine } from "../../run/engine.js";
import type { Costed, Method } from "../../run/method.js";
import type { Extent } from "./extent.js";
import type { ConductivityResult } from "./result.js";
import type { SampleOperators } from "./velocity.js";

export interface ConductivityProblem {
  readonly points: KuboPoints;
  readonly extent: Extent;
  /** Each site's σ_z/2, for a spin current. */
  readonly spins?: Float64Array;
  readonly meshed?: MeshedCell;
  /** Made when first asked for. */
  readonly sample: () => SampleOperators;
  /** From sums over the sample, or over one cell, to the result. */
  readonly scale: number;
  readonly tol: number;
  readonly vectors?: number;
}

export interface ConductivitySolution extends Pick<ConductivityResult, "method"> {
  readonly engine: Engine;
  /** Before `scale`, and shaped [μ and then ω, a, b]. */
  readonly sums: Float64Array;
  readonly errors?: Float64Array;
}

export type ConductivityMethod = Method<ConductivityProblem, ConductivitySolution>;
export type CostedMethod = ConductivityMethod & Costed<ConductivityProblem>;

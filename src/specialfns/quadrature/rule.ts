import type { DoubleDouble } from "../double-double/index.js";

/** ∫ f ≈ Σ weights[i] · f(nodes[i]), the nodes ascending. */
export interface QuadratureRule<Real = number> {
  readonly nodes: readonly Real[];
  readonly weights: readonly Real[];
}

export const toDoubles = (values: readonly DoubleDouble[]): number[] =>
  values.map(([, high]) => high);

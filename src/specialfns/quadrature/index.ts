// The public rules are copies, so that no caller can spoil the tables that the library shares.
import type { DoubleDouble } from "../double-double/index.js";
import * as legendre from "./gauss-legendre.js";
import type { QuadratureRule } from "./rule.js";
import * as doubleExponential from "./tanh-sinh.js";
import type { TanhSinhRule } from "./tanh-sinh.js";

export { gaussFromMoments } from "./moments.js";
export type { QuadratureRule, TanhSinhRule };

/** The Gauss-Legendre rule on (−1, 1), of up to 1000 points, correctly rounded. */
export const gaussLegendre = (points: number): QuadratureRule =>
  structuredClone(legendre.gaussLegendre(points));

/** `gaussLegendre` in double-double. */
export const preciseGaussLegendre = (points: number): QuadratureRule<DoubleDouble> =>
  structuredClone(legendre.preciseGaussLegendre(points));

/**
 * The tanh-sinh rule on (0, 1), for integrands that are singular at its ends: `steps` equal steps
 * in u over −reach ≤ u ≤ reach, where t = 1/(1 + e^(−π sinh u)).
 */
export const tanhSinh = (steps: number, reach: number): TanhSinhRule =>
  structuredClone(doubleExponential.tanhSinh(steps, reach));

/** `tanhSinh` in double-double. */
export const preciseTanhSinh = (steps: number, reach: number): TanhSinhRule<DoubleDouble> =>
  structuredClone(doubleExponential.preciseTanhSinh(steps, reach));

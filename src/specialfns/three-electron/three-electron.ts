import { ComputationError } from "../../support/errors.js";
import { refuseUnknownOptions } from "../../support/option-names.js";
import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";
import { integrateByCubature } from "./cubature.js";
import { type Integral, type ReducedValue, readIntegral, restoreScale } from "./integral.js";
import { integrateByPaper } from "./paper/series.js";

/** The options of `threeElectron`. */
export interface ThreeElectronOptions {
  /** Work in double-double, and print 32 digits. */
  precise?: boolean;
  /** "paper" is Pelzl, Smethells and King's method: independent, slower and less accurate. */
  route?: "default" | "paper";
}

/** One integral. Outside the range of doubles it is 0 or Infinity. */
export interface ThreeElectronResult {
  /** The integral, rounded to a double. */
  value: number;
  /** The integral with all its digits. The low part is 0 unless `precise`. */
  doubleDouble: DoubleDouble;
  /** `doubleDouble` as a decimal: 32 digits if `precise`, else the shortest that gives `value`. */
  text: string;
  /** An upper estimate of the absolute error of `doubleDouble` and of `text`. */
  errorEstimate: number;
}

/** Levin's transformation cannot tell when it has gone wrong, so the default route judges it. */
function checkedPaperRoute(integral: Integral, precise: boolean): ReducedValue {
  const value = integrateByPaper(integral);
  const check = integrateByCubature(integral, precise);
  const error = dd.distance(value, check.value) + check.relativeError * check.value[1];
  return { value, relativeError: (2 * error) / Math.abs(value[1]) + (precise ? 0 : 2 ** -52) };
}

/**
 * The three-electron Hylleraas integral
 *
 *     ∫ r₁ⁱ r₂ʲ r₃ᵏ r₂₃ˡ r₃₁ᵐ r₁₂ⁿ exp(−α r₁ − β r₂ − γ r₃) d³r₁ d³r₂ d³r₃
 *
 * for integer `indices` [i, j, k, l, m, n] from −2 to 24 and positive `exponents` [α, β, γ].
 * An exponent given as a decimal string is taken exactly. About 15 digits, or 29 if `precise`.
 *
 * @throws RangeError, naming the rule, if the integral diverges or an argument is out of range.
 */
export function threeElectron(
  indices: readonly number[],
  exponents: readonly (number | string)[],
  options: ThreeElectronOptions = {},
): ThreeElectronResult {
  refuseUnknownOptions("threeElectron", options, { precise: true, route: true });
  const { precise = false, route = "default" } = options;
  if (route !== "default" && route !== "paper") {
    throw new RangeError(`threeElectron: route must be "default" or "paper", got "${route}"`);
  }
  const integral = readIntegral(indices, exponents);
  if (!integral) return { value: NaN, doubleDouble: [0, NaN], text: "NaN", errorEstimate: NaN };

  const reduced = (route === "paper" ? checkedPaperRoute : integrateByCubature)(integral, precise);
  if (!(reduced.relativeError < 1)) {
    throw new ComputationError(`threeElectron: the ${route} route finds no digit of this integral`);
  }
  const full = restoreScale(integral, reduced.value);
  const value = dd.toNumber(full);
  return {
    value,
    doubleDouble: precise ? full : dd.from(value),
    text: precise ? dd.format(full) : String(value),
    errorEstimate: reduced.relativeError * value + 2 * Number.MIN_VALUE,
  };
}

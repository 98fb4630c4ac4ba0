// The Fermi-Dirac integrals in double-double. They return decimal text, since a double-double
// holds no more digits than a double once it is as small as F at η = −700.
import { outsideDomain } from "../domain.js";
import * as dd from "../double-double/index.js";
import { checkArguments, limit } from "./domain.js";
import { edgeSchemeApplies, preciseEdgeScheme } from "./edge.js";
import { overFactorial } from "./factorial.js";
import type { Arguments, Scaled } from "./integrand.js";
import { precisePanelSum } from "./precise-panels.js";
import { preciseTrapezoid, trapezoidApplies } from "./trapezoid.js";

const DIGITS = 23;

function integrate(args: Arguments): Scaled {
  if (trapezoidApplies(args)) return preciseTrapezoid(args);
  if (edgeSchemeApplies(args)) return preciseEdgeScheme(args);
  return precisePanelSum(args, "value");
}

function toDecimal({ mantissa, logScale }: Scaled): string {
  const tens = Math.round(dd.toNumber(logScale) / Math.LN10);
  const rest = dd.exp(dd.sub(logScale, dd.mulNumber(dd.log(dd.from(10)), tens)));
  const [digits, power] = dd.format(dd.mul(mantissa, rest), DIGITS).split("e");
  const exponent = Number(power) + tens;
  return `${digits}e${exponent < 0 ? "" : "+"}${exponent}`;
}

function evaluate(name: string, args: Arguments, finish: (integral: Scaled) => Scaled): string {
  const { k, eta, theta } = args;
  if (!checkArguments(name, k, eta, theta)) return "NaN";
  // Beyond these, the logarithm of the result leaves too few digits for the result.
  if (k > 1e6) throw outsideDomain(name, "k must not exceed 1e6", { k });
  const value = limit(name, k, eta, theta);
  if (value !== undefined) return String(value);
  if (eta < -1e8) throw outsideDomain(name, "a finite eta must not be below -1e8", { eta });
  return toDecimal(finish(integrate(args)));
}

/** `fermiDirac` at exactly these doubles, as decimal text with a relative error under 1e-20. */
export function preciseFermiDirac(k: number, eta: number): string {
  return evaluate("preciseFermiDirac", { k, eta, theta: 0 }, (F) => overFactorial(F, k));
}

/** `generalizedFermiDirac` at exactly these doubles, as decimal text, likewise. */
export function preciseGeneralizedFermiDirac(k: number, eta: number, theta: number): string {
  return evaluate("preciseGeneralizedFermiDirac", { k, eta, theta }, (F) => F);
}

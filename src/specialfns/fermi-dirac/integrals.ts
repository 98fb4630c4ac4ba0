// The Fermi-Dirac integrals in doubles: each call goes to the cheapest method that is exact for it.
import * as dd from "../double-double/index.js";
import { checkArguments, limit } from "./domain.js";
import { edgeScheme, edgeSchemeApplies } from "./edge.js";
import { factorial, overFactorial } from "./factorial.js";
import { fastPath, hasFastPath } from "./fast-path.js";
import { type Arguments, type Quantity, type Scaled, timesFugacity } from "./integrand.js";
import { panelSum } from "./panels.js";
import { precisePanelSum } from "./precise-panels.js";
import { fugacitySeries, fugacitySeriesApplies, sommerfeld, sommerfeldApplies } from "./series.js";
import { trapezoid, trapezoidApplies } from "./trapezoid.js";

/** Past this order t^k overflows within the range of integration, whatever η is. */
const LARGEST_PLAIN_ORDER = 120;

/** Past this order F_k/Γ(k + 1) = e^η(1 − e^η/2^(k+1) + …) is e^η until both overflow. */
const CLASSICAL_ORDER = 1100;

function rounded({ mantissa, logScale }: Scaled): number {
  return dd.toNumber(dd.exp(dd.add(logScale, dd.log(mantissa))));
}

/** The general method: in doubles, or in logarithms where those would overflow on the way. */
function byPanels(args: Arguments, quantity: Quantity, normalized: boolean): number {
  const { k, eta } = args;
  // Γ(k + 1)e^η is then finite only within a few units in the last place of one η.
  if (k > Number.MAX_SAFE_INTEGER) return -eta / k < Math.log(k) - 1 ? Infinity : 0;
  const sum = k <= LARGEST_PLAIN_ORDER ? panelSum(args, quantity) : NaN;
  if (Number.isFinite(sum)) return timesFugacity(normalized ? sum / factorial(k) : sum, eta);
  const scaled = precisePanelSum(args, quantity);
  return rounded(normalized ? overFactorial(scaled, k) : scaled);
}

/** F_k(η, θ) for finite arguments, divided by Γ(k + 1) if `normalized`. */
function evaluate(args: Arguments, normalized: boolean): number {
  const { k, eta, theta } = args;
  const scale = (value: number): number => (normalized ? value / factorial(k) : value);
  if (theta === 0 && k <= LARGEST_PLAIN_ORDER) {
    const gamma = normalized ? 1 : factorial(k);
    if (fugacitySeriesApplies(eta)) return timesFugacity(gamma * fugacitySeries(k, eta), eta);
    if (hasFastPath(k)) return gamma * fastPath(k, eta);
    if (k === 0) return Math.max(eta, 0) + Math.log1p(Math.exp(-Math.abs(eta)));
    const expansion = sommerfeldApplies(k, eta) ? sommerfeld(k, eta) : NaN;
    if (Number.isFinite(expansion)) return scale(expansion);
  }
  if (edgeSchemeApplies(args)) return scale(edgeScheme(args));
  if (trapezoidApplies(args)) return scale(trapezoid(args));
  return byPanels(args, "value", normalized);
}

function withoutFastPath(k: number, eta: number): number {
  if (!checkArguments("fermiDirac", k, eta, 0)) return NaN;
  if (k > CLASSICAL_ORDER || !Number.isFinite(eta)) return Math.exp(eta);
  return evaluate({ k, eta, theta: 0 }, true);
}

/**
 * The normalised Fermi-Dirac integral, for k > −1:
 * (1/Γ(k + 1)) ∫₀^∞ t^k dt/(e^(t − η) + 1) = −Li_{k+1}(−e^η).
 */
export function fermiDirac(k: number, eta: number): number {
  return hasFastPath(k) && typeof eta === "number" ? fastPath(k, eta) : withoutFastPath(k, eta);
}

/** ∂/∂η of `fermiDirac`, for k > −1. It is the integral of order k − 1, continued below −1. */
export function fermiDiracDerivative(k: number, eta: number): number {
  if (!checkArguments("fermiDiracDerivative", k, eta, 0)) return NaN;
  // From here on, k − 1 is exact.
  if (k >= 0.5) return fermiDirac(k - 1, eta);
  if (!Number.isFinite(eta)) return eta < 0 ? 0 : eta ** k;
  return byPanels({ k, eta, theta: 0 }, "eta", true);
}

/**
 * The generalised Fermi-Dirac integral, for k > −1 and θ ≥ 0, with no 1/Γ(k + 1) factor:
 * ∫₀^∞ t^k √(1 + θt/2) dt/(e^(t − η) + 1).
 */
export function generalizedFermiDirac(k: number, eta: number, theta: number): number {
  const name = "generalizedFermiDirac";
  if (!checkArguments(name, k, eta, theta)) return NaN;
  return limit(name, k, eta, theta) ?? evaluate({ k, eta, theta }, false);
}

/** The partial derivatives of F_k(η, θ). */
export interface FermiDiracDerivatives {
  readonly eta: number;
  readonly theta: number;
}

/** ∂/∂η and ∂/∂θ of `generalizedFermiDirac`. */
export function generalizedFermiDiracDerivatives(
  k: number,
  eta: number,
  theta: number,
): FermiDiracDerivatives {
  const name = "generalizedFermiDiracDerivatives";
  if (!checkArguments(name, k, eta, theta)) return { eta: NaN, theta: NaN };
  const value = limit(name, k, eta, theta);
  if (value === undefined) {
    const args = { k, eta, theta };
    return { eta: slopeInEta(args), theta: slopeInTheta(args) };
  }
  if (value === 0 || k === Infinity) return { eta: value, theta: value };
  if (theta === Infinity) return { eta: Infinity, theta: eta === Infinity ? Infinity : 0 };
  // As η → ∞, ∂F/∂η → g(η).
  return { eta: theta === 0 ? eta ** k : Math.sqrt(theta / 2) * eta ** (k + 0.5), theta: Infinity };
}

/** ∂F_k/∂η = k·F_(k−1) + θ·G_k/4, by parts. For finite arguments in the domain. */
export function slopeInEta(args: Arguments): number {
  const { k, eta, theta } = args;
  if (k < 0 || !trapezoidApplies(args)) return byPanels(args, "eta", false);
  return k * trapezoid({ k: k - 1, eta, theta }) + (theta * trapezoid(args, true)) / 4;
}

/** ∂F_k/∂θ = G_(k+1)/4. */
function slopeInTheta(args: Arguments): number {
  const raised = { k: args.k + 1, eta: args.eta, theta: args.theta };
  const applies = trapezoidApplies(args) && trapezoidApplies(raised);
  return applies ? trapezoid(raised, true) / 4 : byPanels(args, "theta", false);
}

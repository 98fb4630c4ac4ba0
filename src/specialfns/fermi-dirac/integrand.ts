// Notation for this folder, after Mohankumar and Natarajan, Comput. Phys. Commun. 207 (2016) 193:
//   F_k(η, θ) = ∫₀^∞ g(t) f(t) dt,  g(t) = t^k √(1 + θt/2),  f(t) = 1/(e^(t − η) + 1).
// f has poles at t_j = η + i(2j + 1)π, with residue −1.
import type { Complex } from "../../linalg/complex.js";
import type { DoubleDouble } from "../double-double/index.js";

/** Finite arguments in the domain. */
export interface Arguments {
  readonly k: number;
  readonly eta: number;
  readonly theta: number;
}

/** F itself, or its derivative in η or θ. */
export type Quantity = "value" | "eta" | "theta";

/** mantissa · e^logScale: a precise value, free of the doubles' range. */
export interface Scaled {
  readonly mantissa: DoubleDouble;
  readonly logScale: DoubleDouble;
}

export const isHalfInteger = (k: number): boolean => Math.floor(k) + 0.5 === k;

/** The integer nearest the Fermi edge. Offsets from it are exact, where t − η would round. */
export const edgeOf = (eta: number): number => Math.max(0, Math.round(eta));

/** f(t) = e^min(η, 0)/(a + b·e^(t − edge)): the factor that may underflow is applied last. */
export function fermiConstants(eta: number): { edge: number; a: number; b: number } {
  const edge = edgeOf(eta);
  return eta < 0 ? { edge, a: Math.exp(eta), b: 1 } : { edge, a: 1, b: Math.exp(edge - eta) };
}

/** value · e^min(η, 0), even where e^η alone underflows. */
export function timesFugacity(value: number, eta: number): number {
  if (eta >= 0) return value;
  if (eta > -700) return value * Math.exp(eta);
  return eta < -1500 ? 0 : timesFugacity(value * Math.exp(-700), eta + 700);
}

/** x^n for a small whole n. */
export function wholePower(x: number, n: number): number {
  let power = 1;
  for (let i = 0; i < n; i++) power *= x;
  return power;
}

/** g(η + i·height), on the principal branch. With `isOver`, g is divided by its root instead. */
// prettier-ignore
export function weightAtPole({ k, eta, theta }: Arguments, height: number,
  isOver = false): Complex {
  const re = 1 + (theta * eta) / 2;
  const im = (theta * height) / 2;
  const root = Math.sqrt(Math.hypot(re, im));
  const modulus = (eta * eta + height * height) ** (k / 2) * (isOver ? 1 / root : root);
  const angle = k * Math.atan2(height, eta) + Math.atan2(im, re) / (isOver ? -2 : 2);
  return { re: modulus * Math.cos(angle), im: modulus * Math.sin(angle) };
}

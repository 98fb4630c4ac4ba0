/** Rules for the integrals over E. Each is sized by the distance of its integrand's poles. */
import type { KuboPoints } from "../../../linalg/kubo/pairs.js";
import { gaussLegendre } from "../../../specialfns/quadrature/gauss-legendre.js";
import { InputError } from "../../../support/errors.js";

export type Node = readonly [at: number, weight: number];

/** Poles of up to the fourth order, which may cancel, take this much off a rule's accuracy. */
const SAFETY = 300;
const MOST_NODES = 1e6;

/** For ∫ dE (f(E) − f(E + ω))/ω, which at ω = 0 is ∫ dE (−f′). Nodes at kT > 0 lie on one grid for all μ. */
export function windowNodes(
  mu: number,
  frequency: number,
  { kT, broadening }: KuboPoints,
  tol: number,
): Node[] {
  if (kT === 0 && frequency === 0) return [[mu, 1]];
  const digits = Math.log(SAFETY / tol);
  const step = kT > 0 ? (2 * Math.PI * Math.min(broadening, Math.PI * kT)) / digits : broadening;
  const [low, high] = [mu - frequency - kT * digits, mu + kT * digits];
  if ((high - low) / step > MOST_NODES) {
    throw new InputError(
      `the method "poles" would take over ${MOST_NODES} inversions at this temperature, ` +
        `frequency and broadening: take kT = 0, a larger broadening, or another method`,
    );
  }
  if (kT === 0) {
    const panels = Math.ceil(frequency / (40 * broadening));
    const width = frequency / panels;
    return Array.from({ length: panels }, (_, k) => gauss(low + k * width, width, broadening, tol))
      .flat()
      .map(([at, weight]) => [at, weight / frequency]);
  }
  const first = Math.floor(low / step);
  const half = frequency / (2 * kT);
  const filled = (x: number): number => 1 / (1 + Math.exp(x));
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, k) => {
    const at = (first + k) * step;
    const x = (at - mu) / kT;
    // f(x) − f(x + d) = f(x) f(−x − d) (1 − e⁻ᵈ), with no cancellation.
    const slope = half > 0 ? -Math.expm1(-2 * half) / frequency : 1 / kT;
    return [at, step * filled(x) * filled(-x - 2 * half) * slope];
  });
}

/**
 * ∫ dE f(E) F(E) = −i Σ weight·F(μ + i·at), for an F that falls as 1/E² and has its poles at ε − iη,
 * within `reach` of μ. That is Matsubara's sum, whose tail is an integral with Euler-Maclaurin's ends.
 */
export function seaNodes({ kT, broadening }: KuboPoints, reach: number, tol: number): Node[] {
  const step = 2 * Math.PI * kT;
  const terms = kT > 0 ? Math.ceil(1.5 * tol ** (-1 / 7)) + 1 : 0;
  const ends = [17, -291, 291, -17].map((x) => x / 5760);
  const summed = Array.from({ length: terms && terms + 2 }, (_, n): Node => [
    (n + 0.5) * step,
    step * (Number(n < terms) + (ends[n - terms + 2] ?? 0)),
  ]);
  // In ln(at + η) the poles are π/2 off the axis, and in far/(at + η) they are 2 off or more.
  const near = broadening + terms * step;
  const far = 2 * Math.max(reach, near);
  const middle = gauss(0, Math.log(far / near), Math.PI / 2, tol).map(([u, weight]): Node => [
    near * Math.exp(u) - broadening,
    near * Math.exp(u) * weight,
  ]);
  const tail = gauss(0, 1, 2, tol).map(([x, weight]): Node => [
    far / x - broadening,
    (far * weight) / x ** 2,
  ]);
  return [...summed, ...middle, ...tail];
}

/** Gauss-Legendre, for poles that are `distance` off the interval. */
function gauss(from: number, width: number, distance: number, tol: number): Node[] {
  const count = Math.ceil(Math.log(SAFETY / tol) / (2 * Math.asinh((2 * distance) / width)));
  const { nodes, weights } = gaussLegendre(count);
  return Array.from(nodes, (x, k) => [from + (width * (x + 1)) / 2, (width * weights[k]) / 2]);
}

// The complete integrals, through Bulirsch's cel: Numer. Math., 1969.
import { anyNaN, outsideDomain, tooFarApart } from "../domain.js";
import { arctangentRatio } from "./arctangent.js";
import { TABULATED, TaylorTable } from "./taylor.js";

/** cel for finite kc, p > 0, by Bartky's form of the arithmetic-geometric mean. */
function bartky(kc: number, p: number, a: number, b: number): number {
  // φ → π/2 − φ turns kc into 1/kc, so that the means cannot overflow.
  if (kc > 1) return bartky(1 / kc, 1 / p, b / p, a / p) / kc;
  let arithmetic = 1;
  let geometric = kc;
  p = Math.sqrt(p);
  b /= p;
  for (let converged = false; !converged;) {
    converged = !(arithmetic - geometric > 1e-8 * arithmetic);
    const product = arithmetic * geometric;
    const g = product / p;
    const nextA = a + b / p;
    b = 2 * (b + a * g);
    a = nextA;
    p += g;
    arithmetic += geometric;
    geometric = 2 * Math.sqrt(product);
  }
  return ((Math.PI / 2) * (b / arithmetic + a)) / (arithmetic + p);
}

/** cel for kc > 0. For p < 0, Π(n) = K − Π(m/n) takes the pole off the path. */
function celOfCurve(kc: number, p: number, a: number, b: number): number {
  if (p > 0) return bartky(kc, p, a, b);
  if (p === 0) return bartky(kc, 1, a, a);
  const n = 1 - p;
  return bartky(kc, kc * (kc / n) - p / n, (a - b) / n, a * kc * (kc / n) - b / n);
}

/** cel at kc = 0 with b = 0: a ∫₀¹ ds/(1 − (1 − p)s²). */
function celOfDegenerateCurve(p: number, a: number): number {
  if (p >= 0) return a === 0 ? 0 : a * arctangentRatio(1 - p, p);
  const u = Math.sqrt(1 - p);
  return (a * Math.log1p((2 * (1 + u)) / -p)) / (2 * u);
}

/**
 * Bulirsch's general complete integral, with x = cos²θ and y = sin²θ:
 * ∫ (ax + by)/((x + py)√(x + kc²y)) dθ over [0, π/2]. For p < 0, its principal value.
 */
export function cel(kc: number, p: number, a: number, b: number): number {
  if (anyNaN("cel", kc, p, a, b)) return NaN;
  if (!Number.isFinite(a) || !Number.isFinite(b)) {
    throw outsideDomain("cel", "a and b must be finite", { a, b });
  }
  if (!Number.isFinite(kc) || !Number.isFinite(p)) return 0;
  if (b !== 0 && (kc === 0 || p === 0)) return (p < 0 ? -b : b) * Infinity;
  const value = kc === 0 ? celOfDegenerateCurve(p, a) : celOfCurve(Math.abs(kc), p, a, b);
  if (Number.isNaN(value)) throw tooFarApart("cel", { kc, p, a, b });
  return value;
}

function complementaryModulus(name: string, m: number): number {
  if (anyNaN(name, m)) return NaN;
  if (m > 1) throw outsideDomain(name, "m must not exceed 1", { m });
  return Math.sqrt(1 - m);
}

/** B(m) = B(π/2 | m), for m ≤ 1. */
export function completeEllipticB(m: number): number {
  return cel(complementaryModulus("completeEllipticB", m), 1, 1, 0);
}

/** D(m) = D(π/2 | m), for m ≤ 1. */
export function completeEllipticD(m: number): number {
  return cel(complementaryModulus("completeEllipticD", m), 1, 0, 1);
}

const K_TABLE = new TaylorTable(0.5, (m) => [
  cel(Math.sqrt(1 - m), 1, 1, 1),
  completeEllipticB(m) / (2 * (1 - m)),
]);
const E_TABLE = new TaylorTable(-0.5, (m) => [
  cel(Math.sqrt(1 - m), 1, 1, 1 - m),
  -completeEllipticD(m) / 2,
]);

const isTabulated = (m: number): boolean => typeof m === "number" && m > 0 && m < TABULATED;

/** K(m) = F(π/2 | m), for m ≤ 1. */
export function completeEllipticK(m: number): number {
  if (isTabulated(m)) return K_TABLE.at(m);
  return cel(complementaryModulus("completeEllipticK", m), 1, 1, 1);
}

/** E(m) = E(π/2 | m), for m ≤ 1. */
export function completeEllipticE(m: number): number {
  if (isTabulated(m)) return E_TABLE.at(m);
  const kc = complementaryModulus("completeEllipticE", m);
  // For m < 0, the imaginary-modulus transformation keeps b = kc² from overflowing.
  return m < 0 ? kc * cel(1 / kc, 1, 1, 1 / (1 - m)) : cel(kc, 1, 1, 1 - m);
}

/** J(n | m) = J(π/2, n | m), for m ≤ 1. For n > 1, its principal value. */
export function completeEllipticJ(n: number, m: number): number {
  if (anyNaN("completeEllipticJ", n, m)) return NaN;
  return cel(complementaryModulus("completeEllipticJ", m), 1 - n, 0, 1);
}

/** Π(n | m) = Π(π/2, n | m), for m ≤ 1. For n > 1, its principal value. */
export function completeEllipticPi(n: number, m: number): number {
  if (anyNaN("completeEllipticPi", n, m)) return NaN;
  const kc = complementaryModulus("completeEllipticPi", m);
  // Π(n | m) = −(m/n) J(m/n | m) keeps the digits of a small m, which kc has lost.
  if (n > 1 && Number.isFinite(n - m)) return cel(kc, (n - m) / n, 0, -m / n);
  return cel(kc, 1 - n, 1, 1);
}

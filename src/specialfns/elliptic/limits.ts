import { anyNaN, outsideDomain } from "../domain.js";
import { pastTurningPoint, reduceAmplitude } from "./amplitude.js";

/**
 * The value where an argument is NaN or infinite, for an integrand that is positive short of the
 * pole and tends to `integrandLimit` as m → −∞ or |n| → ∞.
 */
export function limit(name: string, phi: number, n: number, m: number, integrandLimit = 0): number {
  if (anyNaN(name, phi, n, m)) return NaN;
  if (phi === 0) return phi;
  if (m === Infinity || (m > 1 && !Number.isFinite(phi))) throw pastTurningPoint(name, phi, m);
  if (Number.isFinite(phi)) {
    if (m > 1) reduceAmplitude(name, phi, m);
    return Math.sign(phi) * integrandLimit;
  }
  if (n > 1 || n === -Infinity || m === -Infinity) {
    const rule = "an infinite phi has a limit only for finite m and finite n ≤ 1";
    throw outsideDomain(name, rule, n === 0 ? { phi, m } : { phi, n, m });
  }
  return phi;
}

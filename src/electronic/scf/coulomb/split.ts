// With s² = r² + a², the kernel is 1/s = (2/√π) ∫₀^∞ exp(−t²s²) dt. Cutting the integral at t = β
// splits it into erf(βs)/s, which is smooth, and erfc(βs)/s, which is short.
import { gaussian, scaledNormalTail } from "../../../specialfns/normal-tail.js";

/** erfc is 2e-14 here. */
export const REACH = 5.4;
/** Enough for 3e-12 of the smooth part. */
const INTERVALS = 2 ** 15;

export function erfc(x: number): number {
  return x > 8 ? 0 : 2 * gaussian(Math.SQRT2 * x) * scaledNormalTail(Math.SQRT2 * x);
}

/** erf(βs)/s. With no cut it is 1/s, and a bare point charge does not act on itself. */
export function smoothPart(beta: number, s: number): number {
  if (beta === Infinity) return s === 0 ? 0 : 1 / s;
  const square = (beta * s) ** 2;
  if (square > 1e-4) return (1 - erfc(beta * s)) / s;
  return ((2 * beta) / Math.sqrt(Math.PI)) * (1 - square / 3 + square ** 2 / 10);
}

/** erfc(βs)/s as a function of r² ≤ radius², with the smooth part from parabolas through a table. */
export function shortPart(
  beta: number,
  softening: number,
  radius: number,
): (square: number) => number {
  const step = radius ** 2 / INTERVALS;
  const table = Float64Array.from({ length: INTERVALS + 3 }, (_, k) =>
    smoothPart(beta, Math.sqrt(k * step + softening ** 2)),
  );
  return (square) => {
    const k = Math.floor(square / step);
    const t = square / step - k;
    const rise = table[k + 1] - table[k];
    const smooth = table[k] + t * (rise + ((t - 1) / 2) * (table[k + 2] - table[k + 1] - rise));
    return 1 / Math.sqrt(square + softening * softening) - smooth;
  };
}

/** The weight (f(E − high) − f(E − low))/(high − low), which is −∂f/∂E where the two are equal. */
export interface Window {
  readonly low: number;
  readonly high: number;
  readonly kT: number;
}

/** Beyond this many kT, the Fermi function is below the smallest double. */
export const FURTHEST = 745;
/** Within this many kT of neither end, a window is flat to rounding. */
const FLAT = 40;

/** By f(x) − f(y) = f(x)·f(−y)·(1 − e^(x − y)), which has no cancellation. */
export function weightAt({ low, high, kT }: Window, energy: number): number {
  if (kT === 0) return energy >= low && energy <= high ? 1 / (high - low) : 0;
  const factor = high > low ? -Math.expm1((low - high) / kT) / (high - low) : 1 / kT;
  return factor / (1 + Math.exp((energy - high) / kT)) / (1 + Math.exp((low - energy) / kT));
}

/** The energies within `reach` times kT of a window. Less than 2·e^(−reach) of it lies beyond. */
export function rangeOf({ low, high, kT }: Window, reach: number): number[] {
  return [low - reach * kT, high + reach * kT];
}

/** Ascending energies strictly between two, which leave the weight smooth from one to the next. */
export function knotsOf({ low, high, kT }: Window, from: number, to: number): number[] {
  const knots: number[] = [];
  const addAround = (end: number, first: number, last: number): void => {
    if (kT === 0) return void knots.push(end);
    const most = Math.min(last, (to - end) / kT);
    for (let x = Math.max(first, (from - end) / kT); x <= most; x += 4) knots.push(end + x * kT);
  };
  addAround(low, -FURTHEST, high > low ? FLAT : FURTHEST);
  if (high > low) addAround(high, -FLAT, FURTHEST);
  return knots.filter((knot) => knot > from && knot < to).sort((a, b) => a - b);
}

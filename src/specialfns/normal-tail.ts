// The normal distribution's upper tail as Q(x) = G(x)·(Q/G)(x), with G(x) = e^(−x²/2).
// Going through erfc(x/√2) would lose x²/2 units in the last place to the rounded argument.

/** Beyond this x, G(x) is below the smallest double. */
export const UNDERFLOW = 39;

/** G(x) for |x| ≤ UNDERFLOW, free of the error of rounding x². */
export function gaussian(x: number): number {
  const square = x * x;
  const head = Math.fround(x); // 24 bits, so its square is exact
  const rounding = head * head - square + (x - head) * (x + head);
  const value = Math.exp(-square / 2);
  return value - value * (rounding / 2);
}

const STEP = 0.6875;
const NODES_SQUARED = Float64Array.from({ length: 13 }, (_, j) => ((j + 1) * STEP) ** 2);
const WEIGHTS = NODES_SQUARED.map((square) => Math.exp(-square / 2));

/** Q(x)/G(x) = (x/2π) ∫ G(t)/(t² + x²) dt over the real line, for 0 ≤ x ≤ UNDERFLOW. */
export function scaledNormalTail(x: number): number {
  const x2 = x * x;
  if (x < 0.5) {
    let series = 1;
    for (let odd = 23; odd > 1; odd -= 2) series = 1 + series * (x2 / odd);
    return Math.exp(x2 / 2) / 2 - (x * series) / Math.sqrt(2 * Math.PI);
  }
  // The trapezoid rule, less the residue at t = ix while that lies within the rule's strip.
  let sum = 0;
  for (let j = WEIGHTS.length - 1; j >= 0; j--) sum += WEIGHTS[j] / (NODES_SQUARED[j] + x2);
  const trapezoid = (STEP / Math.PI) * (0.5 / x + x * sum);
  const frequency = (2 * Math.PI) / STEP;
  if (x >= frequency) return trapezoid;
  return trapezoid - Math.exp(x2 / 2) / Math.expm1(frequency * x);
}

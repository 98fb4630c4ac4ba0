// The model that decides how large blocks are, in nanoseconds for one complex shift.
export const PER_BLOCK = 4000;
const PER_FLOP = 0.01;
/** Assembling and gathering the square of a block's interior and boundary. */
const PER_FRONT_ENTRY = 3;
/** The price put on memory: without it, padding in the leaves would outweigh the true fill. */
const PER_FACTOR_ENTRY = 25;

/** What a dense block costs beyond `PER_BLOCK`, for its numbers of interior and boundary sites. */
export function denseCost(interior: number, boundary: number): number {
  const front = interior + boundary;
  const flops = 12 * (sumOfSquares(front) - sumOfSquares(boundary));
  const factorEntries = interior * ((interior + 1) / 2 + boundary);
  return PER_FLOP * flops + PER_FRONT_ENTRY * front * front + PER_FACTOR_ENTRY * factorEntries;
}

function sumOfSquares(n: number): number {
  return (n * (n + 1) * (2 * n + 1)) / 6;
}

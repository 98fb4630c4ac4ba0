// The prices that decide how large blocks are, in picoseconds for one complex shift.
import { blockWork, RATES } from "../cost/rates.js";

/** The price put on memory: without it, padding in the leaves would outweigh the true fill. */
const PER_FACTOR_ENTRY = 25_000;

/**
 * The most that padding may cost to save a block. A shift takes about as long anywhere between the
 * two. A full lattice has fill to spare, since it is cut along its diagonals, and takes large
 * blocks, which pivot and solve sooner. Any other graph keeps its factor small.
 */
export const PER_BLOCK = { fullLattice: RATES.native.blocks, other: RATES.native.blocks / 10 };

/** What a dense block costs beyond `PER_BLOCK`, for its numbers of interior and boundary sites. */
export function denseCost(interior: number, boundary: number): number {
  const { flops, entries } = blockWork(interior, boundary);
  // Called for every site, where `picosecondsOf` would take a tenth of an analysis.
  const work = RATES.native.flops * flops + RATES.native.entries * entries;
  return work + PER_FACTOR_ENTRY * interior * ((interior + 1) / 2 + boundary);
}

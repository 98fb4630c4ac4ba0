import { joined, type Values } from "../../linalg/complex.js";
import type { Analysis } from "../../linalg/hierarchy/analysis.js";
import type { Interval } from "../../linalg/rational/partial-fractions.js";
import { enginesOf, type Channels } from "../run/channels.js";
import type { Engine } from "../run/engine.js";

const SAMPLED_ROWS = 4096;

/** Gershgorin's discs: each row's diagonal entry, and the sum of its other entries' moduli. */
export interface Discs {
  readonly centre: (row: number) => number;
  readonly radius: (row: number) => number;
}

/** No values stand for the identity. */
export function discsOf({ pattern, diagonalEntry }: Analysis, values?: Values): Discs {
  if (!values) return { centre: () => 1, radius: () => 0 };
  const { rowStart } = pattern;
  const { re, im } = values;
  return {
    centre: (row) => re[diagonalEntry[row]],
    radius(row) {
      let sum = 0;
      for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
        if (e !== diagonalEntry[row]) sum += im ? Math.hypot(re[e], im[e]) : Math.abs(re[e]);
      }
      return sum;
    },
  };
}

/** Whether every disc keeps well to the right of 0, which proves a matrix positive definite. */
export function isDominant({ centre, radius }: Discs, size: number): boolean {
  for (let row = 0; row < size; row++) if (!(radius(row) < 0.9 * centre(row))) return false;
  return true;
}

/**
 * The sizes of H's couplings, as sums over a row. They and |ε| set the rounding of a level ε:
 * a barrier on the diagonal does not, however high, since the level's state vanishes on it.
 */
export interface CouplingSizes {
  readonly least: number;
  /** The lower quartile of the rows that have any. */
  readonly typical: number;
  readonly largest: number;
}

export function couplingSizes({ analysis, pencil }: Engine): CouplingSizes {
  const { size } = analysis.pattern;
  const [h, s] = [discsOf(analysis, pencil.h), discsOf(analysis, pencil.s)];
  const sums = new Float64Array(size).map((_, row) => h.radius(row) / s.centre(row));
  const every = Math.ceil(size / SAMPLED_ROWS);
  const sample = sums.filter((sum, row) => sum > 0 && row % every === 0).sort();
  const largest = sums.reduce((a, b) => Math.max(a, b));
  return { least: sample[0] ?? largest, typical: sample[sample.length >> 2] ?? largest, largest };
}

export function largestCoupling(channels: Channels): number {
  return enginesOf(channels).reduce(
    (most, engine) => Math.max(most, couplingSizes(engine).largest),
    0,
  );
}

/**
 * An interval that should hold the levels on either side of the first `filled`. Without an overlap
 * it does, by Weyl's inequality: the k-th level is within ‖couplings‖ of the k-th diagonal entry.
 */
export function likelyInterval(
  { analysis, pencils }: Channels,
  filled: number,
  reach: number,
): Interval {
  const each = pencils.flatMap(({ pencil, weight }) => {
    const [h, s] = [discsOf(analysis, pencil.h), discsOf(analysis, pencil.s)];
    return Array(weight).fill(
      new Float64Array(analysis.pattern.size).map((_, row) => h.centre(row) / s.centre(row)),
    );
  });
  const sites = joined(each).sort();
  const [last, next] = [Math.ceil(filled) - 1, Math.floor(filled)];
  return { lower: sites[last] - reach, upper: sites[Math.min(next, sites.length - 1)] + reach };
}

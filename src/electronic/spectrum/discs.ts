import type { Values } from "../../linalg/complex.js";
import type { Analysis } from "../../linalg/hierarchy/analysis.js";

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

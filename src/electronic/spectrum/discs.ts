import type { Values } from "../../linalg/complex.js";
import type { Analysis } from "../../linalg/hierarchy/analysis.js";
import type { Engine } from "../method.js";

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

/** The scale of H: the lower quartile of its rows' sums, which a few high barriers do not move. */
export function typicalEnergy({ analysis, pencil }: Engine): number {
  const { size } = analysis.pattern;
  const [h, s] = [discsOf(analysis, pencil.h), discsOf(analysis, pencil.s)];
  const rows = Math.min(size, SAMPLED_ROWS);
  const sums = new Float64Array(rows).map((_, k) => {
    const row = Math.floor((k * size) / rows);
    return (Math.abs(h.centre(row)) + h.radius(row)) / s.centre(row);
  });
  const sorted = sums.filter((sum) => sum > 0).sort();
  return sorted[sorted.length >> 2] ?? 0;
}

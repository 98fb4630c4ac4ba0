/** Levels as lines of area π, which is that of Im G. */
import type { Workspace } from "../hierarchy/workspace.js";
import { OVERWRITE } from "../kernels/kernels.js";

export interface Line {
  /** A Lorentzian's half width, or a Gaussian's standard deviation. */
  readonly broadening: number;
  /** Absent for a Lorentzian. */
  readonly gaussian?: boolean;
}

/** Column n of `shares` has the share of level n in each of the `rows`. */
interface SharedLevels {
  readonly levels: Float64Array;
  readonly shares: Float64Array;
  readonly rows: number;
}

/** Beyond so many standard deviations a Gaussian underflows. */
const REACH = 38;
/** The values of lines that share a product. */
const HELD = 2 ** 17;

export const peakOf = ({ broadening, gaussian }: Line): number =>
  (gaussian ? Math.sqrt(Math.PI / 2) : 1) / broadening;

/** Writes the line of each level at one energy, and returns their sum, in which nothing cancels. */
export function writeLines(
  line: Line,
  energy: number,
  levels: Float64Array,
  to: Float64Array,
  at: number,
): number {
  let sum = 0;
  const [peak, inverse, { gaussian }] = [peakOf(line), 1 / line.broadening, line];
  for (let n = 0; n < levels.length; n++) {
    const x = (energy - levels[n]) * inverse;
    const share = gaussian ? (Math.abs(x) < REACH ? Math.exp(-0.5 * x * x) : 0) : 1 / (1 + x * x);
    sum += to[at + n] = peak * share;
  }
  return sum;
}

/**
 * Σ_n share_n · line(E − ε_n) for each row, valid until the next call, and the sum of the lines, at
 * each energy in turn. It yields after each product, and leaves the workspace as it was.
 */
export function* broaden(
  workspace: Workspace,
  { levels, shares, rows }: SharedLevels,
  line: Line,
  energies: Float64Array,
  onPoint: (point: number, sums: Float64Array, total: number) => void,
): Generator<void> {
  const count = levels.length;
  const run = Math.min(energies.length, Math.max(Math.min(rows, 256), Math.ceil(HELD / count)));
  const { complex } = workspace;
  workspace.complex = false;
  const [left, lines, sums] = [
    workspace.push(rows, count),
    workspace.push(count, run),
    workspace.push(rows, run),
  ];
  const { heap } = workspace.core;
  for (let n = 0; n < count && rows > 0; n++)
    heap.set(shares.subarray(n * rows, (n + 1) * rows), left.at + n * left.stride);
  for (let first = 0; first < energies.length; first += run) {
    const width = Math.min(run, energies.length - first);
    const totals = energies
      .subarray(first, first + width)
      .map((energy, j) => writeLines(line, energy, levels, heap, lines.at + j * lines.stride));
    if (rows > 0) workspace.core.multiply(rows, width, count, OVERWRITE, left, lines, sums);
    for (let j = 0, at = sums.at; j < width; j++, at += sums.stride)
      onPoint(first + j, heap.subarray(at, at + rows), totals[j]);
    yield;
  }
  workspace.top = left.at;
  workspace.complex = complex;
}

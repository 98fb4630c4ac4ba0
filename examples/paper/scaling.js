// Table 4.1: the time and the accuracy of one selected inversion, against the lattice's size.
import { selectedInverse } from "resolvent";
import { relativeError } from "../../test/support/dense.js";
import { rounded, scientific, table } from "./markdown.js";
import { KT, MU, solvedSystem } from "./model.js";
import { TABLE_4_1 } from "./printed.js";

/** The first Matsubara pole, which is the nearest to the spectrum. */
const SHIFT = { re: MU, im: Math.PI * KT };

/** One row for each side. The direct inversion is timed up to `directUpTo`, and then scaled by N³. */
export async function measureScaling({ full }) {
  const sides = full ? [32, 64, 128, 256, 512, 1024] : [32, 64, 128, 256];
  const directUpTo = full ? 64 : 32;
  const rows = [];
  for (const side of sides) {
    const { model, exact } = solvedSystem(side);
    const repeats = Math.max(2, 1024 / side);
    const run = await timeShift(model.matrix, { geometry: model.geometry }, repeats);
    const error = relativeError(run.diagonal, exact.green(SHIFT));
    const direct =
      side <= directUpTo
        ? await invertDirectly(model.matrix, run.diagonal)
        : { seconds: rows.at(-1).direct.seconds * (side / rows.at(-1).side) ** 6, estimated: true };
    rows.push({ side, ...run, error, direct, printed: TABLE_4_1[side] });
  }
  return rows;
}

/** The least time that a shift takes on one thread, the analysis apart. */
async function timeShift(matrix, options, repeats) {
  const marks = [];
  const { results, flops, backend } = await selectedInverse(matrix, {
    ...options,
    shifts: new Array(repeats).fill(SHIFT),
    threads: 1,
    onProgress: () => marks.push(performance.now() / 1000),
  });
  const seconds = Math.min(...marks.slice(1).map((mark, k) => mark - marks[k]));
  return { seconds, flops, backend, diagonal: results[0].diagonal };
}

/** A hierarchy of one block is a dense inversion, by the same kernels. */
async function invertDirectly(matrix, selectedDiagonal) {
  const order = Int32Array.from({ length: matrix.size }, (_, site) => site);
  const tree = { order, blockStart: Int32Array.of(0, matrix.size), parent: Int32Array.of(-1) };
  const { seconds, diagonal } = await timeShift(matrix, { tree }, 2);
  return { seconds, error: relativeError(selectedDiagonal, diagonal) };
}

export function scalingTable(rows) {
  return table(`Table 4.1: one shift on one thread (${rows[0].backend} kernels)`, rows, {
    "√N": (row) => row.side,
    seconds: (row) => rounded(row.seconds),
    "seconds, paper": (row) => row.printed.seconds,
    direct: ({ direct }) => `${direct.estimated ? "≈ " : ""}${rounded(direct.seconds)}`,
    "direct, paper": (row) => `${row.side > 128 ? "≈ " : ""}${rounded(row.printed.direct)}`,
    "error to direct": (row) => scientific(row.direct.error),
    "error, paper": (row) => scientific(row.printed.error),
    "error to exact": (row) => scientific(row.error),
  });
}

/** The p of cost ∝ Nᵖ, over all the sizes and over the last three. */
export function exponentTable(rows) {
  const exponent = (cost) => (range) =>
    slope(range.map((row) => [Math.log(row.side ** 2), Math.log(cost(row))])).toFixed(2);
  return table("Fitted exponents of N", [rows, rows.slice(-3)], {
    "√N": (range) => `${range[0].side} to ${range.at(-1).side}`,
    time: exponent((row) => row.seconds),
    "time, paper": exponent((row) => row.printed.seconds),
    operations: exponent((row) => row.flops),
  });
}

/** Of the least-squares line through points [x, y]. */
function slope(points) {
  const total = (term) => points.reduce((sum, point) => sum + term(point), 0);
  const middle = total(([x]) => x) / points.length;
  return total(([x, y]) => (x - middle) * y) / total(([x]) => (x - middle) ** 2);
}

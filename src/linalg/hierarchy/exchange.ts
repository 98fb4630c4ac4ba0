import type { Core, View } from "../kernels/core.js";
import { TRANSPOSE_A } from "../kernels/kernels.js";
import { INDEX_MAP, PIVOT_ROWS } from "./workspace.js";

/** Going down, the room of the pivot rows is free. A pair takes one double. */
const MOST_PAIRS = INDEX_MAP - PIVOT_ROWS;

/** Two places of a front that were exchanged: its rows, or its rows and its columns. */
export interface Exchange {
  readonly a: number;
  readonly b: number;
  readonly rowsOnly: boolean;
}

/** The row from ≤ i < to of a column's largest entry; `from` if all are 0. */
// prettier-ignore
export function largestIn(heap: Float64Array, view: View, column: number, from: number,
  to: number): number {
  const { imag } = view;
  const at = view.at + column * view.stride;
  let row = from;
  for (let i = from, largest = 0; i < to; i++) {
    const square = heap[at + i] ** 2 + (imag ? heap[at + imag + i] ** 2 : 0);
    if (square > largest) {
      largest = square;
      row = i;
    }
  }
  return row;
}

/** Exchanges two runs of `count` elements, each with its own step. */
// prettier-ignore
function swapRuns(heap: Float64Array, imag: number, count: number,
  first: number, firstStep: number, second: number, secondStep: number): void {
  for (let k = 0; k < count; k++, first += firstStep, second += secondStep) {
    const re = heap[first];
    heap[first] = heap[second];
    heap[second] = re;
    if (!imag) continue;
    const im = heap[first + imag];
    heap[first + imag] = heap[second + imag];
    heap[second + imag] = im;
  }
}

export function swapRows(
  heap: Float64Array,
  view: View,
  columns: number,
  a: number,
  b: number,
): void {
  swapRuns(heap, view.imag, columns, view.at + a, view.stride, view.at + b, view.stride);
}

export function swapColumns(
  heap: Float64Array,
  view: View,
  rows: number,
  a: number,
  b: number,
): void {
  swapRuns(heap, view.imag, rows, view.at + a * view.stride, 1, view.at + b * view.stride, 1);
}

/** Exchanges rows and columns a < b of a symmetric matrix that is held as its lower triangle. */
export function swapInTriangle(
  heap: Float64Array,
  view: View,
  size: number,
  a: number,
  b: number,
): void {
  const { stride, imag } = view;
  const at = (row: number, column: number): number => view.at + row + column * stride;
  swapRuns(heap, imag, a, at(a, 0), stride, at(b, 0), stride);
  swapRuns(heap, imag, 1, at(a, a), 1, at(b, b), 1);
  swapRuns(heap, imag, b - a - 1, at(a + 1, a), 1, at(b, a + 1), stride);
  swapRuns(heap, imag, size - b - 1, at(b + 1, a), 1, at(b + 1, b), 1);
}

/**
 * Takes back the exchanges in the inverse of a front's last `size` places, which begin at `start`.
 * (PMQ)⁻¹ = QᵀGPᵀ, so exchanged rows of M are exchanged columns of G.
 */
// prettier-ignore
export function undoExchanges(core: Core, g: View, size: number, start: number,
  exchanges: readonly Exchange[]): void {
  for (const flags of [0, TRANSPOSE_A]) {
    for (let left = exchanges.length; left > 0; ) {
      let count = 0;
      while (left > 0 && count < MOST_PAIRS) {
        const { a, b, rowsOnly } = exchanges[--left];
        if (rowsOnly && flags === TRANSPOSE_A) continue;
        core.indices[2 * (PIVOT_ROWS + count)] = a - start;
        core.indices[2 * (PIVOT_ROWS + count++) + 1] = b - start;
      }
      core.exchange(size, count, flags, PIVOT_ROWS, g);
    }
  }
}

import { corner, type Core, type View } from "../kernels/core.js";
import { LOWER } from "../kernels/kernels.js";
import type { Determinant } from "./determinant.js";
import { largestIn, swapColumns, swapInTriangle, swapRows, type Exchange } from "./exchange.js";
import { loadPanel } from "./panel.js";
import { PIVOTS, type Workspace } from "./workspace.js";

/**
 * - `diagonal`: 1 × 1 and 2 × 2 pivots on the diagonal, which keep symmetry and inertia.
 * - `rows`: any interior row may serve a column.
 */
export type Pivoting = "diagonal" | "rows";

/** A pivot is at least this fraction of all else in its column. At most 1/2, or a root can stall. */
const THRESHOLD = 0.25;
/** A search would take a pivot as it comes, if no part of its multipliers exceeds this. */
export const SURE_GROWTH = 0.7 / THRESHOLD;
/**
 * Columns passed up in bulk swell every front above them, and tend to fail there too. Rather than
 * pass up more than a few, a front lowers its threshold in steps, as far as this.
 */
const LEAST_THRESHOLD = THRESHOLD / 16;
const FEW_COLUMNS = 12;

/** Fewer rows than this are scanned sooner than a kernel is called. */
const WORTH_A_KERNEL = 48;

/** Columns that are searched together. */
export const WINDOW = 48;

/** A front under threshold pivoting. Its first `interior` rows and columns may be eliminated. */
export interface PivotedFront {
  readonly view: View;
  readonly size: number;
  readonly interior: number;
  readonly symmetric: boolean;
  readonly pivoting: Pivoting;
  /** No column can be passed up, so any pivot is better than none. */
  readonly isLast?: boolean;
}

/**
 * Finds stable pivots in a front, a window of columns at a time. A copy of the window is swept as
 * they are found, so that each candidate is judged by its current column. Columns that offer none
 * are set aside, tried again while the others change them, and in the end left to the parent.
 *
 * Places count from the first column not yet eliminated, except in `exchanges`.
 */
export class PivotSearch {
  /** Since the caller last emptied it, in places of the whole front. */
  exchanges: Exchange[] = [];
  /** The swept panel, after `next`. */
  readonly window: View;
  private readonly core: Core;
  /** Where its 2 × 2 pivots start. */
  pairs: number[] = [];
  private threshold = THRESHOLD;
  private width = 0;
  /** Columns from this place of the whole front on have been set aside in this round. */
  private untried: number;
  private eliminatedAtRoundStart: number;
  private triedLargest = false;

  constructor(
    workspace: Workspace,
    private readonly front: PivotedFront,
    private eliminated: number,
    private readonly determinant: Determinant,
  ) {
    this.eliminatedAtRoundStart = eliminated;
    this.core = workspace.core;
    this.window = workspace.push(front.size, Math.min(front.interior, WINDOW));
    this.untried = front.interior;
  }

  /** Moves the next pivots to the front's next columns and returns how many; 0 when none is left. */
  next(): number {
    while (this.untried > this.eliminated || this.startRound()) {
      this.fillWindow();
      this.pairs = [];
      let found = 0;
      for (let candidate = 0; candidate < this.width; candidate = Math.max(candidate + 1, found)) {
        found +=
          this.front.pivoting === "rows"
            ? this.tryRows(found, candidate)
            : this.tryDiagonal(found, candidate);
      }
      const { width } = this;
      this.width = found;
      for (let column = width - 1; column >= found; column--) {
        this.exchange(column, --this.untried - this.eliminated);
      }
      this.width = 0;
      this.eliminated += found;
      if (found > 0) return found;
    }
    return 0;
  }

  private get rows(): number {
    return this.front.size - this.eliminated;
  }

  private get interior(): number {
    return this.front.interior - this.eliminated;
  }

  private get rest(): View {
    return corner(this.front.view, this.eliminated, this.eliminated);
  }

  private startRound(): boolean {
    if (this.interior === 0) return false;
    const progressed = this.eliminated > this.eliminatedAtRoundStart;
    this.eliminatedAtRoundStart = this.eliminated;
    this.untried = this.front.interior;
    if (progressed) {
      this.triedLargest = false;
      return true;
    }
    if (this.front.size > this.front.interior) {
      this.threshold /= 4;
      if (this.front.isLast) return this.threshold > Number.EPSILON;
      return this.interior > FEW_COLUMNS && this.threshold >= LEAST_THRESHOLD;
    }
    if (this.triedLargest) return false;
    this.triedLargest = true;
    this.leadWithLargest();
    return true;
  }

  /** A root has no parent to turn to, but its largest entry always yields a pivot. */
  private leadWithLargest(): void {
    const { rest, rows } = this;
    let best = { row: 0, column: 0, size: 0 };
    for (let column = 0; column < rows; column++) {
      const row = largestIn(this.core.heap, rest, column, this.front.symmetric ? column : 0, rows);
      const size = this.magnitude(rest, row, column);
      if (size > best.size) best = { row, column, size };
    }
    this.exchange(0, Math.min(best.row, best.column));
    if (best.row !== best.column) this.exchange(1, Math.max(best.row, best.column));
  }

  private fillWindow(): void {
    const { rest, rows } = this;
    const untried = this.untried - this.eliminated;
    const width = Math.min(untried, WINDOW);
    // A 2 × 2 pivot needs both its columns in the window: fetch the partners of weak diagonals.
    if (this.front.pivoting === "diagonal" && width < untried) {
      for (let column = 0, taken = 1; taken < width; taken = Math.max(taken, ++column + 1)) {
        const partner = largestIn(this.core.heap, rest, column, taken, untried);
        if (
          this.magnitude(rest, column, column) <
          this.threshold * this.magnitude(rest, partner, column)
        ) {
          this.exchange(taken++, partner);
        }
      }
    }
    this.width = width;
    loadPanel(
      this.core,
      { front: rest, rows, width, symmetric: this.front.symmetric },
      this.window,
    );
  }

  private tryRows(place: number, candidate: number): number {
    const { window, interior } = this;
    const row = largestIn(this.core.heap, window, candidate, place, interior);
    const pivot = this.magnitude(window, row, candidate);
    const limit = this.threshold * Math.max(pivot, this.columnMaximum(candidate, interior));
    if (!(pivot > 0 && pivot >= limit)) return 0;
    // The diagonal is good enough more often than not, and saves an exchange of rows.
    const keepsDiagonal = this.magnitude(window, candidate, candidate) >= limit;
    this.exchange(place, candidate);
    if (!keepsDiagonal) this.exchangeRows(place, row === place ? candidate : row);
    return this.sweep(place);
  }

  private tryDiagonal(place: number, c: number): number {
    const { window } = this;
    const diagonal = this.magnitude(window, c, c);
    if (diagonal > 0 && diagonal >= this.threshold * this.columnMaximum(c, place)) {
      this.exchange(place, c);
      if (this.core.heap[corner(window, place, place).at] < 0) this.determinant.negative++;
      return this.sweep(place);
    }

    // D = [a e; b d] with |ad| ≤ |be|/2, taken if |D⁻¹| times the other entries is at most 1/threshold.
    const r = largestIn(this.core.heap, window, c, place, this.width);
    const b = this.magnitude(window, r, c);
    const e = this.magnitude(window, c, r);
    const d = this.magnitude(window, r, r);
    if (r === c || !(b * e > 0 && diagonal * d <= (b * e) / 2)) return 0;
    const [inC, inR] = [this.columnMaximum(c, place, c, r), this.columnMaximum(r, place, c, r)];
    const growth = Math.max(d * inC + b * inR, e * inC + diagonal * inR) / (b * e - diagonal * d);
    if (!(this.threshold * growth <= 1)) return 0;

    this.exchange(place, c);
    this.exchange(place + 1, r === place ? c : r);
    // Sweep on b and e: with its rows exchanged, D⁻¹ comes out with its columns exchanged.
    const { core } = this;
    if (this.front.symmetric) core.mirror(this.width - place, 2, corner(window, place, place));
    swapRows(core.heap, window, this.width, place, place + 1);
    core.sweep(this.rows, this.width, 0, 0, place, place + 2, PIVOTS, window);
    swapColumns(core.heap, window, this.rows, place, place + 1);
    this.determinant.multiplyByPair(core.heap, PIVOTS + 2 * place);
    this.pairs.push(place);
    return 2;
  }

  private sweep(place: number): number {
    const { core } = this;
    const flags = this.front.symmetric ? LOWER : 0;
    core.sweep(this.rows, this.width, flags, 0, place, place + 1, PIVOTS, this.window);
    this.determinant.multiply(core.heap[PIVOTS + 2 * place], core.heap[PIVOTS + 2 * place + 1]);
    return 1;
  }

  /** Exchanges rows and columns a ≤ b, in the front and in the window. */
  private exchange(a: number, b: number): void {
    if (a === b) return;
    const { heap } = this.core;
    const { rest, rows, eliminated } = this;
    if (this.front.symmetric) {
      swapInTriangle(heap, rest, rows, a, b);
    } else {
      swapRows(heap, rest, rows, a, b);
      swapColumns(heap, rest, rows, a, b);
    }
    swapRows(heap, this.window, this.width, a, b);
    if (b < this.width) swapColumns(heap, this.window, rows, a, b);
    this.exchanges.push({ a: eliminated + a, b: eliminated + b, rowsOnly: false });
  }

  private exchangeRows(a: number, b: number): void {
    swapRows(this.core.heap, this.rest, this.rows, a, b);
    swapRows(this.core.heap, this.window, this.width, a, b);
    this.exchanges.push({ a: this.eliminated + a, b: this.eliminated + b, rowsOnly: true });
    this.determinant.negate();
  }

  private magnitude({ at, stride, imag }: View, row: number, column: number): number {
    const re = this.core.heap[at + row + column * stride];
    if (!imag) return Math.abs(re);
    const im = this.core.heap[at + row + column * stride + imag];
    return Math.sqrt(re * re + im * im);
  }

  /**
   * The largest magnitude in a column of the window from a row on, leaving out two of the window's
   * own rows. Below those rows the larger part stands for the modulus, which is within √2.
   */
  private columnMaximum(column: number, from: number, skip = -1, skipToo = -1): number {
    const { window, rows } = this;
    const below = Math.max(from, rows - this.width < WORTH_A_KERNEL ? rows : this.width);
    let largest =
      below < rows ? this.core.largest(rows - below, 1, corner(window, below, column)) : 0;
    const { heap } = this.core;
    const at = window.at + column * window.stride;
    largest *= largest;
    for (let i = from; i < below; i++) {
      const square = heap[at + i] ** 2 + (window.imag ? heap[at + window.imag + i] ** 2 : 0);
      if (square > largest && i !== skip && i !== skipToo) largest = square;
    }
    return Math.sqrt(largest);
  }
}

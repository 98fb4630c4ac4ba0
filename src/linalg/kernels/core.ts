import { ComputationError } from "../../support/errors.js";
import type { Kernels, Machine } from "./kernels.js";

/** A column-major matrix in the heap; see `Kernels` for the layout. */
export interface View {
  readonly at: number;
  readonly stride: number;
  readonly imag: number;
}

/**
 * V8 stores `at` as a double in every view once one has held a double, however whole its value, and
 * loops over the heap then take twice as long. The shift makes it an integer.
 */
export function viewAt(at: number, stride: number, imag: number): View {
  return { at: at >>> 0, stride: stride >>> 0, imag: imag >>> 0 };
}

/** The part of a matrix from (row, column) on. */
export function corner(view: View, row: number, column: number): View {
  return viewAt(view.at + row + column * view.stride, view.stride, view.imag);
}

/** Whole cache lines, and an odd number of them if many, so that columns spread over cache sets. */
export function paddedRows(rows: number): number {
  const lines = (rows + 7) >> 3;
  return 8 * (lines < 16 ? lines : lines | 1);
}

/** A padded matrix at `at`, each column's imaginary parts behind its real parts. */
export function layOut(at: number, rows: number, complex: boolean): View {
  const padded = paddedRows(rows);
  return viewAt(at, complex ? 2 * padded : padded, complex ? padded : 0);
}

/** The longest typed array. */
const MOST_DOUBLES = 2 ** 32 - 16;
/** The largest heap of the native back end. */
export const NATIVE_BYTES = 8 * MOST_DOUBLES;

/** The kernels, on views. Each method's contract stands in `Kernels`. */
export class Core {
  /** Replaced when it grows: hold no reference across `reserve`. */
  heap: Float64Array = new Float64Array(0);
  /** The start of the heap as int32, for index maps. */
  indices: Int32Array = new Int32Array(0);
  /** For `ascend`, `descend` and `recur`, which take no views. */
  readonly kernels: Kernels;

  constructor(private readonly machine: Machine) {
    this.kernels = machine.kernels;
  }

  reserve(doubles: number): void {
    if (doubles <= this.heap.length) return;
    try {
      this.heap = this.machine.grow(doubles);
    } catch (cause) {
      if (!(cause instanceof RangeError)) throw cause;
      const gigabytes = ((8 * doubles) / 1e9).toFixed(1);
      throw new ComputationError(`out of memory: a workspace of ${gigabytes} GB`, { cause });
    }
    const { buffer, byteOffset, length } = this.heap;
    this.indices = new Int32Array(buffer, byteOffset, Math.min(2 * length, 2 ** 30));
  }

  /** Gives up the heap and its contents, where the back end can. */
  discard(): void {
    if (!this.machine.discard) return;
    this.machine.discard();
    this.heap = new Float64Array(0);
  }

  /** Makes room ahead of need, if growing later would copy and the system grants it. May empty the heap. */
  reserveIfFree(doubles: number): void {
    const lines = 8 * Math.floor(Math.min(doubles, MOST_DOUBLES) / 8);
    if (!this.machine.discard || lines <= this.heap.length) return;
    const { length } = this.heap;
    this.discard();
    try {
      this.reserve(lines);
    } catch {
      this.reserve(length);
    }
  }

  together(make: () => void): void {
    if (this.machine.together) this.machine.together(make);
    else make();
  }

  // prettier-ignore
  multiply(m: number, n: number, k: number, flags: number, a: View, b: View, c: View): void {
    this.kernels.multiply(m, n, k, flags,
      a.at, a.stride, a.imag, b.at, b.stride, b.imag, c.at, c.stride, c.imag);
  }

  // prettier-ignore
  hermitianTimes(n: number, width: number, a: View, x: View, y: View): void {
    this.kernels.hermitianTimes(n, width,
      a.at, a.stride, a.imag, x.at, x.stride, x.imag, y.at, y.stride, y.imag);
  }

  // prettier-ignore
  sweep(m: number, n: number, flags: number, row: number, from: number, to: number, pivots: number,
    a: View): number {
    return this.kernels.sweep(m, n, flags, row, from, to, pivots, a.at, a.stride, a.imag);
  }

  largest(m: number, n: number, a: View): number {
    return this.kernels.largest(m, n, a.at, a.stride, a.imag);
  }

  // prettier-ignore
  compress(m: number, n: number, most: number, work: number, a: View, x: View, y: View): number {
    return this.kernels.compress(m, n, most, work,
      a.at, a.stride, a.imag, x.at, x.stride, x.imag, y.at, y.stride, y.imag);
  }

  copy(m: number, n: number, flags: number, a: View, b: View): void {
    this.kernels.copy(m, n, flags, a.at, a.stride, a.imag, b.at, b.stride, b.imag);
  }

  clear(m: number, n: number, flags: number, a: View): void {
    this.kernels.clear(m, n, flags, a.at, a.stride, a.imag);
  }

  mirror(m: number, n: number, a: View): void {
    this.kernels.mirror(m, n, a.at, a.stride, a.imag);
  }

  scatterAdd(n: number, flags: number, map: number, a: View, b: View): void {
    this.kernels.scatterAdd(n, flags, map, a.at, a.stride, a.imag, b.at, b.stride, b.imag);
  }

  gather(n: number, map: number, a: View, b: View): void {
    this.kernels.gather(n, map, a.at, a.stride, a.imag, b.at, b.stride, b.imag);
  }

  rotate(m: number, count: number, turns: number, a: View): void {
    this.kernels.rotate(m, count, turns, a.at, a.stride, a.imag);
  }

  exchange(n: number, count: number, flags: number, pairs: number, a: View): void {
    this.kernels.exchange(n, count, flags, pairs, a.at, a.stride, a.imag);
  }
}

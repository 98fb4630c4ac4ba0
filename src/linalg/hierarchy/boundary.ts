import { toFill } from "../../support/platform/memory.js";
import { type Core, type View } from "../kernels/core.js";

/**
 * A Schur complement or a G(J,J), on its way between threads or machines. It is packed column by
 * column, real parts before imaginary, and of a symmetric one only the lower triangle.
 */
export interface BoundaryMatrix {
  /** Pivots that the block passed up, which precede its boundary. */
  readonly passed: number;
  readonly data: Float64Array;
}

export interface Shape {
  readonly complex: boolean;
  readonly symmetric: boolean;
}

export function packedDoubles(size: number, { complex, symmetric }: Shape): number {
  return (symmetric ? (size * (size + 1)) / 2 : size * size) * (complex ? 2 : 1);
}

/** Packs A(places, places). */
export function pack(core: Core, a: View, places: Int32Array, shape: Shape): Float64Array {
  const data = toFill(Float64Array, packedDoubles(places.length, shape));
  forEachColumn(core, a, places, data, shape, (column, rows, packed) => {
    for (let i = 0; i < rows.length; i++) packed[i] = column[rows[i]];
  });
  return data;
}

/** A(places, places) += the packed matrix. */
export function addPacked(
  core: Core,
  data: Float64Array,
  a: View,
  places: Int32Array,
  shape: Shape,
): void {
  forEachColumn(core, a, places, data, shape, (column, rows, packed) => {
    for (let i = 0; i < rows.length; i++) column[rows[i]] += packed[i];
  });
}

/** A = the packed matrix, with both triangles. */
export function unpack(core: Core, data: Float64Array, a: View, size: number, shape: Shape): void {
  forEachColumn(core, a, counting(size), data, shape, (column, rows, packed) => {
    column.set(packed, rows[0]);
  });
  if (shape.symmetric) core.mirror(size, size, a);
}

export function counting(size: number): Int32Array {
  return new Int32Array(size).map((_, i) => i);
}

/** Visits each real or imaginary column of A, with those of its rows that are packed, and where. */
function forEachColumn(
  { heap }: Core,
  a: View,
  places: Int32Array,
  data: Float64Array,
  { complex, symmetric }: Shape,
  visit: (column: Float64Array, rows: Int32Array, packed: Float64Array) => void,
): void {
  for (let j = 0, at = 0; j < places.length; j++) {
    const rows = places.subarray(symmetric ? j : 0);
    for (let plane = 0; plane < (complex ? 2 : 1); plane++) {
      const start = a.at + places[j] * a.stride + plane * a.imag;
      visit(heap.subarray(start, start + a.stride), rows, data.subarray(at, (at += rows.length)));
    }
  }
}

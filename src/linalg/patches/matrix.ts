/** Real matrices as the patches that are not negligible. A strip is the 16 rows that patches share. */
import { IN_DOUBLES, AREA, SIDE, SLOT_BYTES, TRANSPOSED } from "../kernels/patches.js";
import type { PatchKernel } from "../kernels/patches.js";

/** Some blocks of `size` rows along the diagonal. Each begins a strip, and zeros pad the one before. */
export interface Shape {
  readonly size: number;
  readonly blocks: number;
}

export function stripsOf({ size, blocks }: Shape): number {
  return blocks * Math.ceil(size / SIDE);
}

export function rowsIn({ size }: Shape, strip: number): number {
  return Math.min(SIDE, size - SIDE * (strip % Math.ceil(size / SIDE)));
}

/** Patches in the order in which they were written. */
export interface Written {
  /** The strip, the column of patches, the place and the bits of the norm as a single, of each. */
  readonly list: Int32Array;
  readonly pages: Int32Array;
}

/**
 * Strip i has the patches from `start[i]` to `start[i + 1]`, the strongest first (to within a fifth),
 * so that a search for strong terms can stop early. Each has a column, a place and a norm.
 */
export interface Index {
  readonly start: Int32Array;
  readonly entries: Int32Array;
}

export interface Patches extends Index {
  /** Then only those on and below the diagonal are stored, and the index lists them twice. */
  readonly symmetric: boolean;
  readonly parts: readonly Written[];
}

export function singlesOf(bits: Int32Array): Float32Array {
  return new Float32Array(bits.buffer, bits.byteOffset, bits.length);
}

/** The exponent and two more bits of a single. */
const [GRADE_SHIFT, GRADES] = [21, 1024];

/** Of the patches as written, of their transposes, or of both. Two counting sorts, by norm and by strip. */
export function indexOf(
  strips: number,
  parts: readonly Written[],
  which: { plain: boolean; transposed: boolean },
  allocate: (length: number) => Int32Array,
): Index {
  const [ahead, next] = [new Int32Array(GRADES + 1), new Int32Array(strips + 1)];
  const isMirrored = (row: number, column: number): boolean =>
    which.transposed && (row !== column || !which.plain);
  for (const { list } of parts) {
    for (let k = 0; k < list.length; k += 4) {
      ahead[GRADES - (list[k + 3] >> GRADE_SHIFT)] += 4;
      if (which.plain) next[list[k] + 1]++;
      if (isMirrored(list[k], list[k + 1])) next[list[k + 1] + 1]++;
    }
  }
  for (let grade = 0; grade < GRADES; grade++) ahead[grade + 1] += ahead[grade];
  for (let strip = 0; strip < strips; strip++) next[strip + 1] += next[strip];
  const sorted = new Int32Array(ahead[GRADES]);
  for (const { list } of parts) {
    for (let k = 0; k < list.length; k += 4) {
      const at = (ahead[GRADES - 1 - (list[k + 3] >> GRADE_SHIFT)] += 4) - 4;
      for (let field = 0; field < 4; field++) sorted[at + field] = list[k + field];
    }
  }

  const both = allocate(strips + 1 + 3 * next[strips]);
  const [start, entries] = [both.subarray(0, strips + 1), both.subarray(strips + 1)];
  start.set(next);
  const enter = (row: number, column: number, place: number, norm: number): void => {
    const at = 3 * next[row]++;
    entries[at] = column;
    entries[at + 1] = place;
    entries[at + 2] = norm;
  };
  for (let k = 0; k < sorted.length; k += 4) {
    const row = sorted[k];
    const column = sorted[k + 1];
    if (which.plain) enter(row, column, sorted[k + 2], sorted[k + 3]);
    if (isMirrored(row, column)) enter(column, row, sorted[k + 2] | TRANSPOSED, sorted[k + 3]);
  }
  return { start, entries };
}

/** The largest Frobenius norm of a strip, over 4: the length of its rows on average. */
export function longestRows({ start, entries }: Index): number {
  const norms = singlesOf(entries);
  let most = 0;
  for (let strip = 0, e = 0; strip < start.length - 1; strip++) {
    let square = 0;
    for (; e < start[strip + 1]; e++) square += norms[3 * e + 2] ** 2;
    most = Math.max(most, square);
  }
  return Math.sqrt(most / SIDE);
}

/** A patch's numbers where they lie, as they were written and as precisely as it has them. */
export function numbersAt(
  { buffer, origin }: PatchKernel,
  place: number,
): Float32Array | Float64Array {
  const at = origin + (place >> 2) * SLOT_BYTES;
  return place & IN_DOUBLES
    ? new Float64Array(buffer, at + SLOT_BYTES, AREA)
    : new Float32Array(buffer, at, AREA);
}

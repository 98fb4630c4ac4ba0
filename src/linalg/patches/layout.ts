/**
 * Between the sites of Hermitian matrices and the rows of one real matrix of patches, their direct sum.
 * In a complex one each site has two rows, and x + iy becomes [x −y; y x], which doubles every level.
 */
import { zeros, type Values } from "../complex.js";
import { inversePermutation } from "../dissection/graph.js";
import { AREA, SIDE, TRANSPOSED } from "../kernels/patches.js";
import type { SparsePattern } from "../sparse/matrix.js";
import type { PatchAlgebra, Probes } from "./algebra.js";
import { numbersAt, rowsIn, stripsOf, type Patches, type Shape } from "./matrix.js";
import type { Fineness } from "./writer.js";

export class Layout {
  readonly shape: Shape;
  /** Rows for each site. */
  readonly parts: 1 | 2;
  private readonly order: Int32Array;
  private readonly stripsOfBlock: number;

  constructor(
    readonly ranks: Int32Array,
    complex: boolean,
    blocks: number,
  ) {
    this.parts = complex ? 2 : 1;
    this.shape = { size: this.parts * ranks.length, blocks };
    this.order = inversePermutation(ranks);
    this.stripsOfBlock = stripsOf(this.shape) / blocks;
  }

  /** The blocks' values are on one pattern. */
  write(
    algebra: PatchAlgebra,
    { rowStart, columns }: SparsePattern,
    blocks: readonly Values[],
    fineness: Fineness,
  ): Patches {
    const { ranks, parts, stripsOfBlock } = this;
    const slotOf = new Int32Array(stripsOfBlock).fill(-1);
    let gathered = new Float64Array(0);
    return algebra.write(fineness, true, (writer, strip) => {
      const [block, own] = [Math.floor(strip / stripsOfBlock), strip % stripsOfBlock];
      const { re, im } = blocks[block];
      const met: number[] = [];
      for (const site of this.sitesIn(own)) {
        const i = (parts * ranks[site]) % SIDE;
        const most = AREA * Math.min(met.length + rowStart[site + 1] - rowStart[site], own + 1);
        if (most > gathered.length) {
          const longer = new Float64Array(2 * most);
          longer.set(gathered);
          gathered = longer;
        }
        for (let e = rowStart[site]; e < rowStart[site + 1]; e++) {
          const j = parts * ranks[columns[e]];
          if (j >> 4 > own) continue;
          if (slotOf[j >> 4] < 0) slotOf[j >> 4] = met.push(j >> 4) - 1;
          const at = slotOf[j >> 4] * AREA + i + SIDE * (j & 15);
          gathered[at] = re[e];
          if (parts === 2) gathered[at + 1 + SIDE] = re[e];
          if (im) gathered[at + SIDE] = -(gathered[at + 1] = im[e]);
        }
      }
      met.forEach((column, slot) => {
        writer.numbers.set(gathered.subarray(slot * AREA, (slot + 1) * AREA));
        writer.put(strip, strip - own + column);
        slotOf[column] = -1;
      });
      gathered.fill(0, 0, met.length * AREA);
    });
  }

  /** A block of a symmetric matrix on a symmetric pattern, exactly Hermitian. */
  read(algebra: PatchAlgebra, a: Patches, pattern: SparsePattern, block: number): Values {
    const { ranks, parts, stripsOfBlock } = this;
    const { rowStart, columns } = pattern;
    const { re, im } = zeros(columns.length, parts === 2);
    const first = block * stripsOfBlock;
    const placeOf = new Int32Array(stripsOfBlock);
    const numbersOf: (Float32Array | Float64Array | undefined)[] =
      Array(stripsOfBlock).fill(undefined);
    for (let own = 0; own < stripsOfBlock; own++) {
      const entries = a.entries.subarray(3 * a.start[first + own], 3 * a.start[first + own + 1]);
      for (let e = 0; e < entries.length; e += 3) placeOf[entries[e] - first] = entries[e + 1];
      for (const site of this.sitesIn(own)) {
        const i = parts * ranks[site];
        for (let e = rowStart[site]; e < rowStart[site + 1]; e++) {
          const j = parts * ranks[columns[e]];
          const place = placeOf[j >> 4];
          if (place === 0) continue;
          const numbers = (numbersOf[j >> 4] ??= numbersAt(algebra.pages.kernel, place));
          // Only the lower triangle is read, in a patch on the diagonal too.
          const isAbove = j > i || place & TRANSPOSED;
          const at = isAbove ? (j & 15) + SIDE * (i & 15) : (i & 15) + SIDE * (j & 15);
          re[e] = numbers[at];
          if (im && i !== j) im[e] = isAbove ? -numbers[at + 1] : numbers[at + 1];
        }
      }
      for (let e = 0; e < entries.length; e += 3) {
        placeOf[entries[e] - first] = 0;
        numbersOf[entries[e] - first] = undefined;
      }
    }
    return im ? { re, im } : { re };
  }

  /** One of the sixteen vectors, on the sites of a block. */
  vectorOf(probes: Probes, column: number, block: number): Values {
    const { ranks, parts, stripsOfBlock } = this;
    const part = (offset: number): Float64Array =>
      Float64Array.from(ranks, (rank) => {
        const row = parts * rank + offset;
        return probes[(block * stripsOfBlock + (row >> 4)) * AREA + SIDE * column + (row & 15)];
      });
    return parts === 2 ? { re: part(0), im: part(1) } : { re: part(0) };
  }

  private sitesIn(strip: number): Int32Array {
    const first = (strip * SIDE) / this.parts;
    return this.order.subarray(first, first + rowsIn(this.shape, strip) / this.parts);
  }
}

/** Some strips of C = times·A·B + plus·D + shift·1, without the terms that are too faint to matter. */
import type { Work } from "../cost/rates.js";
import { AHEAD, IN_DOUBLES, patchKernel } from "../kernels/patches.js";
import { rowsIn, singlesOf, stripsOf, type Index, type Shape, type Written } from "./matrix.js";
import type { Supply } from "./pages.js";
import { Full, Writer, type Fineness } from "./writer.js";

export interface Sum extends Fineness {
  readonly a: Index;
  readonly b: Index;
  readonly d?: Index;
  readonly times: number;
  readonly plus: number;
  readonly shift: number;
  /** C is symmetric, so one triangle is enough. */
  readonly symmetric: boolean;
  /** A term is left out if ‖A‖‖B‖ is below this, and taken in singles if it is below `precise`. */
  readonly least: number;
  readonly precise: number;
}

export interface Product extends Sum, Supply {
  readonly shape: Shape;
}

export interface StripsTask {
  readonly kind: "strips";
  readonly from: number;
  readonly to: number;
  /** What it is expected to take. */
  readonly work: Work;
}

export interface StripsResult {
  /** Absent if memory ran out. */
  readonly written?: Written;
  readonly work: Required<Pick<Work, "terms" | "patches">>;
}

/** A term in doubles takes as long as so many in singles. */
const DOUBLE_TERM = 2;

export function multiplyStrips({ from, to }: StripsTask, product: Product): StripsResult {
  const work = { terms: 0, patches: 0 };
  try {
    const { times, plus, shift } = product;
    const writer = new Writer(product, patchKernel(product.memory), product);
    Object.assign(writer, { times, plus, shift });
    const terms = new Terms(product);
    for (let strip = from; strip < to; strip++) {
      work.terms += terms.find(strip);
      work.patches += terms.sum(strip, writer);
    }
    return { written: writer.finish(), work };
  } catch (error) {
    if (error instanceof Full) return { work };
    throw error;
  }
}

/** The terms of one strip of C at a time: Gustavson's product, on the norms alone. */
class Terms {
  /** The column and the two places of each, as found; and the places, sorted by column. */
  private found = new Int32Array(0);
  private sorted = new Int32Array(0);
  private count = 0;
  /** The columns that have anything, and for every column its number of terms and its patch of D. */
  private readonly columns: Int32Array;
  private readonly tally: Int32Array;
  private readonly addends: Int32Array;
  private readonly aNorms: Float32Array;
  private readonly bNorms: Float32Array;

  constructor(private readonly product: Product) {
    const perStrip = (): Int32Array => new Int32Array(stripsOf(product.shape) + 1);
    [this.columns, this.tally, this.addends] = [perStrip(), perStrip(), perStrip()];
    [this.aNorms, this.bNorms] = [singlesOf(product.a.entries), singlesOf(product.b.entries)];
  }

  /** Returns their cost, as so many in singles. */
  find(strip: number): number {
    const { a, b, least, precise, symmetric } = this.product;
    const { aNorms, bNorms } = this;
    const { start, entries } = b;
    const beyond = symmetric ? strip + 1 : this.columns.length;
    let [count, inDoubles] = [0, 0];
    for (let e = 3 * a.start[strip]; e < 3 * a.start[strip + 1]; e += 3) {
      const k = a.entries[e];
      const end = 3 * start[k + 1];
      const found = this.roomFor(count + end - 3 * start[k]);
      let left = a.entries[e + 1];
      const faintest = least / aNorms[e + 2];
      let strong = left & IN_DOUBLES ? precise / aNorms[e + 2] : 0;
      for (let f = 3 * start[k]; f < end && bNorms[f + 2] >= faintest; f += 3) {
        if (bNorms[f + 2] < strong) [left, strong] = [left & ~IN_DOUBLES, 0];
        found[count] = entries[f];
        found[count + 1] = left;
        found[count + 2] = entries[f + 1];
        // Half lie beyond the diagonal, in no order, so a branch would be mispredicted.
        const isKept = (entries[f] - beyond) >> 31;
        count += 3 & isKept;
        inDoubles += left & entries[f + 1] & IN_DOUBLES & isKept;
      }
    }
    this.count = count;
    return count / 3 + ((DOUBLE_TERM - 1) * inDoubles) / IN_DOUBLES;
  }

  /** Writes the strip whose terms were found. Returns the number of its sums. */
  sum(strip: number, writer: Writer): number {
    const { d, shift, shape, symmetric } = this.product;
    const { found, sorted, count, columns, tally, addends } = this;
    let used = 0;
    for (let t = 0; t < count; t += 3) {
      columns[used] = found[t];
      used += (tally[found[t]]++ - 1) >>> 31;
    }
    for (let e = d ? 3 * d.start[strip] : 0; d && e < 3 * d.start[strip + 1]; e += 3) {
      const column = d.entries[e];
      if (symmetric && column > strip) continue;
      if (tally[column] === 0) columns[used++] = column;
      addends[column] = d.entries[e + 1];
    }
    if (shift !== 0 && tally[strip] === 0 && addends[strip] === 0) columns[used++] = strip;

    for (let c = 0, before = 0; c < used; c++) {
      const own = tally[columns[c]];
      tally[columns[c]] = before;
      before += own;
    }
    for (let t = 0; t < count; t += 3) {
      const at = 2 * tally[found[t]]++;
      sorted[at] = found[t + 1];
      sorted[at + 1] = found[t + 2];
    }
    // The writer holds the terms from `held` up to `heldEnd`.
    for (let c = 0, first = 0, held = 0, heldEnd = 0; c < used; c++) {
      const column = columns[c];
      const end = tally[column];
      if (end > heldEnd) {
        held = first;
        heldEnd = Math.min(count / 3, held + writer.terms.length / 2 - AHEAD);
        if (end > heldEnd) throw new Full();
        writer.terms.set(sorted.subarray(2 * held, 2 * heldEnd));
      }
      const diagonal = column === strip && shift !== 0 ? rowsIn(shape, strip) : 0;
      writer.sum(strip, column, first - held, end - first, addends[column], diagonal);
      tally[column] = addends[column] = 0;
      first = end;
    }
    return used;
  }

  private roomFor(length: number): Int32Array {
    if (length <= this.found.length) return this.found;
    const longer = new Int32Array(2 * length);
    longer.set(this.found);
    this.sorted = new Int32Array(2 * length);
    return (this.found = longer);
  }
}

import { shared } from "../../support/platform/memory.js";
import { secondsOf } from "../cost/rates.js";
import type { Backend } from "../kernels/kernels.js";
import { AREA } from "../kernels/patches.js";
import { indexOf, numbersAt, stripsOf } from "./matrix.js";
import type { Index, Patches, Shape, Written } from "./matrix.js";
import { Pages } from "./pages.js";
import type { Product, StripsResult, StripsTask, Sum } from "./product.js";
import { Full, Writer, type Fineness } from "./writer.js";

/** Runs the tasks of one product, on any threads, and gives their results in order. */
export type RunStrips = (product: Product, tasks: StripsTask[]) => Promise<StripsResult[]>;

/** times·A·B + plus·D + shift·1. D is not a transpose, and is symmetric only if the result is. */
export type Formula = Pick<Sum, "a" | "b" | "d"> &
  Partial<Pick<Sum, "times" | "plus" | "shift" | "symmetric">>;

/** Sixteen vectors: one patch for each strip, one after another. They are 0 in the rows that pad. */
export type Probes = Float64Array;

/** Relative to a patch, about the rounding of its singles and of a product of such. */
const SINGLE = 1e-7;
/** Terms are taken down to this share of the cut, since many add up in one patch. */
const TERM_SHARE = 0.25;
/** A product is cut into tasks of about so many seconds, but no more than `MOST_TASKS`. */
const [TASK_SECONDS, MOST_TASKS] = [0.004, 48];
/** A guess of the terms that each patch of A takes part in. */
const USUAL_TERMS = 16;
const SLICE_PATCHES = 2e5;
/** Bytes of the lists, for each patch of the matrix that is being written. */
const LIST_BYTES = 100;

/** Matrices of patches in one memory. No bit of a result depends on the number of threads. */
export class PatchAlgebra {
  /** Of all products so far, on one thread at the fixed rates. */
  seconds = 0;
  run!: RunStrips;
  readonly strips: number;
  readonly pages: Pages;
  /** Workers free a shared array only when they collect garbage, so those of indices are used again. */
  private readonly spareLists: Int32Array[] = [];
  private largestList = 0;

  constructor(
    readonly shape: Shape,
    backend: Backend,
    bytes: number,
  ) {
    this.strips = stripsOf(shape);
    this.pages = new Pages(backend, bytes);
  }

  /** Patches below `cut` are dropped. The others have the precision that products at `keptTo` need. */
  async product(formula: Formula, cut: number, keptTo = cut): Promise<Patches> {
    return this.indexed(await this.multiply(sumOf(formula, cut, keptTo)), formula.symmetric);
  }

  /**
   * The symmetric result of a formula whose A is the product of a `pair`. That is twice as large, so
   * it exists only a slice at a time. Its errors are magnified by B, by about `magnitude`.
   */
  async congruence(
    pair: readonly [Index, Index],
    rest: Omit<Formula, "a" | "symmetric">,
    cut: number,
    magnitude = 1,
  ): Promise<Patches> {
    const parts: Written[] = [];
    const slices = Math.ceil(
      Math.max(...pair.map(({ start }) => start[this.strips])) / SLICE_PATCHES,
    );
    for (const strips of evenly([0, this.strips], slices)) {
      const a = this.indexed(
        await this.multiply(sumOf({ a: pair[0], b: pair[1] }, cut / magnitude), strips),
      );
      parts.push(...(await this.multiply(sumOf({ ...rest, a, symmetric: true }, cut), strips)));
      this.free(a);
    }
    return this.indexed(parts, true);
  }

  /** A·V with every term, so that it is linear in V, and rounded by no more than about `cut` a row. */
  async apply(a: Index, probes: Probes, cut: number): Promise<Probes> {
    const b = this.write({ cut: 0, strong: 0 }, false, (writer, strip) => {
      writer.numbers.set(probes.subarray(strip * AREA, (strip + 1) * AREA));
      writer.put(strip, 0);
    });
    const limits = { cut: 0, strong: 0, least: 0, precise: cut / SINGLE };
    const parts = await this.multiply({ ...sumOf({ a, b }, cut), ...limits });
    const images = new Float64Array(probes.length);
    for (const { list, pages } of parts) {
      for (let k = 0; k < list.length; k += 4)
        images.set(numbersAt(this.pages.kernel, list[k + 2]), list[k] * AREA);
      this.pages.giveBack(pages);
    }
    this.free(b);
    return images;
  }

  /** A matrix whose strips are written in this thread. */
  write(
    fineness: Fineness,
    symmetric: boolean,
    fill: (writer: Writer, strip: number) => void,
  ): Patches {
    this.pages.offer(LIST_BYTES * this.largestList);
    const writer = new Writer(this.pages, this.pages.kernel, fineness);
    for (let strip = 0; strip < this.strips; strip++) fill(writer, strip);
    const written = writer.finish();
    this.pages.claim(written.pages);
    return this.indexed([written], symmetric);
  }

  indexed(parts: readonly Written[], symmetric = false): Patches {
    const which = { plain: true, transposed: symmetric };
    const index = indexOf(this.strips, parts, which, (length) => this.listOf(length));
    this.largestList = Math.max(this.largestList, index.start[this.strips]);
    return { ...index, parts, symmetric };
  }

  /** It shares the patches of A, which is not symmetric. */
  transposed({ parts }: Patches): Index {
    const which = { plain: false, transposed: true };
    return indexOf(this.strips, parts, which, (length) => this.listOf(length));
  }

  free(...matrices: (Patches | Index | undefined)[]): void {
    for (const matrix of matrices) {
      if (!matrix) continue;
      this.spareLists.push(new Int32Array(matrix.start.buffer));
      if ("parts" in matrix) for (const { pages } of matrix.parts) this.pages.giveBack(pages);
    }
  }

  private async multiply(sum: Sum, [first, end]: Strips = [0, this.strips]): Promise<Written[]> {
    const { shape, pages } = this;
    const { a, b } = sum;
    const width = Math.min(b.start[this.strips] / this.strips, USUAL_TERMS);
    const terms = width * (a.start[end] - a.start[first]);
    const shares = evenly([first, end], Math.min(secondsOf({ terms }) / TASK_SECONDS, MOST_TASKS));
    const work = { terms: terms / shares.length };
    // In a triangle the last strips are the longest, so they start first.
    const tasks = shares
      .reverse()
      .map(([from, to]): StripsTask => ({ kind: "strips", from, to, work }));
    pages.offer(LIST_BYTES * this.largestList);
    const results = await this.run(
      { ...sum, memory: pages.memory, free: pages.free, shape },
      tasks,
    );
    return results.map(({ written, work: done }) => {
      if (!written) throw new Full();
      pages.claim(written.pages);
      this.seconds += secondsOf(done);
      return written;
    });
  }

  private listOf(length: number): Int32Array {
    const k = this.spareLists.findIndex(
      (list) => list.length >= length && list.length < 4 * length,
    );
    const list = k < 0 ? shared(Int32Array, 2 * length) : this.spareLists.splice(k, 1)[0];
    return list.subarray(0, length);
  }
}

type Strips = readonly [from: number, to: number];

function evenly([from, to]: Strips, wanted: number): Strips[] {
  const count = Math.max(1, Math.min(Math.ceil(wanted), to - from));
  const end = (k: number): number => from + Math.floor((k * (to - from)) / count);
  return Array.from({ length: count }, (_, k) => [end(k), end(k + 1)]);
}

function sumOf(formula: Formula, cut: number, keptTo = cut): Sum {
  const { a, b, d, times = 1, plus = 1, shift = 0, symmetric = false } = formula;
  // Only an index goes to the workers.
  const bare = ({ start, entries }: Index): Index => ({ start, entries });
  const faint = cut / Math.abs(times);
  return {
    ...{ a: bare(a), b: bare(b), d: d && bare(d), times, plus, shift, symmetric },
    ...{ ...finenessAt(keptTo), cut, least: TERM_SHARE * faint, precise: faint / SINGLE },
  };
}

export function finenessAt(cut: number): Fineness {
  return { cut, strong: cut / SINGLE / 2 };
}

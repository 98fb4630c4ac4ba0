import { AREA, IN_DOUBLES, SCRATCH_SLOTS, SLOT_BYTES } from "../kernels/patches.js";
import type { PatchKernel } from "../kernels/patches.js";
import { singlesOf, type Written } from "./matrix.js";
import { PAGE_SLOTS, takePage, type Supply } from "./pages.js";

/** The slots of a strong patch. */
const WHOLE = 3;

/** No page was left. */
export class Full extends Error {}

/** How finely a matrix is kept, in Frobenius norms of patches. */
export interface Fineness {
  /** Fainter ones are dropped. */
  readonly cut: number;
  /** Fainter ones have only singles. */
  readonly strong: number;
}

/** Has the kernel write one patch after another into pages that it takes. */
export class Writer {
  /** The factors of the kernel's sum. */
  times = 1;
  plus = 1;
  shift = 0;
  /** Room for the places of terms, and its address for the kernel. It is the rest of a scratch page. */
  readonly terms: Int32Array;
  private readonly termsAt: number;
  private readonly scratch: number;
  /** The doubles of a patch that is given by its numbers. */
  readonly numbers: Float64Array;

  private list: Int32Array = new Int32Array(1024);
  private norms = singlesOf(this.list);
  private length = 0;
  private readonly pages: number[] = [];
  private slot = 0;
  private end = 0;

  constructor(
    private readonly supply: Supply,
    private readonly kernel: PatchKernel,
    private readonly fineness: Fineness,
  ) {
    const { buffer, origin } = kernel;
    const first = this.nextPage() * PAGE_SLOTS;
    const used = WHOLE + SCRATCH_SLOTS;
    this.scratch = 4 * (first + WHOLE);
    this.numbers = new Float64Array(buffer, origin + (first + 1) * SLOT_BYTES, AREA);
    this.termsAt = ((first + used) * SLOT_BYTES) / 8;
    this.terms = new Int32Array(buffer, origin + 8 * this.termsAt, (PAGE_SLOTS - used) * AREA);
  }

  /** Sums `count` of the `terms`, from `first` on. */
  // prettier-ignore
  sum(row: number, column: number, first: number, count: number, addend: number, diagonal: number): void {
    if (this.slot + WHOLE > this.end) {
      this.slot = this.nextPage() * PAGE_SLOTS;
      this.end = this.slot + PAGE_SLOTS;
      this.pages.push(this.slot / PAGE_SLOTS);
    }
    const { cut, strong } = this.fineness;
    const square = this.kernel.sum(count, this.termsAt + first, addend, diagonal, 4 * this.slot,
      this.times, this.plus, this.shift, strong * strong, this.scratch);
    if (square < cut * cut) return;
    if (this.length === this.list.length) this.lengthen();
    const isStrong = square >= strong * strong;
    const { list, length } = this;
    list[length] = row;
    list[length + 1] = column;
    list[length + 2] = 4 * this.slot + (isStrong ? IN_DOUBLES : 0);
    this.norms[length + 3] = square < Infinity ? Math.sqrt(square) : Infinity;
    this.length += 4;
    this.slot += isStrong ? WHOLE : 1;
  }

  /** Writes `numbers`, times `plus`. */
  put(row: number, column: number): void {
    this.sum(row, column, 0, 0, this.scratch - 4 * WHOLE + IN_DOUBLES, 0);
  }

  /** The scratch page is not among those that it lists. */
  finish(): Written {
    return { list: this.list.slice(0, this.length), pages: Int32Array.from(this.pages) };
  }

  private lengthen(): void {
    const longer = new Int32Array(2 * this.length);
    longer.set(this.list);
    [this.list, this.norms] = [longer, singlesOf(longer)];
  }

  private nextPage(): number {
    const page = takePage(this.supply);
    if (page === 0) throw new Full();
    return page;
  }
}

/** Who owns which part of the patches' memory. It is dealt out in pages, and a matrix frees all of its at once. */
import { host } from "../../support/platform/host.node.js";
import { shared } from "../../support/platform/memory.js";
import { roomLeft } from "../../support/platform/room.js";
import type { Backend } from "../kernels/kernels.js";
import {
  patchKernel,
  patchMemory,
  SLOT_BYTES,
  type PatchKernel,
  type PatchMemory,
} from "../kernels/patches.js";

export const PAGE_SLOTS = 256;
export const PAGE_BYTES = PAGE_SLOTS * SLOT_BYTES;

/** What a thread needs to take pages. */
export interface Supply {
  readonly memory: PatchMemory;
  /** The number of free pages, and then those pages. The last is taken first. */
  readonly free: Int32Array;
}

/** 0 if there is none. Page 0 is never dealt out, so that no patch has the place 0. */
export function takePage({ free }: Supply): number {
  const count = Atomics.sub(free, 0, 1);
  return count > 0 ? free[count] : 0;
}

export class Pages implements Supply {
  readonly memory: PatchMemory;
  readonly free: Int32Array;
  readonly kernel: PatchKernel;
  private readonly isOwned: Uint8Array;
  /** The pages below this have been written to, and so are part of what the process holds. */
  private written = 1;

  /** It never holds more than `bytes`. */
  constructor(backend: Backend, bytes: number) {
    this.memory = patchMemory(backend, Math.max(bytes, 2 * PAGE_BYTES));
    this.kernel = patchKernel(this.memory);
    host.preferHugePages?.(this.kernel.buffer);
    this.isOwned = new Uint8Array(Math.floor(this.kernel.buffer.byteLength / PAGE_BYTES) - 1);
    this.free = shared(Int32Array, this.isOwned.length + 1);
  }

  /** Lists the pages that nobody owns, the lowest on top, as far as memory allows beside `keeps`. */
  offer(keeps: number): void {
    const { free, isOwned } = this;
    const end = Math.min(isOwned.length, this.written + Math.max(roomLeft(keeps), 0) / PAGE_BYTES);
    let count = 0;
    for (let page = Math.floor(end) - 1; page > 0; page--) if (!isOwned[page]) free[++count] = page;
    free[0] = count;
  }

  claim(pages: Iterable<number>): void {
    for (const page of pages) {
      this.isOwned[page] = 1;
      this.written = Math.max(this.written, page + 1);
    }
  }

  giveBack(pages: Iterable<number>): void {
    for (const page of pages) this.isOwned[page] = 0;
  }

  /** Frees all pages but these. */
  keepOnly(pages: Iterable<number>): void {
    this.isOwned.fill(0);
    this.claim(pages);
  }

  contents(page: number): Int32Array {
    const { buffer, origin } = this.kernel;
    return new Int32Array(buffer, origin + page * PAGE_BYTES, PAGE_BYTES / 4);
  }

  dispose(): void {
    host.release?.(this.kernel.buffer);
  }
}

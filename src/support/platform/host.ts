import type { Shelf } from "./shelf.js";

/** What one WebAssembly memory can address: all but a page of 4 GiB. */
export const WASM_BYTES = 2 ** 32 - 2 ** 16;

/** The remedy for all that a bundle for Node cannot do. */
export const UNBUNDLE = 'mark the package "resolvent" as external in the bundler';

/**
 * All that the solver asks of the place it runs in. `host.node.ts` provides it, and the "browser"
 * field of package.json has bundlers put `host.browser.ts` in its place.
 */
export interface Host {
  readonly cores: number;
  /** Bytes that the process can never exceed. */
  totalMemory(): number;
  /** Bytes that it could take now. */
  freeMemory(): number;
  /** Bytes that it holds now, and the most that it ever has; 0 where that cannot be known. */
  residentMemory(): number;
  peakMemory(): number;
  /** Frees this thread's garbage now, and hands its memory back to the system. */
  collect(): void;
  /** Makes a fresh buffer quicker to fill, where the system can. */
  preferHugePages?(buffer: ArrayBufferLike): void;
  /** Hands a buffer's memory back to the system now, whatever thread may still refer to it. */
  release?(buffer: ArrayBufferLike): void;
  /** A small file's content, and the names in a folder. Present where there are files. They may throw. */
  readFile?(path: string): Uint8Array;
  listFolder?(path: string): string[];
  /** Present where there are files. Refuses a folder that cannot be written to. */
  openScratch?(folder: string): Shelf;
  /** Bytes that strings and objects, as opposed to typed arrays, can never exceed. */
  heapMemory(): number;
  /** In a bundle for Node, which has neither the addon nor the workers' script. */
  readonly isBundled?: boolean;
  /** Present where an addon could exist. By name, the fastest first; none if it does not load. */
  addon?(): Record<string, InstructionSet>;
}

/** The native addon for one kind of processor: its kernels by name, and its care of memory. */
export interface InstructionSet {
  readonly [kernel: string]: unknown;
  prepare(array: Float64Array, call: ArrayBuffer): number;
  release(array: Float64Array): void;
  trim(): void;
  preferHugePages(array: Float64Array): void;
}

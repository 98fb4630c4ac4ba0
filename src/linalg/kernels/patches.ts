/**
 * The kernel of sparse products, on a memory that threads share.
 *
 * A patch is 16 × 16 numbers by columns. Its singles fill a slot of 1 kB, and if it is strong its
 * doubles fill the next two. Its place is 4 × its slot, plus flags.
 */
import { WASM_BYTES, type InstructionSet } from "../../support/platform/host.js";
import { host } from "../../support/platform/host.node.js";
import { NATIVE_BYTES } from "./core.js";
import type { Backend } from "./kernels.js";
import { instructionSets } from "./native/machine.js";
import { patches } from "./wasm/binary.generated.js";
import { instantiate, WASM_PAGE } from "./wasm/machine.js";

export const SIDE = 16;
export const AREA = SIDE * SIDE;
export const SLOT_BYTES = 4 * AREA;
/** Flags of a place. The back ends repeat these values. */
export const TRANSPOSED = 1;
export const IN_DOUBLES = 2;
export const AHEAD = 4;
/** Slots that the kernel may spoil, from the place `scratch` on. */
export const SCRATCH_SLOTS = 5;

/** Which kind it is says which back end works on it. Its pages take no room until they are written. */
export type PatchMemory = SharedArrayBuffer | WebAssembly.Memory;

export interface PatchKernel {
  readonly buffer: ArrayBufferLike;
  /** The byte at which slot 0 begins. */
  readonly origin: number;
  /**
   * C = times·Σ A·B + plus·addend + shift on the first `diagonal` elements of the diagonal. Returns
   * ‖C‖², and writes C to `out`, with its doubles if that is at least `strong`. The `count` pairs of
   * places are int32, from `terms` doubles past the origin on, and `AHEAD` more are read to fetch them early.
   * A term is in doubles if both its places say so. The addend is 0 for none, and never transposed.
   */
  // prettier-ignore
  sum(count: number, terms: number, addend: number, diagonal: number, out: number,
    times: number, plus: number, shift: number, strong: number, scratch: number): number;
}

export function mostPatchBytes(backend: Backend): number {
  return backend === "wasm" ? WASM_BYTES : NATIVE_BYTES;
}

export function patchMemory(backend: Backend, bytes: number): PatchMemory {
  const pages = Math.floor(Math.min(bytes, mostPatchBytes(backend)) / WASM_PAGE);
  return backend === "wasm"
    ? new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true })
    : new SharedArrayBuffer(pages * WASM_PAGE);
}

export function patchKernel(memory: PatchMemory, instructionSet?: string): PatchKernel {
  if ("buffer" in memory) {
    const sum = instantiate(patches, { env: { memory } }).sumPatches as PatchKernel["sum"];
    return { buffer: memory.buffer, origin: 0, sum };
  }
  const native = host.addon?.()[instructionSet ?? instructionSets()[0]] as InstructionSet;
  const run = native.sumPatches as (call: ArrayBuffer) => void;
  const call = new ArrayBuffer(8 * 14);
  const numbers = new Float64Array(call);
  return {
    buffer: memory,
    origin: native.prepare(new Float64Array(memory), call),
    sum(count, terms, addend, diagonal, out, times, plus, shift, strong) {
      numbers[0] = count;
      numbers[1] = terms;
      numbers[2] = addend;
      numbers[3] = diagonal;
      numbers[4] = out;
      numbers[5] = times;
      numbers[6] = plus;
      numbers[7] = shift;
      numbers[8] = strong;
      run(call);
      return numbers[0];
    },
  };
}

import type { InstructionSet } from "../../../support/platform/host.js";
import { host } from "../../../support/platform/host.node.js";
import type { Machine, Kernels } from "../kernels.js";

/** A heap moves so many doubles at a time, so that it never exists twice. */
const MOVED_AT_ONCE = 1 << 21;

/** The instruction sets that both the addon and this processor have, the fastest first. */
export function instructionSets(): string[] {
  return Object.keys(host.addon?.() ?? {});
}

/** The C kernels on a heap of their own. */
export function nativeMachine(instructionSet = instructionSets()[0]): Machine {
  const native = host.addon?.()[instructionSet] as InstructionSet;
  // The `Call` of addon.c: 13 numbers and an address.
  const call = new ArrayBuffer(8 * 14);
  const slots = new Float64Array(call);
  const kernel =
    (name: keyof Kernels, run = native[name] as (call: ArrayBuffer) => void) =>
    (...numbers: number[]): number => {
      for (let k = 0; k < numbers.length; k++) slots[k] = numbers[k];
      run(call);
      return slots[0];
    };
  let heap = new Float64Array(0);
  return {
    kernels: {
      multiply: kernel("multiply"),
      hermitianTimes: kernel("hermitianTimes"),
      sweep: kernel("sweep"),
      largest: kernel("largest"),
      compress: kernel("compress"),
      copy: kernel("copy"),
      clear: kernel("clear"),
      mirror: kernel("mirror"),
      scatterAdd: kernel("scatterAdd"),
      gather: kernel("gather"),
      exchange: kernel("exchange"),
      ascend: kernel("ascend"),
      descend: kernel("descend"),
    },
    discard() {
      native.release(heap);
      heap = new Float64Array(0);
    },
    grow(doubles) {
      const buffer = new ArrayBuffer(8 * doubles + 64);
      native.preferHugePages(buffer);
      const larger = new Float64Array(buffer, native.prepare(buffer, call), doubles);
      for (let at = 0; at < heap.length; at += MOVED_AT_ONCE) {
        const moved = heap.subarray(at, at + MOVED_AT_ONCE);
        larger.set(moved, at);
        native.release(moved);
      }
      return (heap = larger);
    },
  };
}

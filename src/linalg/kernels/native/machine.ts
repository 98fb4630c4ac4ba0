import type { InstructionSet } from "../../../support/platform/host.js";
import { host } from "../../../support/platform/host.node.js";
import type { Machine, Kernels } from "../kernels.js";

/** A heap moves so many doubles at a time, so that it never exists twice. */
const MOVED_AT_ONCE = 1 << 21;
/** Doubles in a cache line. */
const LINE = 8;

/** The instruction sets that both the addon and this processor have, the fastest first. */
export function instructionSets(): string[] {
  return Object.keys(host.addon?.() ?? {});
}

/** The C kernels on a heap of their own. */
export function nativeMachine(instructionSet?: string): Machine {
  const { native, kernels, heapIn } = bound(instructionSet);
  let heap: Float64Array = new Float64Array(0);
  return {
    kernels,
    discard() {
      native.release(heap);
      heap = new Float64Array(0);
    },
    grow(doubles) {
      const larger = heapIn(new Float64Array(doubles + LINE));
      for (let at = 0; at < heap.length; at += MOVED_AT_ONCE) {
        const moved = heap.subarray(at, at + MOVED_AT_ONCE);
        larger.set(moved, at);
        native.release(moved);
      }
      return (heap = larger);
    },
  };
}

/** The same on a given memory, which its heap cannot outgrow. */
export function machineOn(memory: Float64Array): Machine {
  const { kernels, heapIn } = bound();
  const whole = heapIn(memory);
  return {
    kernels,
    grow(doubles) {
      if (doubles > whole.length) throw new RangeError("the shared heap is full");
      return whole.subarray(0, doubles);
    },
  };
}

/** `heapIn` makes the kernels work on a memory, from its first whole cache line on. */
function bound(instructionSet = instructionSets()[0]): {
  native: InstructionSet;
  kernels: Kernels;
  heapIn(memory: Float64Array): Float64Array;
} {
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
  return {
    native,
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
      rotate: kernel("rotate"),
      secularSums: kernel("secularSums"),
      recur: kernel("recur"),
      ascend: kernel("ascend"),
      descend: kernel("descend"),
    },
    heapIn(memory) {
      native.preferHugePages(memory);
      const first = native.prepare(memory, call) / 8;
      return memory.subarray(first, first + memory.length - LINE);
    },
  };
}

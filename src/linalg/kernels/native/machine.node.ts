import { createRequire } from "node:module";
import { packageFile } from "../../platform/package-files.node.js";
import type { Kernels, Machine } from "../kernels.js";

type InstructionSet = Record<keyof Kernels, (call: ArrayBuffer) => void> & {
  prepare(buffer: ArrayBuffer, call: ArrayBuffer): number;
  release(array: Float64Array): void;
  trim(): void;
  preferHugePages(buffer: ArrayBuffer): void;
};

/** A heap moves so many doubles at a time, so that it never exists twice. */
const MOVED_AT_ONCE = 1 << 21;

let addon: Record<string, InstructionSet> | undefined;

/** The instruction sets that both the addon and this processor have, the fastest first. */
export function instructionSets(): string[] {
  return Object.keys(loadAddon());
}

/** Hands freed memory back to the system, where the addon loads. */
export function trimMemory(): void {
  Object.values(loadAddon())[0]?.trim();
}

/** For a fresh buffer that is about to be filled. */
export function preferHugePages(buffer: ArrayBuffer): void {
  Object.values(loadAddon())[0]?.preferHugePages(buffer);
}

function loadAddon(): Record<string, InstructionSet> {
  if (addon) return addon;
  const path = `prebuilds/${process.platform}-${process.arch}/resolvent.node`;
  try {
    const file = packageFile(path, "the native addon");
    return (addon = createRequire(file)(file) as Record<string, InstructionSet>);
  } catch {
    return (addon = {});
  }
}

/** The C kernels on a heap of their own. */
export function nativeMachine(instructionSet = instructionSets()[0]): Machine {
  const native = loadAddon()[instructionSet];
  // The `Call` of addon.c: 13 numbers and an address.
  const call = new ArrayBuffer(8 * 14);
  const slots = new Float64Array(call);
  const kernel =
    (run: (call: ArrayBuffer) => void) =>
    (...numbers: number[]): number => {
      for (let k = 0; k < numbers.length; k++) slots[k] = numbers[k];
      run(call);
      return slots[0];
    };
  let heap = new Float64Array(0);
  return {
    kernels: {
      multiply: kernel(native.multiply),
      sweep: kernel(native.sweep),
      largest: kernel(native.largest),
      compress: kernel(native.compress),
      copy: kernel(native.copy),
      clear: kernel(native.clear),
      mirror: kernel(native.mirror),
      scatterAdd: kernel(native.scatterAdd),
      gather: kernel(native.gather),
      exchange: kernel(native.exchange),
      ascend: kernel(native.ascend),
      descend: kernel(native.descend),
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

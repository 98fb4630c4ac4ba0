import type { Kernels, Machine } from "../kernels.js";
import { binary } from "./binary.generated.js";

const PAGE_BYTES = 65536;

let compiled: WebAssembly.Module | undefined;

/** The WebAssembly kernels on a memory of their own. */
export function wasmMachine(): Machine {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(binary), (byte) => byte.charCodeAt(0)));
  const { exports } = new WebAssembly.Instance(compiled);
  const memory = exports.memory as WebAssembly.Memory;
  return {
    kernels: exports as unknown as Kernels,
    grow(doubles) {
      memory.grow(Math.max(0, Math.ceil((8 * doubles - memory.buffer.byteLength) / PAGE_BYTES)));
      return new Float64Array(memory.buffer, 0, doubles);
    },
  };
}

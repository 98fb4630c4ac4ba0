import { cached } from "../../../support/cached.js";
import type { Kernels, Machine } from "../kernels.js";
import { kernels } from "./binary.generated.js";

export const WASM_PAGE = 65536;

const compiled = new Map<string, WebAssembly.Module>();

export function instantiate(binary: string, imports?: WebAssembly.Imports): WebAssembly.Exports {
  const bytes = (): BufferSource => Uint8Array.from(atob(binary), (byte) => byte.charCodeAt(0));
  const module = cached(compiled, binary, () => new WebAssembly.Module(bytes()));
  return new WebAssembly.Instance(module, imports).exports;
}

/** The WebAssembly kernels on a memory of their own. */
export function wasmMachine(): Machine {
  const exports = instantiate(kernels);
  const memory = exports.memory as WebAssembly.Memory;
  return {
    kernels: exports as unknown as Kernels,
    grow(doubles) {
      memory.grow(Math.max(0, Math.ceil((8 * doubles - memory.buffer.byteLength) / WASM_PAGE)));
      return new Float64Array(memory.buffer, 0, doubles);
    },
  };
}

import { WASM_BYTES, type Host } from "./host.js";

export const host: Host = {
  cores: 1,
  totalMemory: () => WASM_BYTES,
  freeMemory: () => WASM_BYTES,
  residentMemory: () => 0,
  peakMemory: () => 0,
  collect: () => undefined,
  heapMemory: () => 2 ** 31,
};

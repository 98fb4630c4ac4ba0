import { availableParallelism, freemem, totalmem } from "node:os";
import { instructionSets, nativeMachine } from "../kernels/native/machine.node.js";
import type { Host } from "./host.js";

// A container or a batch job may be allowed less than the machine has.
let limit: number | undefined;
const totalMemory = (): number =>
  (limit ??= Math.min(totalmem(), process.constrainedMemory?.() || Infinity));

export const host: Host = {
  cores: availableParallelism(),
  totalMemory,
  // Only Linux counts the file cache as free.
  freeMemory: () => Math.min(totalMemory(), process.platform === "linux" ? freemem() : Infinity),
  native: { loads: () => instructionSets().length > 0, machine: () => nativeMachine() },
  startPool: async (setup) => (await import("../parallel/pool.node.js")).startPool(setup),
};

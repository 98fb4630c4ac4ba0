import { InputError } from "../errors.js";
import { readBytes } from "./bytes.js";
import { host } from "./host.node.js";

/** Bytes, or text with a unit, such as "8GB", "500 MB" or "16GiB". */
export type MemorySize = number | string;

export function checkMemory(size: MemorySize): number {
  const bytes = typeof size === "string" ? readBytes(size) : size;
  if (typeof bytes === "number" && bytes >= 1) return bytes;
  throw new InputError(`the memory must be a number of bytes or a size such as "8GB", got ${size}`);
}

interface Cap {
  readonly bytes: number;
  readonly peakBefore: number;
}

/** Those of the calls under way. Each is on the whole process, so the least holds for all. */
const caps = new Set<Cap>();

export async function underCap<T>(
  size: MemorySize | undefined,
  work: () => Promise<T>,
): Promise<T> {
  if (size === undefined) return work();
  const cap = { bytes: checkMemory(size), peakBefore: host.peakMemory() };
  caps.add(cap);
  try {
    return await work();
  } finally {
    caps.delete(cap);
  }
}

/** Bytes that the process may not exceed. */
export function memoryLimit(): number {
  return Math.min(host.totalMemory(), ...[...caps].map(({ bytes }) => bytes));
}

/** Whether a caller, and not the machine, sets that limit. */
export function isCapped(): boolean {
  return memoryLimit() < host.totalMemory();
}

/** The most that the process has held under a cap, if that is known. */
export function peakUnderCap(): number {
  const peak = host.peakMemory();
  return [...caps].some(({ peakBefore }) => peak > peakBefore) ? peak : 0;
}

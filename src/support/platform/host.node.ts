import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism, freemem, totalmem } from "node:os";
import { getHeapSpaceStatistics, getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { allowance } from "./allowance.node.js";
import type { Host, InstructionSet } from "./host.js";
import { isBundled, packageFile } from "./package-files.node.js";
import { Scratch } from "./scratch.node.js";

// A container or a batch job may be allowed less than the machine has.
const allowed = allowance();
const limit = Math.min(totalmem(), allowed.bytes, process.constrainedMemory?.() || Infinity);

const NURSERY = 2 ** 24;

let addon: Record<string, InstructionSet> | undefined;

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

/** A reading of the memory costs as much as a tiny task, and little can be written in this many ms. */
const FRESH = 2;
const readings = new Map<() => number, { value: number; time: number }>();

const lately = (read: () => number) => (): number => {
  const [known, time] = [readings.get(read), performance.now()];
  if (known && time - known.time < FRESH) return known.value;
  const value = read();
  readings.set(read, { value, time });
  return value;
};

let collectGarbage: (() => void) | undefined;

function collect(): void {
  if (!collectGarbage) {
    setFlagsFromString("--expose-gc");
    collectGarbage = runInNewContext("gc") as () => void;
  }
  // Arrays are freed in the background, which a second collection waits for.
  collectGarbage();
  collectGarbage();
  Object.values(loadAddon())[0]?.trim();
  readings.clear();
}

/**
 * V8 doubles its nursery, or not, by how the threads happen to be timed. That room only ever holds
 * garbage, which has its own reserve; counted here, it would refuse a cap that was named as enough.
 */
function spareNursery(): number {
  const nursery = getHeapSpaceStatistics().find((space) => space.space_name === "new_space");
  return Math.min(Math.max((nursery?.physical_space_size ?? 0) - NURSERY, 0), NURSERY);
}

const doublesIn = (buffer: ArrayBufferLike): Float64Array =>
  new Float64Array(buffer, 0, Math.floor(buffer.byteLength / 8));

export const host: Host = {
  cores: isBundled ? 1 : Math.min(availableParallelism(), allowed.cpus),
  isBundled,
  totalMemory: () => limit,
  freeMemory: lately(() =>
    Math.min(
      Math.max(0, limit - process.memoryUsage.rss()),
      // Only Linux counts the file cache as free.
      process.platform === "linux" ? freemem() : Infinity,
    ),
  ),
  residentMemory: lately(() => process.memoryUsage.rss() - spareNursery()),
  peakMemory: () => 1024 * process.resourceUsage().maxRSS,
  collect,
  preferHugePages: (buffer) => Object.values(loadAddon())[0]?.preferHugePages(doublesIn(buffer)),
  release: (buffer) => Object.values(loadAddon())[0]?.release(doublesIn(buffer)),
  readFile: (path) => readFileSync(path),
  listFolder: (path) => readdirSync(path),
  openScratch: (folder) => new Scratch(folder),
  heapMemory: () => Math.min(limit, getHeapStatistics().heap_size_limit),
  addon: loadAddon,
};

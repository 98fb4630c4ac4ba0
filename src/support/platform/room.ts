import { InputError } from "../errors.js";
import { memoryLimit, peakUnderCap } from "./cap.js";
import { host } from "./host.node.js";
import { lackOfMemory } from "./memory.js";
import type { Shelf } from "./shelf.js";

/** Of the limit, this share and these bytes are left for garbage and for what estimates miss. */
const RESERVE = { share: 0.03, bytes: 2e7 };
/** The same run holds this much more on one day than on another. */
const SCATTER = { share: 0.02, bytes: 2e7 };

/** Bytes that work may take, beside what the process holds and the `keeps` that it will. */
export function roomLeft(keeps: number): number {
  return (1 - RESERVE.share) * memoryLimit() - RESERVE.bytes - host.residentMemory() - keeps;
}

/** Room on disk. Refuses a folder that cannot be written to. */
export function openScratch(folder?: string): Shelf | undefined {
  if (folder === undefined) return undefined;
  if (typeof folder !== "string" || folder === "") {
    throw new InputError(`scratch must be a folder's name, got ${JSON.stringify(folder)}`);
  }
  if (!host.openScratch) throw new InputError("there are no scratch files in a browser");
  return host.openScratch(folder);
}

/** Whether the process has been over its cap already, as it read and analysed the problem. */
export function hasOverrun(): boolean {
  return peakUnderCap() > memoryLimit();
}

/** The refusal of work that needs `shortfall` more room. It names a limit that is enough. */
export function noRoom(what: string, shortfall: number, remedy = ""): InputError {
  const least = Math.max(memoryLimit() + shortfall / (1 - RESERVE.share), peakUnderCap());
  return new InputError(lackOfMemory(what, (1 + SCATTER.share) * least + SCATTER.bytes) + remedy);
}

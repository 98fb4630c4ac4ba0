import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";

const DRAFT = /^\.[\da-f-]{36}\.draft$/;
const underWay = new Set<string>();

export function isDraft(name: string): boolean {
  return DRAFT.test(name);
}

export interface FileOptions {
  readonly mode?: number;
  /** False for a file that a power cut may spoil, since its reader can tell and make it again. */
  readonly flush?: boolean;
}

/**
 * Writes a draft beside `path`, flushes it and renames it, so that the file is whole or as it was.
 * It pauses after each piece, where a caller may let signals through.
 */
export function* replaceFile(
  path: string,
  pieces: Iterable<string | Uint8Array>,
  { mode, flush = true }: FileOptions = {},
): Generator<void> {
  const draft = join(dirname(path), `.${randomUUID()}.draft`);
  underWay.add(draft);
  try {
    const file = fs.openSync(draft, "wx", mode);
    try {
      for (const piece of pieces) yield fs.writeFileSync(file, piece);
      if (flush) fs.fsyncSync(file);
    } finally {
      fs.closeSync(file);
    }
    fs.renameSync(draft, path);
  } catch (error) {
    discard(draft);
    throw error;
  } finally {
    underWay.delete(draft);
  }
}

/** Removes what is half written, for a process that is about to end. */
export function discardDrafts(): void {
  underWay.forEach(discard);
}

export function discard(draft: string): void {
  try {
    fs.unlinkSync(draft);
  } catch {
    // Nothing reads a draft, so one that stays does no harm.
  }
}

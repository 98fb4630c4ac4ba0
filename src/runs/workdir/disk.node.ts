import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { discard, isDraft, replaceFile } from "../../io/draft.node.js";
import { fileError } from "../../io/file-error.node.js";
import { ComputationError } from "../../support/errors.js";

/** Failures of the disk, as opposed to those of the path that the user gave. */
const DISK_FAULTS = ["ENOSPC", "EDQUOT", "EFBIG", "EIO"];

/** Stores a file whole. It blocks: a task's result must be on disk before the next task starts. */
export function storeFile(
  path: string,
  pieces: readonly (string | Uint8Array)[],
  flush = true,
): void {
  try {
    makeFolder(dirname(path));
    Array.from(replaceFile(path, pieces, { flush }));
  } catch (error) {
    // Another process has finished the same run, and swept this draft away.
    if ((error as NodeJS.ErrnoException).code === "ENOENT" && fs.existsSync(path)) return;
    throw writeError(error, path);
  }
}

/** Node's recursive mkdir never returns where a parent exists but answers ENOENT, as in a mount map. */
export function makeFolder(folder: string): void {
  if (fs.existsSync(folder)) return;
  if (dirname(folder) !== folder) makeFolder(dirname(folder));
  try {
    fs.mkdirSync(folder);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
}

export function writeError(error: unknown, path: string): unknown {
  const described = fileError(error, "write", path);
  if (!DISK_FAULTS.includes((error as NodeJS.ErrnoException).code ?? "")) return described;
  return new ComputationError(
    `${(described as Error).message}. Finished tasks are kept: make room and run again`,
    { cause: error },
  );
}

/** Removes the drafts that killed writers left in a folder. */
export function sweepDrafts(folder: string): void {
  for (const name of entriesOf(folder)) if (isDraft(name)) discard(join(folder, name));
}

/** The names in a folder; none if it does not exist. */
export function entriesOf(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
    throw fileError(error, "read", folder);
  }
}

/** Opening a folder makes an NFS client forget that it found a file in it missing. */
export function refresh(folder: string): void {
  try {
    fs.opendirSync(folder).closeSync();
  } catch {
    // Whatever is wrong with the folder, reading a file in it will tell.
  }
}

/** For what nothing needs any more. What cannot be removed does no harm. */
export function removeFolder(folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true });
  } catch {
    // Another process may be writing there.
  }
}

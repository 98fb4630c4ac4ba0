import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { ComputationError } from "../../linalg/errors.js";
import { fileError } from "../file-error.node.js";

const DRAFT = /^\.[\da-f-]{36}\.draft$/;
/** Failures of the disk, as opposed to those of the path that the user gave. */
const DISK_FAULTS = ["ENOSPC", "EDQUOT", "EFBIG", "EIO"];

/**
 * Writes a draft, flushes it and renames it, so that `path` is whole or as it was. It blocks: a
 * task's result must be on disk before the next task takes the thread.
 */
export function writeAtomically(path: string, pieces: readonly (string | Uint8Array)[]): void {
  const draft = join(dirname(path), `.${randomUUID()}.draft`);
  try {
    makeFolder(dirname(path));
    const file = fs.openSync(draft, "wx");
    try {
      for (const piece of pieces) fs.writeFileSync(file, piece);
      fs.fsyncSync(file);
    } finally {
      fs.closeSync(file);
    }
    fs.renameSync(draft, path);
  } catch (error) {
    discard(draft);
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
  for (const name of entriesOf(folder)) if (DRAFT.test(name)) discard(join(folder, name));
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

function discard(draft: string): void {
  try {
    fs.unlinkSync(draft);
  } catch {
    // Nothing reads a draft, so one that stays does no harm.
  }
}

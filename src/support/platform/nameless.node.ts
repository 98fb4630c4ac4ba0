/** Files that the system frees when they are closed, or when the process ends in any way at all. */
import { randomUUID } from "node:crypto";
import { constants, openSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";

/** Linux's flag for a file that never has a name. Node does not list it. */
const O_TMPFILE = 0o20000000 | constants.O_DIRECTORY;

const PASSING_NAME = /^\.resolvent-[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** A new file in the folder's file system, open for reading and writing. */
export function openNameless(folder: string): number {
  if (process.platform === "linux") {
    try {
      return openSync(folder, O_TMPFILE | constants.O_RDWR, 0o600);
    } catch {
      // Not every file system can. Any other cause shows again below.
    }
  }
  const path = join(folder, `.resolvent-${randomUUID()}`);
  const file = openSync(path, "wx+", 0o600);
  rmSync(path, { force: true });
  return file;
}

/**
 * Removes the files of runs that were killed while they still had a name, and so before their first
 * byte. A live run loses nothing by it: it was about to do the same.
 */
export function removeStrays(folder: string): void {
  try {
    for (const name of readdirSync(folder).filter((name) => PASSING_NAME.test(name))) {
      const path = join(folder, name);
      if (statSync(path, { throwIfNoEntry: false })?.size === 0) rmSync(path, { force: true });
    }
  } catch {
    // A shared folder may be unreadable, or hold another user's files.
  }
}

// What some tests need beside the checkout. Under CI its absence is a failure, and never a skip.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

export function isAtHand(found, what) {
  if (!found && process.env.CI) throw new Error(`CI needs ${what}`);
  if (!found) console.warn(`Skipping the tests that need ${what}`);
  return Boolean(found);
}

/** The folder of other projects' files, which are not ours to ship. "none" says that there is none. */
export function outsideFiles() {
  const usual = fileURLToPath(new URL("../../../shared/outside-files/", import.meta.url));
  const root = process.env.RESOLVENT_OUTSIDE_FILES ?? usual;
  const what = "other projects' files, in the folder that RESOLVENT_OUTSIDE_FILES names";
  return { root, present: root !== "none" && isAtHand(existsSync(root), what) };
}

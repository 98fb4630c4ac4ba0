import { join } from "node:path";
import { InputError, type Warn } from "../../support/errors.js";
import { entriesOf } from "./disk.node.js";
import {
  checkVersion,
  fingerprintOf,
  FORMAT_VERSION,
  MANIFEST,
  readManifest,
  writeManifest,
  type Identity,
} from "./manifest.node.js";
import { identityOf, type Problem } from "./problem.node.js";
import { readRecord, writeRecord, type Reading } from "./record.node.js";

// Two files say what a directory is for: manifest.json in short, and problem.rec in full. Each
// carries the format's version, so that either can vouch for the other's repair.

const PROBLEM = "problem.rec";

/** What a directory says of itself. */
interface Label {
  readonly identity: Identity;
  readonly manifest: Reading<Identity>;
  readonly problem: Reading<Problem>;
}

/** Undefined for a directory that is empty or not there yet. Writes nothing. */
export function readLabel(root: string): Label | undefined {
  const entries = entriesOf(root).filter((name) => !name.startsWith(".") && name !== "lost+found");
  if (entries.length === 0) return undefined;
  const manifest = readManifest(root);
  let problem = readRecord<Problem & { formatVersion: number }>(join(root, PROBLEM));
  if (typeof problem !== "string") checkVersion(root, problem.formatVersion);

  if (typeof manifest !== "string") {
    const agrees = typeof problem === "string" || sameIdentity(identityOf(problem), manifest);
    if (!agrees) problem = "damaged";
    return { identity: manifest, manifest, problem };
  }
  if (typeof problem !== "string") return { identity: identityOf(problem), manifest, problem };
  throw new InputError(
    problem === "damaged"
      ? `${root} cannot be identified: neither ${MANIFEST} nor ${PROBLEM} is intact`
      : `${root} is not a work directory, and holds ${entries[0]}: name a new or an empty folder`,
  );
}

/** Refuses what is not a work directory that this release reads. */
export function requireLabel(root: string): Label {
  const label = readLabel(root);
  if (label) return label;
  throw new InputError(`${root} is not a work directory: make it with --work-dir`);
}

function sameIdentity(a: Identity, b: Identity): boolean {
  return fingerprintOf(a) === fingerprintOf(b);
}

/** Makes a directory the problem's own, writing whichever of the two files it lacks. */
export function writeLabel(root: string, problem: Problem, onWarning: Warn): void {
  const found = readLabel(root);
  const identity = identityOf(problem);
  if (found && !sameIdentity(found.identity, identity)) {
    throw new InputError(`${root} has meanwhile become the work directory of another problem`);
  }
  const lacks = (name: string, reading: Reading<object> = "missing"): boolean => {
    if (reading === "damaged") onWarning(`${join(root, name)} is damaged, and is written again`);
    return typeof reading === "string";
  };
  if (lacks(MANIFEST, found?.manifest)) writeManifest(root, identity);
  if (lacks(PROBLEM, found?.problem)) {
    writeRecord(join(root, PROBLEM), { ...problem, formatVersion: FORMAT_VERSION });
  }
}

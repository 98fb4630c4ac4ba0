import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileError } from "../../io/file-error.node.js";
import { InputError } from "../../support/errors.js";
import { storeFile } from "./disk.node.js";
import { checksumOf, type Reading } from "./record.node.js";

/** Rises when an older release would misread a directory. Every older version must still open. */
export const FORMAT_VERSION = 3;
const FORMAT = "resolvent work directory";
export const MANIFEST = "manifest.json";

/** The options that change the answer, as the caller wrote them. */
export type Settings = Readonly<Record<string, unknown>>;

/** A problem in short: enough to tell it from any other. */
export interface Identity {
  readonly command: string;
  readonly sites: number;
  /** The checksum of the matrices, their unit, electron count and lattice, and all else that counts. */
  readonly matrices: string;
  /** Lists and arrays stand here as their checksums. */
  readonly options: Settings;
}

export function fingerprintOf({ command, sites, matrices, options }: Identity): string {
  return checksumOf({ command, sites, matrices, options });
}

/** A directory's name as an absolute path, which stays right in jobs that start elsewhere. */
export function rootOf(path: string): string {
  if (typeof path === "string" && path !== "") return resolve(path);
  throw new InputError(`expected the name of a work directory, got ${JSON.stringify(path)}`);
}

export function writeManifest(root: string, identity: Identity): void {
  const manifest = {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    fingerprint: fingerprintOf(identity),
    ...identity,
  };
  storeFile(join(root, MANIFEST), [`${JSON.stringify(manifest, null, 2)}\n`]);
}

export function readManifest(root: string): Reading<Identity & { formatVersion: number }> {
  const path = join(root, MANIFEST);
  let manifest;
  try {
    manifest = JSON.parse(new TextDecoder().decode(readFileSync(path)));
  } catch (error) {
    if (error instanceof SyntaxError) return "damaged";
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return "missing";
    throw fileError(error, "read", path);
  }
  if (manifest?.format !== FORMAT || !Number.isInteger(manifest.formatVersion)) return "damaged";
  checkVersion(root, manifest.formatVersion);
  return manifest.fingerprint === fingerprintOf(manifest) ? manifest : "damaged";
}

export function isOfEarlierFormat(root: string): boolean {
  const manifest = readManifest(root);
  return typeof manifest !== "string" && manifest.formatVersion < FORMAT_VERSION;
}

export function checkVersion(root: string, version: number): void {
  if (version >= 1 && version <= FORMAT_VERSION) return;
  throw new InputError(
    `${root} has format version ${version}, and this release reads up to version ${FORMAT_VERSION}: ` +
      `use the release that made it, or a later one`,
  );
}

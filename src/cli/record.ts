import { createReadStream, existsSync, statSync } from "node:fs";
import { rangeOf } from "../electronic/models/disorder.js";
import type { Subject } from "./system.js";
import { VERSION } from "./version.js";

/** Rises only when a field of the JSON result is removed or changes its meaning. */
const RESULT_FORMAT_VERSION = 1;

interface Fingerprint {
  readonly path: string;
  readonly sha256: string | null;
}

/** What the JSON result says beside the numbers: enough to repeat the run. */
export interface RunRecord {
  readonly command: string;
  readonly args: readonly string[];
  readonly subject: Subject;
  readonly files: readonly Fingerprint[];
  readonly written: readonly string[];
  readonly warnings: readonly string[];
}

export function formatJson(fields: object, run: RunRecord): string {
  const { system, format, disorder, seed, notes } = run.subject;
  const [lower, upper] = rangeOf(disorder);
  const lattice = system.geometry?.lattice;
  const result = {
    formatVersion: RESULT_FORMAT_VERSION,
    version: VERSION,
    command: run.command,
    ...fields,
    seed,
    inputs: {
      arguments: run.args,
      files: run.files,
      format,
      size: lattice?.size ?? null,
      periodic: lattice?.periodic ?? null,
      orbitals: lattice?.orbitals ?? null,
      disorder: upper - lower,
      ...(typeof disorder !== "number" && { disorderRange: disorder }),
    },
    outputs: run.written,
    notes,
    warnings: run.warnings,
  };
  return `${JSON.stringify(result)}\n`;
}

/** Of those inputs that are files, as opposed to expressions. */
export function fingerprints(inputs: readonly string[]): Promise<Fingerprint[]> {
  return Promise.all(inputs.filter(existsSync).map(fingerprint));
}

async function fingerprint(path: string): Promise<Fingerprint> {
  // A pipe can be read only once.
  if (!statSync(path).isFile()) return { path, sha256: null };
  const hash = (await import("node:crypto")).createHash("sha256");
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk);
  return { path, sha256: hash.digest("hex") };
}

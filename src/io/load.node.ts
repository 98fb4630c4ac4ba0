import type { Atoms } from "../electronic/models/structure/atoms.js";
import type { Warns } from "../support/option-names.js";
import { bytesSource } from "./bytes/source.js";
import { fileSource, neighbours, readBytes } from "./file.node.js";
import { readAtoms } from "./formats/atoms/read.js";
import { unlessForeign } from "./formats/foreign.js";
import type { SystemOptions } from "./formats/options.js";
import { systemFrom, type LoadedSystem } from "./system.js";

/**
 * Reads a system from a file, whose format is told by its content. `source` in the result says what
 * was read and how. Large text files are streamed.
 */
export async function loadSystem(path: string, options: SystemOptions = {}): Promise<LoadedSystem> {
  return systemFrom({ open: fileSource, neighbours }, path, options);
}

/** Reads the atoms of an XYZ, extended XYZ, POSCAR or gen file, for `structureModel`. */
export async function loadAtoms(path: string, options: Warns = {}): Promise<Atoms> {
  const bytes = await readBytes(path);
  return unlessForeign(bytesSource(bytes, path), () => readAtoms(bytes, path, options));
}

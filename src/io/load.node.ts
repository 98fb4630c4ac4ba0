import type { Atoms } from "../electronic/models/structure/atoms.js";
import type { System } from "../electronic/system/hamiltonian.js";
import { refuseUnknownOptions, type Warns } from "../linalg/option-names.js";
import { bytesSource } from "./bytes/source.js";
import { fileSource, isFile, neighbours, readBytes } from "./file.node.js";
import { readAtoms } from "./formats/atoms/read.js";
import { unlessForeign } from "./formats/foreign.js";
import type { SystemOptions } from "./formats/options.js";
import type { PotentialFileOptions } from "./potential/file.js";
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

/** No expression ends as the name of a data file does, or begins as a path does. */
const FILE_NAME = /\.[a-z]{2,4}$|^(\.{0,2}|~)[/\\]/i;

/**
 * The potential at each site of a system, in its energy unit: from a .npy file, a table, or an
 * expression in x, y and z. Pass it to `withPotential`.
 */
export async function loadPotential(
  fileOrExpression: string,
  system: System,
  options: PotentialFileOptions = {},
): Promise<Float64Array> {
  refuseUnknownOptions("loadPotential", options, { onNote: true, quantity: true });
  if (isFile(fileOrExpression) || FILE_NAME.test(fileOrExpression)) {
    const { readPotential } = await import("./potential/file.js");
    return readPotential(await readBytes(fileOrExpression), fileOrExpression, system, options);
  }
  const { evaluatePotential } = await import("./potential/expression.js");
  return evaluatePotential(fileOrExpression, system);
}

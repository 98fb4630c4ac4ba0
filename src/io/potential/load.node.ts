import type { System } from "../../electronic/system/hamiltonian.js";
import { refuseUnknownOptions } from "../../support/option-names.js";
import { isFile, readBytes } from "../file.node.js";
import type { PotentialFileOptions } from "./file.js";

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
    const { readPotential } = await import("./file.js");
    return readPotential(await readBytes(fileOrExpression), fileOrExpression, system, options);
  }
  const { evaluatePotential } = await import("./expression.js");
  return evaluatePotential(fileOrExpression, system);
}

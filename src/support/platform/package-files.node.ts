import { fileURLToPath } from "node:url";
import { InputError } from "../errors.js";
import { UNBUNDLE } from "./host.js";

/** A bundler moves this module away from the package's other files, or leaves it no URL at all. */
export const isBundled = !/\/platform\/package-files\.node\.[jt]s(\?|$)/.test(import.meta.url);

/** The path of a file, given from the package's root. A bundle has none, and refuses `purpose`. */
export function packageFile(path: string, purpose: string): string {
  if (isBundled) throw new InputError(`${purpose} needs files that a bundle lacks: ${UNBUNDLE}`);
  const fromHere = `../../../${path}`;
  return fileURLToPath(new URL(fromHere, import.meta.url));
}

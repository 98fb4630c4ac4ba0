// The flag of a command whose options include PAIRS_OPTION.
import type { Hamiltonian } from "../electronic/system/hamiltonian.js";
import { InputError } from "../support/errors.js";
import type { RunFlags } from "./definition.js";
import { optional } from "./flags.js";
import { path } from "./values.js";

export const pairFlags = {
  "Elements off the pattern": {
    pairs: optional(path, "Further elements to write: a table of two site numbers a row, from 0"),
  },
};

/** `outputs` are the flags whose files hold the pairs' elements. */
export function checkPairFlags(flags: RunFlags, outputs: readonly string[]): void {
  // A work directory keeps the elements for `merge`.
  const isLater = flags["work-dir"] !== undefined;
  if (flags.pairs === undefined || isLater || outputs.some((name) => flags[name])) return;
  const names = outputs.map((name) => `--${name}`).join(" or ");
  throw new InputError(`--pairs needs a file for its elements: give ${names}`);
}

/** The option `pairs`, from the file that --pairs names. */
export async function pairsOfFlags(
  { pairs }: RunFlags,
  { matrix }: Hamiltonian,
): Promise<{ pairs?: number[][] }> {
  if (typeof pairs !== "string") return {};
  const { readBytes } = await import("../io/file.node.js");
  const { readPairs } = await import("../io/pairs.js");
  return { pairs: readPairs(await readBytes(pairs), pairs, matrix.size) };
}

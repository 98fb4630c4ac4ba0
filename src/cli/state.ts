// The flags for the filling and the temperature, which `STATE_OPTIONS` gives a command.
import type { Hamiltonian } from "../electronic/system/hamiltonian.js";
import { InputError } from "../support/errors.js";
import type { RunFlags } from "./definition.js";
import { atMostOne } from "./flags.js";

const FILLINGS = ["electrons", "electrons-per-cell", "electrons-per-site", "mu"];

export function checkStateFlags(flags: RunFlags): void {
  atMostOne(flags, FILLINGS);
  if (!atMostOne(flags, ["temperature", "kt"])) {
    throw new InputError("give --temperature, as in 300K, or --kt");
  }
}

/** Only once the system is read is it known whether its file states a filling. Adds no option. */
export function requireFilling(flags: RunFlags, { electrons }: Hamiltonian): object {
  if (electrons !== undefined || atMostOne(flags, FILLINGS)) return {};
  throw new InputError(
    "give the filling: --electrons-per-site, --electrons, --electrons-per-cell or --mu",
  );
}

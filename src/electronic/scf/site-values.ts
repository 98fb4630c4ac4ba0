import { InputError } from "../../support/errors.js";
import { siteEnergies } from "../models/potential.js";
import { shown } from "../run/values.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import type { SiteValues } from "./options.js";

/** The option `name` on each site, from one number, a list by orbital, or any form of a potential. */
export function siteValues(
  name: string,
  given: number | SiteValues,
  system: Hamiltonian,
): Float64Array {
  const { size } = system.matrix;
  if (typeof given !== "number" && (typeof given !== "object" || given === null)) {
    throw new InputError(`${name} must be a number or a list of numbers, got ${shown(given)}`);
  }
  const { orbitals, slots } = system.geometry?.lattice ?? {};
  const isByOrbital =
    typeof given === "object" &&
    "length" in given &&
    given.length === orbitals &&
    orbitals !== size;
  const potential =
    typeof given === "number"
      ? new Float64Array(size).fill(given)
      : isByOrbital
        ? Array.from({ length: size }, (_, site) => given[(slots?.[site] ?? site) % given.length])
        : given;
  try {
    return siteEnergies(system, { potential }) as Float64Array;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message.replace(/^(the|a) potential/, name));
  }
}

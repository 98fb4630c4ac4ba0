import { InputError } from "../../support/errors.js";
import { shown } from "../../support/quote.js";
import { valuesAs } from "../models/potential.js";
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
  return valuesAs(name, system, potential);
}

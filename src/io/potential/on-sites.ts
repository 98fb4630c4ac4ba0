import { siteEnergies } from "../../electronic/models/potential.js";
import type { Potential } from "../../electronic/models/spec.js";
import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { within } from "../../support/errors.js";

/** A potential's value at each site. A refusal names `place`. */
export function onSites(potential: Potential, system: Hamiltonian, place: string): Float64Array {
  return within(place, () => siteEnergies(system, { potential }) as Float64Array);
}

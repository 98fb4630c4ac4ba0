import { sitesByAtom } from "../../electronic/system/atoms.js";
import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { siteLabel } from "../../electronic/system/site-labels.js";

/** Each has one more valence electron than the one before it. Parameter sets differ on the other elements. */
const PERIODS = [
  "H He",
  "Li Be B C N O F Ne",
  "Na Mg Al Si P S Cl Ar",
  "K Ca - - - Se Br",
  "- - - - - - I",
];
const VALENCE = new Map(
  PERIODS.flatMap((period) => period.split(" ").map((name, k) => [name, k + 1])),
);

/** The electrons of the neutral atoms, if DFTB+'s matrices have been given their species. */
export function valenceOf(system: Hamiltonian): number | undefined {
  if (!siteLabel(system, 0).species) return undefined;
  const electrons = sitesByAtom(system).firstSites.reduce(
    (sum, site) => sum + (VALENCE.get(siteLabel(system, site).species ?? "") ?? NaN),
    0,
  );
  return Number.isNaN(electrons) ? undefined : electrons;
}

// What a sample must remember of a potential, because H alone does not show it.
import { unlessRefused } from "../../support/errors.js";
import { FORMULA_OF, FORMULAS } from "../system/formulas.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { sitePositions } from "./positions.js";
import { diagonal } from "./potential-matrix.js";
import type { Potential, PotentialOptions } from "./spec.js";

type Energies = (system: Hamiltonian, options: PotentialOptions) => Float64Array | undefined;

/**
 * The fields of a sample that change when it gains a potential or disorder. `onOverlap` is the
 * potential at each site, if it went on the overlap.
 */
export function additionsOf(
  system: Hamiltonian,
  options: PotentialOptions,
  onOverlap: Float64Array | undefined,
  siteEnergies: Energies,
): Partial<Hamiltonian> {
  const { crystal, geometry, trimmed, overlapPotential, [FORMULAS]: formulas } = system;
  if (!crystal || !geometry?.lattice) return {};
  const { potential } = options;
  const formula =
    typeof potential === "function" ? potential : potential && FORMULA_OF.get(potential);
  const potentials = formula && [
    ...(formulas?.potentials ?? []),
    { formula, isOnOverlap: Boolean(onOverlap) },
  ];
  const additions = {
    ...(potentials && { [FORMULAS]: { ...formulas, potentials } }),
    ...(onOverlap && { overlapPotential: sum(onOverlap, overlapPotential) }),
  };
  if (!trimmed?.slots.length) return additions;

  const { slots } = trimmed;
  const lattice = { ...geometry.lattice, slots };
  const positions = geometry.positions && sitePositions(crystal, lattice);
  const cut = { ...system, matrix: diagonal(trimmed.onSite), geometry: { lattice, positions } };
  const values = potential && beyondSites(formula ?? potential, system, cut, siteEnergies);
  const disorder = siteEnergies(cut, { ...options, potential: undefined });
  return {
    ...additions,
    trimmed: {
      slots,
      onSite: sum(sum(trimmed.onSite, disorder), onOverlap ? undefined : values),
      onOverlap: sum(trimmed.onOverlap, onOverlap && values),
    },
  };
}

/** A system's potential on sites that were cut from it, or NaN where it says nothing of them. */
function beyondSites(
  potential: Potential,
  system: Hamiltonian,
  cut: Hamiltonian,
  siteEnergies: Energies,
): Float64Array {
  const unknown = new Float64Array(cut.matrix.size).fill(NaN);
  if (typeof potential !== "function") {
    const count = "shape" in potential ? potential.size : potential.length;
    if (count === system.matrix.size) {
      const own = siteEnergies(system, { potential }) as Float64Array;
      return own.every((value) => value === own[0]) ? unknown.fill(own[0]) : unknown;
    }
    if (count === cut.matrix.size) return unknown;
  }
  return unlessRefused(() => siteEnergies(cut, { potential })) ?? unknown;
}

function sum(a: Float64Array, b: Float64Array | undefined): Float64Array {
  return b ? a.map((value, k) => value + b[k]) : a;
}

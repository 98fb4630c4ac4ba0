import { findEntry, type SparseMatrix } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import { type Crystal } from "../system/crystal.js";
import { FORMULAS } from "../system/formulas.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { FIELD_NEEDS_PLACES, fractionalPlaces, magneticFaces } from "./magnetic.js";
import { sitePositions } from "./positions.js";
import { potentialTerms } from "./potential.js";
import { recut } from "./recut.js";
import { occupiedSlots } from "./region.js";
import { repeated, sourceFor } from "./repeat.js";
import type { LatticeOptions } from "./spec.js";
import { addSpin } from "./spin/add.js";
import { plus } from "./sum.js";
import { describeSupercell, latticeOf } from "./supercell.js";

/**
 * A supercell of a crystal, with its field, its shape, its vacancies and its potential.
 * `isHermitian` says that the crystal is so by construction, and that any defect is rounding.
 */
export function sampleOf(
  given: Crystal,
  options: LatticeOptions,
  isHermitian = false,
): Hamiltonian {
  const crystal = recut(given, options);
  const plain = describeSupercell({ ...options, orbitals: crystal.orbitals.length });
  const faces = magneticFaces(crystal, options, plain);
  const places = faces.length > 0 ? fractionalPlaces(crystal) : undefined;
  if (places && crystal.unplaced) throw new InputError(FIELD_NEEDS_PLACES);
  const orbitals = places?.map((position) => ({ position, energy: 0 })) ?? plain.orbitals;
  const supercell = { ...plain, orbitals };
  const { slots, trimmed } = occupiedSlots(crystal, options, supercell);
  const sample = { supercell, faces, slots };
  const [matrix, overlap] = (["hamiltonian", "overlap"] as const).map((part) => {
    const terms = sourceFor(crystal, part, sample);
    return terms && repeated(terms, sample, isHermitian);
  }) as [SparseMatrix, SparseMatrix?];

  const lattice = { ...latticeOf(supercell), ...(sample.slots && { slots: sample.slots }) };
  const geometry = {
    lattice,
    ...(crystal.vectors && { positions: sitePositions(crystal, lattice) }),
    ...(crystal.lengthUnit && { lengthUnit: crystal.lengthUnit }),
  };
  const { twist, periodic } = supercell;
  const phases = { faces, twist, periodic, places: supercell.orbitals.map((o) => o.position) };
  const origin = { unit: crystal.unit, geometry, crystal, phases };
  const [bare, { shape }] = [new Float64Array(trimmed?.length ?? 0), options];
  const cuts = {
    ...(trimmed && { trimmed: { slots: trimmed, onSite: bare, onOverlap: bare } }),
    ...(shape && { [FORMULAS]: { potentials: [], shape } }),
  };
  const model = addSpin({ matrix, ...(overlap && { overlap }), ...origin, ...cuts }, options);
  const { onSite = [], overlapTerm, additions } = potentialTerms(model, options);
  for (let site = 0; site < onSite.length; site++) {
    model.matrix.re[findEntry(model.matrix, site, site)] += onSite[site];
  }
  return {
    ...model,
    ...additions,
    ...(overlapTerm && { matrix: plus(model.matrix, overlapTerm) }),
  };
}

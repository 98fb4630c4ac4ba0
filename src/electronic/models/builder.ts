import { InputError } from "../../support/errors.js";
import { refuseUnknownOptions } from "../../support/option-names.js";
import { checkUnit } from "../../support/units/energy.js";
import { couplingsFrom, type Crystal, type Term } from "../system/crystal.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { listedTerms, withConjugates, type Noun } from "./hoppings.js";
import { FIELD_NEEDS_LENGTHS } from "./magnetic.js";
import { MODEL_NAMES, withFieldsChecked } from "./names.js";
import { checkVectors, UNIT_VECTORS } from "./positions.js";
import { notingBasis } from "./potential.js";
import { sampleOf } from "./sample.js";
import type { Hopping, ModelSpec } from "./spec.js";
import { describeSupercell } from "./supercell.js";

/**
 * The Hamiltonian of a supercell of a tight-binding model, in time and memory proportional to its
 * entries. Sites are numbered in row-major order, with the orbital fastest.
 */
export function buildModel(spec: ModelSpec): Hamiltonian {
  refuseUnknownOptions("buildModel", spec, MODEL_NAMES);
  return modelOf(spec);
}

/** `buildModel`, for options whose names are checked. */
export function modelOf(given: ModelSpec): Hamiltonian {
  const spec = withFieldsChecked(given);
  if (spec.field !== undefined && !spec.latticeVectors) throw new InputError(FIELD_NEEDS_LENGTHS);
  return notingBasis(sampleOf(crystalOf(spec), spec, spec.addConjugates ?? true), spec);
}

/** The unit cell of a model, checked. */
export function crystalOf(spec: ModelSpec): Crystal {
  const unit = spec.unit && checkUnit(spec.unit);
  const supercell = describeSupercell(spec);
  const { dimension } = supercell;
  const { hoppings, overlaps, latticeVectors, addConjugates = true } = spec;
  function* terms(diagonal: number[], bonds: Iterable<Hopping>, noun: Noun): Generator<Term> {
    yield* diagonal.map((re, from) => ({ dx: 0, dy: 0, dz: 0, from, to: from, re, im: 0 }));
    const listed = listedTerms(bonds, noun, supercell);
    yield* addConjugates ? withConjugates(listed, noun) : listed;
  }
  const energies = supercell.orbitals.map(({ energy }) => energy);
  const hamiltonian = couplingsFrom(terms(energies, hoppings, "hopping"));
  const ones = energies.map(() => 1);
  const overlap = overlaps && couplingsFrom(terms(ones, overlaps, "overlap"));

  const named = typeof spec.orbitals === "object" ? spec.orbitals : [];
  const orbitals = supercell.orbitals.map(({ position }, k) => ({
    position,
    name: named[k]?.name,
    ...(named[k]?.species !== undefined && { species: named[k].species }),
  }));
  const isPlaced = orbitals.some(({ position }) => position.some((along) => along !== 0));
  const implied = isPlaced ? UNIT_VECTORS.slice(0, dimension) : undefined;
  const vectors = latticeVectors ? checkVectors(latticeVectors, dimension) : implied;
  return { dimension, vectors, orbitals, hamiltonian, overlap, unit };
}

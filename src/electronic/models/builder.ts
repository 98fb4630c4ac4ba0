import { InputError } from "../../support/errors.js";
import { refuseUnknownOptions } from "../../support/option-names.js";
import { checkUnit } from "../../support/units/energy.js";
import { couplingsFrom, type Couplings, type Crystal } from "../system/crystal.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { listedTerms, withConjugates, type Noun } from "./hoppings.js";
import { FIELD_NEEDS_LENGTHS } from "./magnetic.js";
import { MODEL_NAMES, withFieldsChecked } from "./names.js";
import { checkVectors, UNIT_VECTORS } from "./positions.js";
import { notingBasis } from "./potential.js";
import { sampleOf } from "./sample.js";
import type { Hopping, ModelSpec, Orbital } from "./spec.js";
import { complexOf, hermitianOnSite, spinorTerms, type SpinTerm } from "./spin/matrix-terms.js";
import { paired } from "./spin/spinors.js";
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
  const crystal = crystalOf(spec);
  // A listed vacancy names an orbital of the model, which is then two rows.
  const inRows = (site: readonly number[]): readonly number[] =>
    Array.isArray(site) && site.length <= crystal.dimension + 1
      ? [
          ...site.slice(0, crystal.dimension),
          2 * (site[crystal.dimension] ?? (crystal.orbitals.length > 2 ? NaN : 0)),
        ]
      : site;
  const { vacancies: listed, addConjugates = true } = spec;
  const vacancies = crystal.spin && Array.isArray(listed) ? listed.map(inRows) : listed;
  const sample = sampleOf(crystal, { ...spec, vacancies }, addConjugates);
  return notingBasis({ ...sample, ...(crystal.spin && { spin: crystal.spin }) }, spec);
}

/** The unit cell of a model, checked. */
export function crystalOf(spec: ModelSpec): Crystal {
  const unit = spec.unit && checkUnit(spec.unit);
  const supercell = describeSupercell(spec);
  const { dimension } = supercell;
  const { hoppings, overlaps, latticeVectors, addConjugates = true } = spec;
  const terms = (
    diagonal: Orbital["energy"][],
    bonds: Iterable<Hopping>,
    noun: Noun,
  ): SpinTerm[] => {
    const listed = listedTerms(bonds, noun, supercell);
    return [
      ...diagonal.map(onSiteTerm),
      ...(addConjugates ? withConjugates(listed, noun) : listed),
    ];
  };
  const energies = supercell.orbitals.map(({ energy }) => energy);
  const ones = energies.map(() => 1);
  const [h, s] = [
    terms(energies, hoppings, "hopping"),
    overlaps && terms(ones, overlaps, "overlap"),
  ];
  const hasSpin = [h, s].some((list) => list?.some(({ matrix }) => matrix));
  if (hasSpin && spec.spinors === false) {
    throw new InputError("a 2 × 2 value needs spinors, and spinors is false");
  }
  const packed = (list: SpinTerm[]): Couplings => couplingsFrom(hasSpin ? spinorTerms(list) : list);
  const [hamiltonian, overlap] = [packed(h), s && packed(s)];

  const named = typeof spec.orbitals === "object" ? spec.orbitals : [];
  const orbitals = supercell.orbitals.map(({ position }, k) => ({
    position,
    name: named[k]?.name,
    ...(named[k]?.species !== undefined && { species: named[k].species }),
  }));
  const isPlaced = orbitals.some(({ position }) => position.some((along) => along !== 0));
  const isRecut = (spec.supercell ?? spec.termination) !== undefined;
  const implied = isPlaced || isRecut ? UNIT_VECTORS.slice(0, dimension) : undefined;
  const vectors = latticeVectors ? checkVectors(latticeVectors, dimension) : implied;
  const crystal = { dimension, vectors, orbitals, hamiltonian, overlap, unit };
  return hasSpin ? { ...crystal, orbitals: paired(orbitals), spin: "spinors" } : crystal;
}

function onSiteTerm(energy: Orbital["energy"] = 0, orbital: number): SpinTerm {
  const term = { dx: 0, dy: 0, dz: 0, from: orbital, to: orbital, re: 0, im: 0 };
  if (typeof energy === "number") return { ...term, re: energy };
  const entries = energy.flat().map((entry) => complexOf(entry ?? NaN));
  return { ...term, matrix: hermitianOnSite(entries, `the energy of orbital ${orbital}`) };
}

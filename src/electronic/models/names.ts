import { refuseUnknownNames, type Names } from "../../support/option-names.js";
import type {
  PotentialOptions,
  Hopping,
  LatticeOptions,
  ModelSpec,
  Orbital,
  RegionOptions,
  SampleOptions,
} from "./spec.js";

export const POTENTIAL_NAMES: Names<PotentialOptions> = {
  potential: true,
  potentialOn: true,
  disorder: true,
  seed: true,
  onWarning: true,
};

export const SAMPLE_NAMES: Names<SampleOptions> = {
  size: true,
  boundary: true,
  unit: true,
  ...POTENTIAL_NAMES,
};

export const REGION_NAMES: Names<RegionOptions> = { shape: true, trim: true, field: true };

export const LATTICE_NAMES: Names<LatticeOptions> = {
  ...SAMPLE_NAMES,
  vacancies: true,
  flux: true,
  ...REGION_NAMES,
};

/** What the built-in tight-binding models hand on to the builder. */
export const BUILT_IN_NAMES = { ...LATTICE_NAMES, overlaps: true, addConjugates: true } as const;

export const MODEL_NAMES: Names<ModelSpec> = {
  ...BUILT_IN_NAMES,
  latticeVectors: true,
  orbitals: true,
  hoppings: true,
};

const ORBITAL_NAMES: Names<Orbital> = { name: true, species: true, position: true, energy: true };
const HOPPING_NAMES: Names<Hopping> = { cell: true, from: true, to: true, value: true };

/** Refuses unknown fields inside a model's options. Those of hoppings show as they are read. */
export function withFieldsChecked(spec: ModelSpec): ModelSpec {
  const check = (noun: string, item: unknown, known: object): void => {
    if (typeof item !== "object" || item === null || Array.isArray(item)) return;
    refuseUnknownNames(`${noun} has no field`, item, known);
  };
  function* reading(noun: string, list: Iterable<Hopping>): Generator<Hopping> {
    for (const hopping of list) {
      check(noun, hopping, HOPPING_NAMES);
      yield hopping;
    }
  }
  // The builder refuses what is no list.
  const watched = (noun: string, list: Iterable<Hopping>): Iterable<Hopping> =>
    typeof list?.[Symbol.iterator] === "function" ? reading(noun, list) : list;

  for (const orbital of [spec.orbitals].flat()) check("an orbital", orbital, ORBITAL_NAMES);
  for (const boundary of [spec.boundary].flat()) check("a boundary", boundary, { twist: true });
  check("a fraction of vacancies", spec.vacancies, { fraction: true });
  return {
    ...spec,
    hoppings: watched("a hopping", spec.hoppings),
    overlaps: spec.overlaps && watched("an overlap", spec.overlaps),
  };
}

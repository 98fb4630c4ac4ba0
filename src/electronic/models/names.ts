import { refuseUnknownFields } from "../../support/option-names.js";
import { LATTICE_NAMES, ORBITAL_NAMES, type Hopping, type ModelSpec } from "./spec.js";

/** What the built-in tight-binding models hand on to the builder. */
export const BUILT_IN_NAMES = { ...LATTICE_NAMES, overlaps: true, addConjugates: true } as const;

export const MODEL_NAMES = {
  ...BUILT_IN_NAMES,
  latticeVectors: true,
  orbitals: true,
  hoppings: true,
};

const HOPPING_NAMES = { cell: true, from: true, to: true, value: true };

/** Refuses unknown fields inside a model's options. Those of hoppings show as they are read. */
export function withFieldsChecked(spec: ModelSpec): ModelSpec {
  function* reading(noun: string, list: Iterable<Hopping>): Generator<Hopping> {
    for (const hopping of list) {
      refuseUnknownFields(noun, hopping, HOPPING_NAMES);
      yield hopping;
    }
  }
  // The builder refuses what is no list.
  const watched = (noun: string, list: Iterable<Hopping>): Iterable<Hopping> =>
    typeof list?.[Symbol.iterator] === "function" ? reading(noun, list) : list;

  for (const orbital of [spec.orbitals].flat())
    refuseUnknownFields("an orbital", orbital, ORBITAL_NAMES);
  refuseUnknownFields("a fraction of vacancies", spec.vacancies, { fraction: true });
  return {
    ...spec,
    hoppings: watched("a hopping", spec.hoppings),
    overlaps: spec.overlaps && watched("an overlap", spec.overlaps),
  };
}

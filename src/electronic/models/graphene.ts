import { InputError } from "../../support/errors.js";
import { refuseUnknownOptions } from "../../support/option-names.js";
import { convertEnergy } from "../../support/units/energy.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { modelOf } from "./builder.js";
import { BUILT_IN_NAMES } from "./names.js";
import type { LatticeOptions } from "./spec.js";
import { checkSize } from "./supercell.js";

const LATTICE_CONSTANT_IN_ANGSTROM = 2.46;
const HOPPING_IN_EV = -2.7;

/** The options of `grapheneModel`. */
export interface GrapheneOptions extends LatticeOptions {
  /** The matrix element between neighbours, −2.7 eV unless told. */
  readonly hopping?: number;
}

/** Graphene's π band: a honeycomb lattice, two sites to a cell. In eV unless told, and ångström. */
export function grapheneModel(options: GrapheneOptions): Hamiltonian {
  refuseUnknownOptions("grapheneModel", options, { ...BUILT_IN_NAMES, hopping: true });
  if (checkSize(options.size).length !== 2) {
    throw new InputError(`graphene needs two sizes, got ${options.size.join(" × ")}`);
  }
  const { unit = "ev", hopping: value = convertEnergy(HOPPING_IN_EV, "ev", unit) } = options;
  const a = LATTICE_CONSTANT_IN_ANGSTROM;
  const sheet = modelOf({
    ...options,
    unit,
    latticeVectors: [
      [a, 0],
      [a / 2, (a * Math.sqrt(3)) / 2],
    ],
    orbitals: [
      { species: "C", position: [0, 0] },
      { species: "C", position: [1 / 3, 1 / 3] },
    ],
    hoppings: [
      { cell: [0, 0], from: 0, to: 1, value },
      { cell: [-1, 0], from: 0, to: 1, value },
      { cell: [0, -1], from: 0, to: 1, value },
    ],
  });
  return {
    ...sheet,
    crystal: sheet.crystal && { ...sheet.crystal, neutral: sheet.spin ? 0.5 : 1 },
  };
}

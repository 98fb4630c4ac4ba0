import { refuseUnknownOptions } from "../../support/option-names.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { modelOf } from "./builder.js";
import { BUILT_IN_NAMES } from "./names.js";
import type { LatticeOptions } from "./spec.js";
import { checkSize } from "./supercell.js";

/** The disorder of the Anderson model unless told, as in Lin et al. (2009). */
export const ANDERSON_DISORDER = 0.001;

/**
 * The Anderson model on a chain, a square or a cubic lattice: d + V on the diagonal in d
 * dimensions, −1/2 between neighbours, V uniform on [0, `disorder`). In hartree unless told.
 */
export function andersonModel(options: LatticeOptions): Hamiltonian {
  refuseUnknownOptions("andersonModel", options, { ...BUILT_IN_NAMES, latticeVectors: true });
  const axes = [...checkSize(options.size).keys()];
  const model = modelOf({
    ...options,
    orbitals: [{ energy: axes.length }],
    hoppings: axes.map((axis) => ({ cell: axes.map((k) => Number(k === axis)), value: -0.5 })),
    disorder: options.disorder ?? ANDERSON_DISORDER,
    unit: options.unit ?? "hartree",
  });
  return {
    ...model,
    crystal: model.crystal && { ...model.crystal, neutral: model.spin ? 0.5 : 1 },
  };
}

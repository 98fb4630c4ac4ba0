import type { ResultIn } from "../../linalg/result-table.js";
import { typed } from "../../support/tables.js";
import { RUN_FIELDS, SHARED } from "../run/result.js";
import type { Hamiltonian } from "../system/hamiltonian.js";

export const DFTB_RESULT = {
  converged: { kind: "switch", help: "If false, all else is of the last step, and no solution" },
  steps: { kind: "whole", help: "Evaluations of the density" },
  change: { kind: "number", help: "The largest change of an atom's charge in the last step" },
  energy: { kind: "number", help: "The sum of `energies`" },
  energies: {
    kind: { byName: "number" },
    help: "`band` is Tr PH⁰; then `charges` and `repulsion`",
  },
  freeEnergy: { ...SHARED.freeEnergy, help: "energy − kT·entropy, whose slopes the forces are" },
  entropy: SHARED.entropy,
  mu: { kind: "number", help: "The chemical potential" },
  kT: SHARED.kT,
  electrons: { kind: "number", help: "The valence electrons of one cell" },
  charges: { kind: "numbers", help: "Mulliken's net charge of each atom, so negative on oxygen" },
  dipole: {
    kind: "numbers",
    orNull: true,
    help: "Σ charge × position, in e·Å, if no axis is periodic",
  },
  forces: { kind: "rows", help: "On each atom, in eV/Å" },
  stress: {
    kind: "rows",
    orNull: true,
    help: "(1/V) ∂F/∂strain in eV/Å³, if all three axes are periodic",
  },
  shells: { kind: { byName: "text" }, help: "The highest shell of each element" },
  method: { kind: ["poles", "dense", "purify"], help: "That of the last step" },
  hamiltonian: {
    kind: "data",
    holds: typed<Hamiltonian>(),
    asked: true,
    help: "The converged H and S of one cell, as a system for any other calculation",
  },
  ...RUN_FIELDS,
} as const;

/** Energies are in eV, for one cell. */
export interface DftbResult extends ResultIn<typeof DFTB_RESULT> {}

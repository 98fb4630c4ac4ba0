import type { NdArray } from "ndarray";
import type { Values } from "../../linalg/complex.js";
import type { ResultIn } from "../../linalg/result-table.js";
import { LEAD_FIELDS } from "../density/leads/result.js";
import { typed } from "../../support/tables.js";
import { DENSITY_RESULT } from "../density/result.js";
import { RUN_FIELDS, SHARED } from "../run/result.js";
import type { Hamiltonian } from "../system/hamiltonian.js";

const STEP = {
  step: { kind: "whole", help: "Counts from 1" },
  change: { kind: "number", help: "The largest |Δn↑| + |Δn↓| on any site, from input to output" },
  mu: { kind: "number", help: "With a fixed magnetization, the mean of the two spins'" },
  energy: { kind: "number", help: "The total energy" },
  freeEnergy: { ...SHARED.freeEnergy, orNaN: true },
  magnetization: { kind: "number", help: "N↑ − N↓" },
  poles: { kind: "whole", help: "Selected inversions" },
} as const;

/** One evaluation of the density. */
export interface ScfStep extends ResultIn<typeof STEP> {}

export const SCF_RESULT = {
  converged: { kind: "switch", help: "If false, all else is of the last step, and no solution" },
  steps: { kind: "whole", help: "Evaluations of the density" },
  density: { kind: "array", help: "n↑ + n↓, as Mulliken populations if there is an overlap" },
  up: { kind: "array", help: "n↑" },
  down: { kind: "array", help: "n↓" },
  moments: { kind: "array", help: "n↑ − n↓; if they may point anywhere, ⟨σ⟩ shaped [orbitals, 3]" },
  totalMoment: { kind: "numbers", asked: true, help: "The sum of such vectors" },
  exchangeField: {
    kind: "array",
    asked: true,
    help: "The b of the b·σ that the terms add, in that shape",
  },
  gap: {
    kind: "data",
    holds: typed<Values>(),
    asked: true,
    help: "With pairing on sites, the complex Δ of each orbital",
  },
  bondGap: {
    kind: "data",
    holds: typed<Values>(),
    asked: true,
    help: "With pairing on bonds, that of each bond",
  },
  bonds: {
    kind: "data",
    holds: typed<NdArray<Int32Array>>(),
    asked: true,
    help: "With a term on bonds, a row for each: its orbitals i and j, and on a k mesh the cell of j",
  },
  upRows: {
    kind: "data",
    holds: typed<Int32Array>(),
    asked: true,
    help: "With those terms, for spinors: the up row of each orbital",
  },
  meanField: {
    kind: "data",
    holds: typed<Hamiltonian>(),
    asked: true,
    help: "The system in its mean field, for any other calculation",
  },
  densityMatrix: DENSITY_RESULT.densityMatrix,
  energyDensityMatrix: DENSITY_RESULT.energyDensityMatrix,
  densityMatrices: DENSITY_RESULT.densityMatrices,
  energyDensityMatrices: DENSITY_RESULT.energyDensityMatrices,
  potential: { kind: "array", help: "What the terms add to H, as the mean of the two spins" },
  potentialUp: { kind: "array", help: "What they add for spin up" },
  potentialDown: { kind: "array", help: "What they add for spin down" },
  spinResolved: {
    kind: "switch",
    help: "Whether some term tells the spins apart, or the magnetization is fixed",
  },
  electrons: SHARED.electrons,
  magnetization: STEP.magnetization,
  mu: STEP.mu,
  muBySpin: { kind: "pair", help: "Up, then down" },
  kT: SHARED.kT,
  energy: { kind: "number", help: "The sum of `energies`" },
  energies: {
    kind: { byName: "number" },
    help: "`band` is Tr PH for the bare H. Each term has its own name",
  },
  freeEnergy: { ...SHARED.freeEnergy, orNaN: true },
  entropy: { ...SHARED.entropy, orNaN: true },
  history: { kind: { list: { fields: STEP } }, help: "One entry for each step" },
  ...LEAD_FIELDS,
  kPoints: SHARED.kPoints,
  ...RUN_FIELDS,
} as const;

/** Fields are shaped like the lattice. Energies are totals in the Hamiltonian's unit. */
export interface ScfResult extends ResultIn<typeof SCF_RESULT> {}

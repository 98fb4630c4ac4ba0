import { COMPRESSION_FIELD } from "../../linalg/hierarchy/tiles/request.js";
import type { ResultIn } from "../../linalg/result-table.js";
import type { Asked } from "../../support/option-types.js";
import { typed } from "../../support/tables.js";
import { RUN_FIELDS, SHARED } from "../run/result.js";
import { LEAD_FIELDS } from "./leads/result.js";
import type { CellBlock } from "./mesh/terms.js";
import type { Matrices } from "./options.js";

const END = { kind: "number", help: "An end of the interval, which is proven" } as const;
const BRACKET = { kind: { fields: { lower: END, upper: END } }, orNull: true } as const;
const BY_CELL = { kind: "data", holds: typed<readonly CellBlock[]>(), asked: true } as const;

export const DENSITY_RESULT = {
  density: {
    kind: "array",
    help: "diag P, or the Mulliken populations Re diag PS, shaped like the lattice",
  },
  byAtom: { kind: "array", asked: true, help: "The density summed over the sites of each atom" },
  spinDensity: {
    kind: "array",
    asked: true,
    help: "⟨σx⟩, ⟨σy⟩ and ⟨σz⟩ of each spinor, shaped [sites / 2, 3]",
  },
  totalSpin: { kind: "numbers", asked: true, help: "Their sums" },
  forces: {
    kind: "rows",
    asked: true,
    help: "−∂F/∂R for each atom, at fixed on-site energies, per ångström",
  },
  stress: {
    kind: "rows",
    asked: true,
    orNull: true,
    help: "(1/V) ∂F/∂strain, if all three axes are periodic",
  },
  electrons: SHARED.electrons,
  mu: { kind: "number", help: "The chemical potential" },
  highestOccupied: {
    ...BRACKET,
    help: "Brackets the highest level that holds electrons. Above zero temperature it is the last level below μ, if counts have found a gap there that keeps 3 kT from μ",
  },
  lowestEmpty: { ...BRACKET, help: "Brackets the lowest level with room for electrons, likewise" },
  gap: { ...BRACKET, help: "Brackets the distance between the two: 0 if a level is partly filled" },
  kT: SHARED.kT,
  spin: SHARED.spin,
  energy: { kind: "number", help: "The band energy Tr PH" },
  freeEnergy: { ...SHARED.freeEnergy, orNull: true },
  entropy: { ...SHARED.entropy, orNull: true },
  method: {
    kind: ["poles", "matsubara", "dense", "purify"],
    help: "The one that ran. dense also stands in for poles where an overlap is nearly singular",
  },
  poles: { kind: "whole", orNull: true, help: "Selected inversions, the search for μ included" },
  counts: { kind: "whole", orNull: true, help: "Eigenvalue counts, each an upward pass" },
  errorBound: {
    kind: "number",
    orNull: true,
    help: "Bounds each site's distance from the exact density at `mu`, rounding and tiles included",
  },
  compression: COMPRESSION_FIELD,
  residual: { ...SHARED.residual, orNull: true },
  densityMatrix: { kind: "matrix", asked: true, help: "P = g Σ f(ε − μ) c c†" },
  energyDensityMatrix: { kind: "matrix", asked: true, help: "W = g Σ ε f(ε − μ) c c†" },
  densityMatrices: {
    ...BY_CELL,
    help: "On a k mesh, in place of P: the matrix P(R) for each cell R",
  },
  energyDensityMatrices: { ...BY_CELL, help: "On a k mesh, W(R) likewise" },
  ...LEAD_FIELDS,
  kPoints: SHARED.kPoints,
  ...RUN_FIELDS,
} as const;

/** Energies are totals in the Hamiltonian's unit. What the method does not give is null. */
export interface DensityResult extends ResultIn<typeof DENSITY_RESULT> {}

/** A `DensityResult` that is known to hold the fields that were asked for. */
export type DensityResultFor<Given> = DensityResult &
  Asked<
    Given,
    DensityResult,
    ("kMesh" extends keyof Given ? never : Matrices) | "byAtom" | "forces" | "spinDensity"
  >;

export type MeshMatrices = "densityMatrices" | "energyDensityMatrices";

import type { ResultIn } from "../../linalg/result-table.js";

/** What every result says of the run that made it. */
export const RUN_FIELDS = {
  sites: { kind: "whole", help: "Rows of H" },
  unit: { kind: ["hartree", "ev", "rydberg"], orNull: true, help: "H's unit, if it is known" },
  backend: { kind: ["native", "wasm"], orNull: true, help: "The kernels, if any ran" },
  threads: { kind: "whole", help: "The threads that were used" },
  seconds: { kind: "number", help: "The wall time" },
} as const;

export type RunSummary = ResultIn<typeof RUN_FIELDS>;

/** Fields that several results have. */
export const SHARED = {
  kPoints: {
    kind: "whole",
    asked: true,
    help: "The points of the k mesh. Results are then for one cell",
  },
  kT: { kind: "number", help: "The temperature as an energy" },
  spin: { kind: [1, 2], help: "The spin degeneracy" },
  electrons: { kind: "number", help: "The sum of `density`" },
  freeEnergy: { kind: "number", help: "The Helmholtz free energy, energy − kT·entropy" },
  entropy: { kind: "number", help: "In units of Boltzmann's constant" },
  energies: { kind: "numbers", help: "The energies that were asked for" },
  broadening: { kind: "number", help: "The Lorentzian's half width" },
  residual: { kind: "number", help: "The largest |Σ_j M_ij G_ji − 1|, a measure of the rounding" },
} as const;

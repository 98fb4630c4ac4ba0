import { DFTB_OPTIONS } from "../../../electronic/dftb/options.js";
import type { Definition } from "../../definition.js";
import { atMostOne, toggle } from "../../flags.js";
import { mapFlags } from "../../plot-flags.js";

export const dftbCommand: Definition = {
  name: "dftb",
  summary: "The energy, charges and forces of atoms, by density-functional tight binding",
  synopsis: "--parameters DIR",
  examples: [
    "water.xyz --parameters mio-1-1 --out result.xyz",
    "POSCAR --parameters pbc-0-3 --k-mesh 8x8x8 --out-model silicon.json",
    "anion.xyz --parameters 3ob-3-1 --third-order --charge=-1 --json",
  ],
  options: DFTB_OPTIONS,
  outputs: {
    out: "Write the atoms with their charges and forces, as ASE reads them (.xyz)",
    "out-model": "Write the converged H and S as a model for the other commands (.json)",
    "out-hamiltonian": "Write the converged H of one cell, at Γ (.mtx)",
    "out-overlap": "Write S likewise (.mtx)",
    plot: "Draw the charges (.png, .svg)",
  },
  takesAtoms: true,
  flags: {
    Model: { "no-scc": toggle("Leave the charges' potential out, and take one step") },
    Pictures: mapFlags,
  },
  check: (flags) => void atMostOne(flags, ["temperature", "kt"]),
  load: async () => (await import("./report.js")).dftbReport,
};

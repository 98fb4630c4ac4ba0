import { DENSITY_OPTIONS } from "../../../electronic/density/options.js";
import type { Definition } from "../../definition.js";
import { atMostOne } from "../../flags.js";
import { checkLeadFlags, leadFlag } from "../../lead-flags.js";
import { checkPairFlags, pairFlags } from "../../pair-flags.js";
import { mapFlags } from "../../plot-flags.js";
import { checkStateFlags } from "../../state.js";

export const densityCommand: Definition = {
  name: "density",
  summary: "The electron density, the chemical potential and the energy",
  synopsis: "FILLING (--temperature T | --kt E)",
  examples: [
    "--model anderson --size 64x64 --electrons 128 --temperature 300K",
    "--model graphene --size 24x24 --disorder 1 --mu 0.5 --kt 0.05 --plot rho.png",
    "silicon_hr.dat --k-mesh 12x12x12 --electrons-per-cell 8 --temperature 300K",
    "--model graphene --size 16x16 --electrons-per-site 1 --temperature 0",
    "H.mtx --overlap S.mtx --mu -0.2 --kt 0.001 --out rho.npy --json",
  ],
  options: DENSITY_OPTIONS,
  outputs: {
    out: "Write the density of each site (.npy, .csv)",
    "density-matrix": "Write P on H's pattern (.mtx), or on a k mesh P(R) (.csv)",
    "energy-density-matrix": "Write the energy-density matrix likewise (.mtx, .csv)",
    "spin-density": "Write ⟨σ⟩ of each orbital of a system of spinors (.npy, .csv)",
    currents: "Write each bond's particle current, in H's unit over ħ (.csv)",
    plot: "Draw the density (.png, .svg)",
    arrows: "Draw the bond currents (.png, .svg)",
  },
  flags: { Leads: leadFlag, Pictures: mapFlags, ...pairFlags },
  inputs: ["pairs"],
  check: (flags) => {
    checkStateFlags(flags);
    checkLeadFlags(flags, [
      "density-matrix",
      "energy-density-matrix",
      "spin-density",
      "currents",
      "arrows",
      "pairs",
    ]);
    checkPairFlags(flags, ["density-matrix", "energy-density-matrix"]);
    atMostOne(flags, ["mu", "mu-guess"]);
  },
  load: async () => (await import("./report.js")).densityReport,
};

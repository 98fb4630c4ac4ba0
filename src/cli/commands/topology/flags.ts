import { TOPOLOGY_OPTIONS } from "../../../electronic/topology/options.js";
import { InputError } from "../../../support/errors.js";
import type { Definition } from "../../definition.js";
import { colourFlag, curveFlags } from "../../plot-flags.js";

export const topologyCommand: Definition = {
  name: "topology",
  summary: "The Berry curvature, Chern numbers, Wilson loops and Z₂ of a crystal's lowest bands",
  synopsis: "--bands N [--z2]",
  examples: [
    "--model anderson --size 3x3 --flux 1/3 --bands 1 --plot curvature.png",
    "Bi2Se3_hr.dat --bands 18 --z2 --plot-loops loops.png",
  ],
  options: TOPOLOGY_OPTIONS,
  outputs: {
    out: "Write the Berry curvature on the mesh (.npy, .csv)",
    plot: "Draw the Berry curvature (.png, .svg)",
    "plot-loops": "Draw the phases of the Wilson loops (.png, .svg)",
  },
  takesUnitCell: true,
  flags: { Pictures: { ...curveFlags, ...colourFlag("diverging") } },
  check: (flags) => {
    const given = ["plot-range", "colour-map"].find((flag) => flags[flag] !== undefined);
    if (given && flags.plot === undefined) {
      throw new InputError(`--${given} applies only to the map of the curvature (--plot)`);
    }
  },
  load: async () => (await import("./report.js")).topologyReport,
};

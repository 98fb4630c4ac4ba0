import { MARKER_OPTIONS } from "../../../electronic/marker/options.js";
import type { Definition } from "../../definition.js";
import { mapFlags } from "../../plot-flags.js";
import { checkStateFlags } from "../../state.js";

export const markerCommand: Definition = {
  name: "marker",
  summary: "The Chern number of a disordered sample, and its map",
  synopsis: "--mu E (--temperature T | --kt E)",
  examples: [
    "haldane.json --size 48x48 --disorder 1 --mu 0 --kt 0 --plot marker.png",
    "--model anderson --size 16x16 --flux 1/4 --mu 1 --kt 0 --out marker.npy",
  ],
  options: MARKER_OPTIONS,
  outputs: {
    out: "Write the marker of each site (.npy, .csv)",
    plot: "Draw the marker's sum over each cell (.png, .svg)",
  },
  flags: { Pictures: mapFlags },
  check: checkStateFlags,
  load: async () => (await import("./report.js")).markerReport,
};

import { STATES_OPTIONS } from "../../../electronic/spectrum/states/options.js";
import { InputError } from "../../../support/errors.js";
import type { Definition } from "../../definition.js";
import { optional } from "../../flags.js";
import { mapFlags } from "../../plot-flags.js";
import { wholeFrom } from "../../values.js";

const state = optional(wholeFrom(0), "Draw this state alone, counting from 0 at the lowest");

export const statesCommand: Definition = {
  name: "states",
  summary: "The levels nearest an energy, and their vectors",
  synopsis: "--near E --count K",
  examples: [
    "--model graphene --size 20x20 --boundary open --near 0 --count 12 --plot edge.png",
    "H.mtx --overlap S.mtx --near -0.2 --count 20 --out psi.npy",
  ],
  options: STATES_OPTIONS,
  outputs: {
    out: "Write the vectors; a row for each state (.npy, .csv)",
    plot: "Draw |ψ|², summed over the states (.png, .svg)",
  },
  flags: { Pictures: { state, ...mapFlags } },
  check: ({ state, count }) => {
    if (Number(state) >= Number(count)) {
      throw new InputError(`--state counts from 0 to ${Number(count) - 1}, got ${state}`);
    }
  },
  load: async () => (await import("./report.js")).statesReport,
};

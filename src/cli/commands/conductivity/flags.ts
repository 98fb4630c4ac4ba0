import { CONDUCTIVITY_OPTIONS } from "../../../electronic/response/conductivity/options.js";
import type { Definition } from "../../definition.js";
import { checkRangeFlags } from "../../flags.js";

export const conductivityCommand: Definition = {
  name: "conductivity",
  summary: "The static conductivity with its Hall and spin Hall parts, and the optical one",
  synopsis: "(--mu E… | --from E --to E --points N) (--temperature T | --kt E) --broadening η",
  examples: [
    "--model anderson --size 16x16 --flux 1/16 --from 0 --to 1 --points 101 --kt 0 --broadening 0.01 --plot hall.png",
    "--model graphene --k-mesh 200x200 --mu 0 --temperature 300K --broadening 0.05 --frequency 1",
  ],
  options: CONDUCTIVITY_OPTIONS,
  outputs: {
    out: "Write the tensor at each μ, or at each frequency (.npy, .csv)",
    plot: "Draw its components against μ, or against the frequency (.png, .svg)",
  },
  check: (flags) => checkRangeFlags(flags, "mu"),
  load: async () => (await import("./report.js")).conductivityReport,
};

import { LDOS_OPTIONS } from "../../../electronic/spectrum/ldos/options.js";
import type { Definition } from "../../definition.js";
import { atMostOne, checkRangeFlags } from "../../flags.js";
import { mapFlags } from "../../plot-flags.js";

export const ldosCommand: Definition = {
  name: "ldos",
  summary: "The local and the total density of states",
  synopsis: "(--from E --to E --points N | --energy E…) --broadening η",
  examples: [
    "--model graphene --size 24x24 --from -9 --to 9 --points 61 --broadening 0.3 --plot dos.png",
    "--model graphene --size 100x100 --from -9 --to 9 --points 181 --broadening 0.1 --line-shape gaussian --vectors 8 --plot dos.png",
    "H.mtx --from -1 --to 1 --points 201 --broadening 0.01 --out ldos.npy",
  ],
  options: LDOS_OPTIONS,
  outputs: {
    out: "Write each site's density of states; a row for each energy (.npy, .csv)",
    plot: "Draw the total, or the chosen sites or sums (.png, .svg)",
    map: "Draw each site's density of states, averaged over the energies (.png, .svg)",
  },
  flags: { Pictures: mapFlags },
  check: (flags) => {
    atMostOne(flags, ["site", "sum-by"]);
    checkRangeFlags(flags, "energy");
  },
  load: async () => (await import("./report.js")).ldosReport,
};

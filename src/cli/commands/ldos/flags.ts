import { LDOS_OPTIONS } from "../../../electronic/spectrum/ldos/options.js";
import { InputError } from "../../../support/errors.js";
import type { Definition } from "../../definition.js";
import { atMostOne, optional } from "../../flags.js";
import { mapFlags } from "../../plot-flags.js";
import { path } from "../../values.js";

const output = {
  out: optional(path, "Write each site's density of states; a row for each energy (.npy, .csv)"),
  plot: optional(path, "Draw the total, or the chosen sites or sums (.png, .svg)"),
  map: optional(
    path,
    "Draw each site's density of states, averaged over the energies (.png, .svg)",
  ),
};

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
  flags: { Output: output, Pictures: mapFlags },
  check: (flags) => {
    const grid = ["from", "to", "points"];
    for (const flag of grid) atMostOne(flags, ["energy", flag]);
    atMostOne(flags, ["site", "sum-by"]);
    const missing = grid.filter((flag) => flags[flag] === undefined).map((flag) => `--${flag}`);
    if (flags.energy === undefined && missing.length > 0) {
      throw new InputError(
        `missing ${missing.join(", ")}${missing.length === grid.length ? ", or --energy" : ""}`,
      );
    }
  },
  load: async () => (await import("./report.js")).ldosReport,
};

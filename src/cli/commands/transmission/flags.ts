import { TRANSMISSION_OPTIONS } from "../../../electronic/transport/options.js";
import { InputError } from "../../../support/errors.js";
import type { Definition } from "../../definition.js";
import { atMostOne, repeatable } from "../../flags.js";
import { checkLeadForms, leadFlag } from "../../lead-flags.js";
import { text } from "../../values.js";

const leads = {
  ...leadFlag,
  "conservation-law": repeatable(
    text("a .mtx file, or none"),
    "For transmissions by block, once for each lead: a matrix that it conserves (.mtx), or none",
  ),
};

export const transmissionCommand: Definition = {
  name: "transmission",
  summary: "The transmission and the conductance between semi-infinite leads",
  synopsis: "--lead LEAD... (--energy E... | --from E --to E --points N)",
  examples: [
    "--model graphene --size 20x12 --boundary open --lead=-x --lead=+x --from -2 --to 2 --points 80 --plot T.png",
    "H.mtx --lead h.mtx,v.mtx,left.mtx --lead h.mtx,v.mtx,right.mtx --energy 0.1 --ldos ldos.npy",
  ],
  options: TRANSMISSION_OPTIONS,
  outputs: {
    out: "Write the transmissions (.npy, .csv)",
    ldos: "Write each site's density of states; a row for each energy (.npy, .csv)",
    injected: "Write the part of it that each lead injects (.npy, .csv)",
    currents: "Write the bond currents of the waves from lead 0, at one energy (.csv)",
    plot: "Draw the transmissions from lead 0 (.png, .svg)",
  },
  flags: { Leads: leads },
  inputs: ["conservation-law"],
  check: (flags) => {
    if (!flags.lead)
      throw new InputError("give --lead once for each lead, as in --lead=-x --lead=+x");
    for (const range of ["from", "to", "points"]) atMostOne(flags, ["energy", range]);
    const count = (flags.energy as unknown[] | undefined)?.length ?? Number(flags.points);
    if (flags.currents && count > 1)
      throw new InputError(`--currents takes one energy, got ${count}`);
    checkLeadForms(flags);
  },
  load: async () => (await import("./report.js")).transmissionReport,
};

import { SCF_OPTIONS } from "../../../electronic/scf/options.js";
import { InputError } from "../../../support/errors.js";
import type { Definition } from "../../definition.js";
import { atMostOne, optional, refuseAny } from "../../flags.js";
import { checkLeadFlags, leadFlag, leadInputs } from "../../lead-flags.js";
import { mapFlags } from "../../plot-flags.js";
import { checkStateFlags } from "../../state.js";
import { path, text } from "../../values.js";

const bySite = text("a file, an expression, or a number for each orbital as in 3,0");

const interactions = {
  "hubbard-by-site": optional(bySite, "U by site or orbital: a file, an expression, or as in 3,0"),
  moments: optional(
    text("staggered, random or a file"),
    "The starting n↑ − n↓: staggered, random, or as for --hubbard-by-site [a stable solution is found]",
  ),
  neutral: optional(
    bySite,
    "Hartree: the electrons on a site with no charge, a number or a file [the model's]",
  ),
};

const output = {
  out: optional(path, "Write the density of each site, by spin with a Hubbard U (.npy, .csv)"),
  "out-potential": optional(path, "Write the mean field in the same form (.npy, .csv)"),
  plot: optional(path, "Draw the density (.png, .svg)"),
  "plot-moments": optional(path, "Draw n↑ − n↓ (.png, .svg)"),
};

export const scfCommand: Definition = {
  name: "scf",
  summary: "The self-consistent density, with Hubbard, Hartree and LDA terms",
  synopsis: "FILLING (--temperature T | --kt E) [--hubbard U] [--hartree] [--xc lda]",
  examples: [
    "--model graphene --size 12x12 --boundary periodic,open --electrons-per-site 1 --kt 0.025 --hubbard 3 --moments staggered --plot-moments m.png",
    "--model graphene --size 12x12 --boundary open --electrons 292 --kt 0.025 --hartree --onsite-coulomb 9.3 --permittivity 4",
  ],
  options: SCF_OPTIONS,
  flags: { Leads: leadFlag, Interactions: interactions, Output: output, Pictures: mapFlags },
  inputs: Object.keys(interactions),
  moreInputs: leadInputs,
  check: (flags) => {
    checkStateFlags(flags);
    checkLeadFlags(flags);
    if (!atMostOne(flags, ["hubbard", "hubbard-by-site"])) {
      if (!flags.xc) refuseAny(flags, ["moments"], "applies only with --hubbard or --xc");
      if (!flags.hartree && !flags.xc) {
        throw new InputError("give an interaction: --hubbard, --hartree or --xc");
      }
    }
    if (!flags.hartree) {
      refuseAny(
        flags,
        ["permittivity", "onsite-coulomb", "neutral"],
        "applies only with --hartree",
      );
    }
    atMostOne(flags, ["mu", "magnetization"]);
  },
  load: async () => (await import("./report.js")).scfReport,
};

import { SCF_OPTIONS } from "../../../electronic/scf/options.js";
import { InputError } from "../../../support/errors.js";
import type { Definition } from "../../definition.js";
import { atMostOne, onlyWith, optional, refuseAny } from "../../flags.js";
import { checkLeadFlags, leadFlag } from "../../lead-flags.js";
import { mapFlags } from "../../plot-flags.js";
import { checkStateFlags } from "../../state.js";
import { text } from "../../values.js";

const bySite = text("a file, an expression, or a number for each orbital as in 3,0");

const interactions = {
  "hubbard-by-site": optional(bySite, "U by site or orbital: a file, an expression, or as in 3,0"),
  moments: optional(
    text("staggered, random or a file"),
    "The starting n↑ − n↓: staggered, random, or as for --hubbard-by-site [a stable solution is found]. With --non-collinear, three columns",
  ),
  "pairing-by-site": optional(bySite, "The V of --pairing by site or orbital, likewise"),
  gap: optional(
    text("an energy or a file"),
    "The starting Δ, or a file of them [a small seeded one]",
  ),
  neutral: optional(
    bySite,
    "Hartree: the electrons on a site with no charge, a number or a file [the model's]",
  ),
};

export const scfCommand: Definition = {
  name: "scf",
  summary: "The self-consistent density, with Hubbard, Hartree, LDA and pairing terms",
  synopsis: "FILLING (--temperature T | --kt E) [--hubbard U] [--hartree] [--xc lda]",
  examples: [
    "--model graphene --size 12x12 --boundary periodic,open --electrons-per-site 1 --kt 0.025 --hubbard 3 --moments staggered --plot-moments m.png",
    "--model graphene --size 12x12 --boundary open --electrons 292 --kt 0.025 --hartree --onsite-coulomb 9.3 --permittivity 4",
  ],
  options: SCF_OPTIONS,
  outputs: {
    out: "Write the density of each site, by spin with a Hubbard U (.npy, .csv)",
    "out-potential": "Write the mean field in the same form (.npy, .csv)",
    "out-moments": "Write the moments; with --non-collinear, as vectors (.npy, .csv)",
    "out-gap": "Write the complex Δ of each site, or else of each bond (.npy, .csv)",
    "out-bond-gap": "Write each bond's sites, with its Δ (.csv)",
    "out-hamiltonian": "Write H in its mean field, for other commands (.mtx)",
    "out-overlap": "Write the overlap that goes with it (.mtx)",
    "density-matrix": "Write P (.mtx; on a k mesh, .csv)",
    "energy-density-matrix": "Write W likewise",
    plot: "Draw the density (.png, .svg)",
    "plot-moments": "Draw n↑ − n↓, or the moments as arrows (.png, .svg)",
    "plot-gap": "Draw the gap's size and phase (.png, .svg)",
  },
  flags: { Leads: leadFlag, Interactions: interactions, Pictures: mapFlags },
  inputs: Object.keys(interactions),
  check: (flags) => {
    checkStateFlags(flags);
    checkLeadFlags(flags);
    const onBonds = flags["bond-pairing"] !== undefined;
    const isPaired = atMostOne(flags, ["pairing", "pairing-by-site"]) || onBonds;
    const repels = flags["bond-repulsion"] !== undefined;
    if (!isPaired) onlyWith(flags, ["gap", "out-gap", "plot-gap"], "--pairing or --bond-pairing");
    if (!onBonds) onlyWith(flags, ["out-bond-gap"], "--bond-pairing");
    if (isPaired || repels || flags["non-collinear"]) {
      const why = "does not go with --pairing, --bond-pairing, --bond-repulsion or --non-collinear";
      refuseAny(flags, ["slurm", "split", "plan-only"], `${why}, whose steps run in one process`);
    }
    if (flags["k-mesh"]) {
      refuseAny(
        flags,
        ["out-hamiltonian", "out-overlap"],
        "writes one matrix, and does not go with --k-mesh",
      );
    }
    if (!atMostOne(flags, ["hubbard", "hubbard-by-site"]) && !repels) {
      if (!flags.xc) onlyWith(flags, ["moments"], "--hubbard or --xc");
      if (!flags.hartree && !flags.xc && !isPaired) {
        throw new InputError(
          "give an interaction: --hubbard, --hartree or --xc; or --pairing, --bond-pairing or --bond-repulsion",
        );
      }
    }
    if (!flags.hartree) onlyWith(flags, ["permittivity", "onsite-coulomb", "neutral"], "--hartree");
    atMostOne(flags, ["mu", "magnetization"]);
  },
  load: async () => (await import("./report.js")).scfReport,
};

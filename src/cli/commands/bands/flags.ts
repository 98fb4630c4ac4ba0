import { BANDS_OPTIONS } from "../../../electronic/bands/options.js";
import { InputError } from "../../../support/errors.js";
import type { Definition } from "../../definition.js";
import { checkKpointFlags, kpointFlags } from "../../kpoint-flags.js";
import { curveFlags } from "../../plot-flags.js";

export const bandsCommand: Definition = {
  name: "bands",
  summary:
    "The band structure of a crystal, a ribbon or a slab, along a path or at listed k-points",
  synopsis: "[--path CORNERS [--points N] | --kpoints FILE]",
  examples: [
    '--model graphene --path "G=0,0 M=1/2,0 K=2/3,1/3 G" --plot bands.png',
    '--model graphene --size 1x12 --boundary periodic,open --path "G=0 X=1/2 G=1" --plot ribbon.png',
    "silicon_hr.dat --plot bands.png --plot-range -6,10",
    'model.json --path "G=0,0 X=1/2,0" --weights orbital --plot bands.png',
    "model.json --kpoints k.txt --out bands.npy",
  ],
  options: BANDS_OPTIONS,
  outputs: {
    out: "Write the energies; a row for each k-point (.npy, .csv)",
    "out-vectors": "Write the vectors, shaped [k-points, bands, orbitals] (.npy)",
    "out-weights": "Write the weights, shaped [k-points, bands, columns] (.npy, .csv)",
    plot: "Draw the bands (.png, .svg)",
  },
  takesUnitCell: true,
  flags: { ...kpointFlags, Pictures: curveFlags },
  inputs: ["kpoints"],
  check: (flags) => {
    checkKpointFlags(flags);
    if (flags["out-weights"] !== undefined && flags.weights === undefined) {
      throw new InputError("--out-weights needs --weights, as in --weights orbital");
    }
  },
  load: async () => (await import("./report.js")).bandsReport,
};

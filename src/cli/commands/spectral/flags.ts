import { SPECTRAL_OPTIONS } from "../../../electronic/spectral/options.js";
import type { Definition } from "../../definition.js";
import { checkKpointFlags, kpointFlags } from "../../kpoint-flags.js";
import { colourFlag, curveFlags } from "../../plot-flags.js";

export const spectralCommand: Definition = {
  name: "spectral",
  summary: "The spectral function A(k, E) of a disordered sample: its unfolded bands",
  synopsis: "(--path CORNERS | --kpoints FILE) --from E --to E --energies N --broadening η",
  examples: [
    '--model graphene --size 30x30 --disorder 3 --path "G=0,0 M=1/2,0 K=2/3,1/3 G" --points 60 --from -9 --to 9 --energies 120 --broadening 0.15 --plot spectral.png',
  ],
  options: SPECTRAL_OPTIONS,
  outputs: {
    out: "Write A(k, E), shaped [k-points, energies] (.npy, .csv)",
    plot: "Draw it (.png, .svg)",
  },
  flags: { ...kpointFlags, Pictures: { ...curveFlags, ...colourFlag("inferno") } },
  inputs: ["kpoints"],
  check: checkKpointFlags,
  load: async () => (await import("./report.js")).spectralReport,
};

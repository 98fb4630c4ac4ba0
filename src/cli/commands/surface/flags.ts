import { SURFACE_OPTIONS } from "../../../electronic/transport/surface/options.js";
import type { Definition } from "../../definition.js";
import { checkKpointFlags, kpointFlags } from "../../kpoint-flags.js";
import { colourFlag, curveFlags } from "../../plot-flags.js";

export const surfaceCommand: Definition = {
  name: "surface",
  summary: "The spectral function at the faces of a semi-infinite crystal, and in its bulk",
  synopsis:
    "--axis N (--path CORNERS | --kpoints FILE) --from E --to E --energies N --broadening η",
  examples: [
    '--model graphene --axis 2 --path "G=0 X=1/2 G=1" --points 81 --from -4 --to 4 --energies 81 --broadening 0.05 --plot edge.png',
  ],
  options: SURFACE_OPTIONS,
  outputs: {
    out: "Write the spectra of both faces and of the bulk (.npy, .csv)",
    plot: "Draw them (.png, .svg)",
  },
  takesUnitCell: true,
  flags: { ...kpointFlags, Pictures: { ...curveFlags, ...colourFlag("inferno") } },
  inputs: ["kpoints"],
  check: checkKpointFlags,
  load: async () => (await import("./report.js")).surfaceReport,
};

import { KPOINT_OPTIONS } from "../../bands/options.js";
import type { OptionTable, CommonOptions, OptionsIn } from "../../run/option-table.js";

const group = "Energies";

export const SURFACE_OPTIONS = {
  axis: {
    kind: [1, 2, 3],
    required: true,
    group: "Surface",
    help: "The lattice vector that leads away from the surface: 1, 2 or 3",
  },
  ...KPOINT_OPTIONS,
  from: { kind: "energy", required: true, group, help: "The first energy" },
  to: { kind: "energy", required: true, group, help: "The last energy" },
  energies: { kind: "count", required: true, group, help: "The number of energies" },
  broadening: {
    kind: "energy",
    required: true,
    group,
    help: "η, the half width of the Lorentzian that each level becomes",
  },
} as const satisfies OptionTable;

/** A k-point's coordinate along `axis` is 0. */
export interface SurfaceOptions extends OptionsIn<typeof SURFACE_OPTIONS>, CommonOptions {}

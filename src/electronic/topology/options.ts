import type { CommonOptions, OptionsIn, OptionTable } from "../run/option-table.js";

const group = "Invariants";

export const TOPOLOGY_OPTIONS = {
  bands: {
    kind: "count",
    required: true,
    group,
    help: "The number of occupied bands, from the lowest",
  },
  z2: { kind: "switch", group, help: "Give Z₂ too, which needs both spins and time reversal" },
  kMesh: {
    kind: "size",
    group,
    help: "The mesh of the curvature, as in 96x96. The invariants refine their own [48x48 for a small sheet]",
  },
  axis: {
    kind: [1, 2, 3],
    group,
    help: "Of a solid: the curvature and the loops are in the plane k = 0 across this axis [3]",
  },
} as const satisfies OptionTable;

/** The options of `topology`. */
export interface TopologyOptions extends OptionsIn<typeof TOPOLOGY_OPTIONS>, CommonOptions {}

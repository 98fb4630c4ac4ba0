import type { ResultIn } from "../../linalg/result-table.js";
import { CELL_FIELD } from "../bands/result.js";
import { RUN_FIELDS } from "../run/result.js";

export const TOPOLOGY_RESULT = {
  cell: CELL_FIELD,
  bands: { kind: "whole", help: "The number of occupied bands" },
  chern: {
    kind: "wholes",
    help: "The Chern number of a sheet. A solid has three: those of the planes across each axis",
  },
  z2: {
    kind: { list: "whole" },
    asked: true,
    help: "ν of a sheet, or ν₀, ν₁, ν₂ and ν₃ of a solid",
  },
  gap: { kind: "number", help: "The least direct gap above the bands" },
  gapAt: { kind: { list: "number" }, help: "The k-point where it is" },
  indirectGap: {
    kind: "number",
    help: "The next band's lowest level less the last one's highest, on the mesh. Below zero in a metal",
  },
  plane: { kind: { list: "whole" }, help: "The two axes of the curvature and the loops, from 1" },
  curvature: {
    kind: "array",
    asked: true,
    help: "The mean Ω over each plaquette of the plane's mesh, in length². Absent if the orbitals' places are unknown",
  },
  loopsAt: { kind: "numbers", help: "Each Wilson loop's k along the plane's second axis" },
  centres: {
    kind: "rows",
    help: "Each loop's phases as Wannier centres along the plane's first axis, from 0 to 1, shaped [loops, bands]",
  },
  ...RUN_FIELDS,
} as const;

/** What `topology` returns. Its `sites` are the orbitals of one cell. */
export interface TopologyResult extends ResultIn<typeof TOPOLOGY_RESULT> {}

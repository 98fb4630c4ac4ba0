import type { ResultIn } from "../../../linalg/result-table.js";
import { CELL_FIELD, PATH_FIELDS } from "../../bands/result.js";
import { RUN_FIELDS, SHARED } from "../../run/result.js";

export const SURFACE_RESULT = {
  cell: CELL_FIELD,
  layers: {
    kind: { list: "whole" },
    isLater: true,
    help: "How many of the crystal's cells differ from the bulk, below each of the two faces",
  },
  ...PATH_FIELDS,
  energies: SHARED.energies,
  spectrum: {
    kind: "array",
    help: "States per unit of energy in one cell, shaped [3, k-points, energies]: at the face of the crystal that extends along +axis, at the opposite face, and in the bulk",
  },
  axis: { kind: [1, 2, 3], help: "The lattice vector that leads away from the surface" },
  broadening: SHARED.broadening,
  residual: SHARED.residual,
  ...RUN_FIELDS,
} as const;

/** What `surfaceSpectrum` returns. Its `cell` is that of the bulk. */
export interface SurfaceResult extends ResultIn<typeof SURFACE_RESULT> {}

import type { ResultIn } from "../../linalg/result-table.js";
import { RUN_FIELDS, SHARED } from "../run/result.js";

export const MARKER_RESULT = {
  chern: {
    kind: "number",
    help: "The marker's sum over a cell, averaged over the inner cells, with no spin factor",
  },
  marker: { kind: "array", help: "∂n/∂φ of each site at fixed μ, shaped like the lattice" },
  innerCells: { kind: "whole", help: "The cells of that mean: all, if the sample has no edge" },
  flux: { kind: "number", help: "The quanta through each cell that were added and taken away" },
  mu: { kind: "number", help: "The chemical potential" },
  kT: SHARED.kT,
  method: { kind: ["poles", "dense", "purify"], help: "The one that gave the densities" },
  errorBound: {
    kind: "number",
    orNull: true,
    help: "Bounds each site's distance from the exact difference quotient over ±`flux`",
  },
  ...RUN_FIELDS,
} as const;

/** What `marker` returns. */
export interface MarkerResult extends ResultIn<typeof MARKER_RESULT> {}

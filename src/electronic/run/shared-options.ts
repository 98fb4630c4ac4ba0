import type { Pairs } from "../../linalg/sparse/pairs.js";
import { typed } from "../../support/tables.js";

/** The entry for `compression` in the table of each calculation that has it. */
export const COMPRESSION_OPTION = {
  kind: ["auto", "on", "off"],
  default: "auto",
  help: "Low-rank tiles, within --tol: auto, on or off",
} as const;

/** The entry for `pairs`, likewise. */
export const PAIRS_OPTION = {
  kind: "data",
  holds: typed<Pairs>(),
  help: "Pairs of sites, numbered from 0, whose elements are returned with those on the pattern",
} as const;

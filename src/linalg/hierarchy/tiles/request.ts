import type { ResultIn } from "../../result-table.js";

/** What a task asks of tiles. */
export interface TileRequest {
  /** "auto" gives up on tiles that turn out not to compress. */
  readonly mode: "auto" | "on";
  /** For an inversion, the most error allowed in an element of its result. */
  readonly tolerance?: number;
  /** A distance from the shift within which no eigenvalue is expected, if more than |Im z|. */
  readonly clearance?: number;
  /** Set where ranks are expected to be high. Clusters are then twice as large. */
  readonly isWide?: boolean;
}

const SUMMARY = {
  work: { kind: "number", help: "The arithmetic, repeats included, as a share of dense fronts'" },
  storage: { kind: "number", help: "The factor's size, as a share of the dense one's" },
  errorEstimate: { kind: "number", help: "Estimated for every site, with a margin; not proven" },
} as const;

/** What tiles did for a result. */
export type CompressionSummary = ResultIn<typeof SUMMARY>;

export const COMPRESSION_FIELD = {
  kind: { fields: SUMMARY },
  orNull: true,
  help: "What low-rank tiles did, if any was used",
} as const;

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

/** What tiles did for a result. */
export interface CompressionSummary {
  /** The arithmetic done, repeats included, as a share of the dense engine's. */
  readonly work: number;
  /** The factor's size, as a share of the dense one's. */
  readonly storage: number;
  /** The error from compression: estimated for every site, with a margin, and not proven. */
  readonly errorEstimate: number;
}

import type { Table } from "../text/table.js";

/** What a table gives for each site. */
export const QUANTITIES = ["potential", "moment", "filling"] as const;

export type Quantity = (typeof QUANTITIES)[number];

/** A table read as coordinates and a value: one array for each coordinate, in the axes' order. */
export interface List {
  readonly table: Table;
  readonly axes: readonly Float64Array[];
  readonly values: Float64Array;
  /** What the header calls the coordinates. Empty without one. */
  readonly names: readonly string[];
  /** The length that each coordinate counts, in ångström, if the file says. */
  readonly lengths?: readonly number[];
}

/** The value at each site, and how the table was taken to give it. */
export interface Reading {
  readonly values: Float64Array;
  readonly layout: string;
}

import type { NdArray } from "ndarray";
import type { Values } from "../../linalg/complex.js";
import { rowsOf, type ResultIn } from "../../linalg/result-table.js";
import { typed } from "../../support/tables.js";
import { RUN_FIELDS } from "../run/result.js";

const ROWS = { list: { list: "number" } } as const;

const CELL = {
  size: { kind: { list: "whole" }, help: "The crystal's cells that it spans along each axis" },
  periodic: { kind: { list: "switch" }, help: "Whether it repeats along each" },
  vectors: { kind: ROWS, orNull: true, help: "Its lattice vectors, where the crystal's are known" },
} as const;

/** The cell that a result is for. Its k-points are in units of this cell's reciprocal vectors. */
export interface SampleCell extends ResultIn<typeof CELL> {}

export const CELL_FIELD = {
  kind: { fields: CELL },
  isLater: true,
  help: "The cell in whose reciprocal vectors the k-points are",
} as const;

const CORNER = {
  label: { kind: "text", help: "Its name" },
  index: { kind: "whole", help: "Its place among the k-points" },
} as const;

export const PATH_FIELDS = {
  kpoints: { kind: ROWS, help: "Three coordinates each, in units of the reciprocal vectors" },
  distances: {
    kind: { list: "number" },
    help: "Along the path: in inverse lengths if the lattice vectors are known, else as the k-points",
  },
  labels: { kind: { list: { fields: CORNER } }, help: "The corners of a path; a list has none" },
} as const;

/** The k-points of a calculation. */
export interface KPath extends ResultIn<typeof PATH_FIELDS> {}

export const BANDS_RESULT = {
  cell: CELL_FIELD,
  ...PATH_FIELDS,
  energies: { kind: "rows", help: "Shaped [k-points, bands], and ascending at each k-point" },
  vectors: {
    kind: "data",
    holds: typed<Required<Values>>(),
    asked: true,
    help: "The c of each level, with c†Sc = 1, in the order [k-points, bands, orbitals]",
  },
  columns: { kind: { list: "text" }, asked: true, help: "What each weight is of, such as Se_p" },
  weights: {
    kind: "array",
    asked: true,
    help: "Each level's Mulliken weights, which sum to 1, shaped [k-points, bands, columns]",
  },
  spins: {
    kind: "array",
    asked: true,
    help: "With weights by spin: each level's ⟨σ⟩, shaped [k-points, bands, 3]",
  },
  ...RUN_FIELDS,
} as const;

/** What `bands` returns. Its `sites` are the orbitals of one cell. */
export interface BandsResult extends ResultIn<typeof BANDS_RESULT> {}

const nested = (array?: NdArray<Float64Array>): number[][][] | undefined => {
  if (!array) return undefined;
  const [points, bands, width] = array.shape;
  const rows = rowsOf({ ...array, shape: [points * bands, width] });
  return Array.from({ length: points }, (_, k) => rows.slice(k * bands, (k + 1) * bands));
};

/** JSON holds these as lists. */
export const PRINTED_WEIGHTS = {
  table: {
    weights: { ...BANDS_RESULT.weights, kind: { list: ROWS } },
    spins: { ...BANDS_RESULT.spins, kind: { list: ROWS } },
  },
  of: ({ weights, spins }: BandsResult): object => ({
    weights: nested(weights),
    spins: nested(spins),
  }),
} as const;

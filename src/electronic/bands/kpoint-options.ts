import type { OptionTable } from "../run/option-table.js";

/** A named point of a path. */
export interface PathCorner {
  readonly label: string;
  /** One to three coordinates, in units of the reciprocal vectors. Absent ones are 0. */
  readonly k: readonly number[];
  /** The path jumps here from the corner before, with no points between. */
  readonly jump?: boolean;
}

/** Give `path` or `kpoints`. */
export interface KPointOptions {
  /** Corners, or text such as "G=0,0,0 M=1/2,0,0 K=2/3,1/3,0 G". A "|" between two is a jump. */
  readonly path?: string | readonly PathCorner[];
  /** The number of k-points on the whole path, its corners included. */
  readonly points?: number;
  /** In place of `points`, as in Wannier90: steps on the first leg. The others get their share. */
  readonly firstLegSteps?: number;
  /** Each has one to three coordinates, in units of the reciprocal vectors. */
  readonly kpoints?: readonly ArrayLike<number>[];
}

/** The k-points of a calculation. */
export interface KPath {
  /** Three coordinates each, in units of the reciprocal vectors. */
  readonly kpoints: number[][];
  /**
   * How far along the path each lies: in inverse units of length where the lattice vectors are
   * known, and else in units of the reciprocal vectors.
   */
  readonly distances: number[];
  /** The corners, by their place among the k-points. A list of k-points has none. */
  readonly labels: { readonly label: string; readonly index: number }[];
}

/** The cell that a result is for. Its k-points are in units of this cell's reciprocal vectors. */
export interface SampleCell {
  /** The crystal's cells that it spans along each axis. */
  readonly size: number[];
  /** Whether it repeats along each. */
  readonly periodic: boolean[];
  /** Its lattice vectors, where the crystal's are known. */
  readonly vectors: number[][] | null;
}

const group = "K-points";

export const KPOINT_OPTIONS = {
  path: {
    kind: "text",
    group,
    help: 'Corners in units of the reciprocal vectors, as in "G=0,0,0 M=1/2,0,0 K=2/3,1/3,0 G"',
  },
  points: {
    kind: "count",
    default: 200,
    group,
    help: "The number of k-points on the whole path, corners included",
  },
  firstLegSteps: { kind: "count", flag: false, help: "Steps on the first leg, in place of points" },
  kpoints: { kind: "data", help: "A list of k-points, in place of a path" },
} as const satisfies OptionTable<KPointOptions>;

import { typed } from "../../support/tables.js";
import type { OptionTable, CommonOptions, OptionsIn } from "../run/option-table.js";

/** A named point of a path. */
export interface PathCorner {
  readonly label: string;
  /** One to three coordinates, in units of the reciprocal vectors. Absent ones are 0. */
  readonly k: readonly number[];
  /** The path jumps here from the corner before, with no points between. */
  readonly jump?: boolean;
}

const group = "K-points";

export const KPOINT_OPTIONS = {
  path: {
    kind: "text",
    holds: typed<string | readonly PathCorner[]>(),
    group,
    help: 'Corners in units of the reciprocal vectors, as in "G=0,0,0 M=1/2,0,0 K=2/3,1/3,0 G"',
  },
  points: {
    kind: "count",
    default: 200,
    group,
    help: "The number of k-points on the whole path, corners included",
  },
  firstLegSteps: {
    kind: "count",
    flag: false,
    help: "In place of points, as in Wannier90: steps on the first leg",
  },
  kpoints: {
    kind: "data",
    holds: typed<readonly ArrayLike<number>[]>(),
    help: "A list of k-points, in place of a path",
  },
} as const satisfies OptionTable;

/** Give `path` or `kpoints`. */
export interface KPointOptions extends OptionsIn<typeof KPOINT_OPTIONS> {}

export const BANDS_OPTIONS = {
  ...KPOINT_OPTIONS,
  weights: {
    kind: ["orbital", "shell", "species", "atom", "spin"],
    group: "Weights",
    help: "Give each level's weight by orbital, shell, species, atom or spin, and colour the bands by it",
  },
  vectors: { kind: "switch", flag: false, help: "Return each level's vector" },
} as const satisfies OptionTable;

/** The options of `bands`. */
export interface BandsOptions extends OptionsIn<typeof BANDS_OPTIONS>, CommonOptions {}

import type { NdArray } from "ndarray";
import type { Compression } from "../../../linalg/hierarchy/tiles/layout.js";
import type { CompressionSummary } from "../../../linalg/hierarchy/tiles/request.js";
import type { Noting } from "../../../support/option-types.js";
import type { OptionTable } from "../../run/option-table.js";
import type { Energy, RunControls, RunSummary } from "../../run/options.js";
import { COMPRESSION_OPTION } from "../../run/shared-options.js";
import type { BareMatrixOptions } from "../../system/hamiltonian.js";

/** Give `energies`, or `points` energies from `from` to `to`, both included. */
export interface LdosOptions extends BareMatrixOptions, RunControls {
  readonly energies?: readonly Energy[];
  readonly from?: Energy;
  readonly to?: Energy;
  readonly points?: number;
  /** The half width η of the Lorentzian that each level becomes. */
  readonly broadening: Energy;
  /** Multiplies the result; 1 unless told, so that `total` integrates to the number of sites. */
  readonly spin?: 1 | 2;
  /** False leaves `local` out, and with it points × sites numbers of memory. */
  readonly local?: boolean;
  /** The most error allowed in any site's density of states. Without it, there is only rounding. */
  readonly tol?: number;
  /** Whether low-rank tiles may use up `tol`: "auto", where that pays, unless told. */
  readonly compression?: Compression;
  /** `local` then holds these sites alone, in this order. */
  readonly sites?: readonly number[];
  /** `local` then holds sums: over each orbital of the cell, or those of one name, or over each species. */
  readonly sumBy?: "orbital" | "species";
  /** Whether to return `map`. */
  readonly map?: boolean;
}

/** States per unit of energy. */
export interface LdosResult extends RunSummary {
  readonly energies: Float64Array;
  /** Im Tr GS / π at each energy. */
  readonly total: Float64Array;
  /** Each site's share of `total`, shaped [points, …lattice]; or [points, columns]. */
  readonly local?: NdArray<Float64Array>;
  /** With `sites` or `sumBy`: what each column of `local` is, such as "site_7" or "C". */
  readonly columns?: string[];
  /** Each site's mean over the energies, shaped like the lattice, on request. */
  readonly map?: NdArray<Float64Array>;
  readonly broadening: number;
  readonly spin: 1 | 2;
  readonly residual: number;
  /** What low-rank tiles did, with their error in a site's density of states; null if none was used. */
  readonly compression: CompressionSummary | null;
}

/** `LdosOptions`, of which the compiler notes whether `local` is `Given`. */
export type LdosArguments<Given> = LdosOptions & Noting<Given, "local">;

/** An `LdosResult` that is known to hold `local`, unless that may have been declined. */
export type LdosResultFor<Given> = LdosResult &
  (false extends (unknown extends Given ? false : Given["local" & keyof Given])
    ? unknown
    : Required<Pick<LdosResult, "local">>);

const group = "Energies";

export const LDOS_OPTIONS = {
  energies: {
    kind: "energy",
    repeats: true,
    flag: "energy",
    group,
    help: "An energy, in place of a grid; repeat it for more",
  },
  from: { kind: "energy", group, help: "The first energy" },
  to: { kind: "energy", group, help: "The last energy" },
  points: { kind: "count", group, help: "The number of energies" },
  broadening: {
    kind: "energy",
    required: true,
    group,
    help: "η, the half width of the Lorentzian that each level becomes",
  },
  spin: {
    kind: [1, 2],
    default: 1,
    group,
    help: "Multiply the result by this spin degeneracy, 1 or 2",
  },
  sites: {
    kind: "index",
    repeats: true,
    flag: "site",
    group: "Sites",
    help: "Give this site alone, counting from 0; repeat it for more",
  },
  sumBy: {
    kind: ["orbital", "species"],
    group: "Sites",
    help: "Give sums over sites, by orbital or species",
  },
  map: {
    kind: "switch",
    flag: false,
    changesAnswer: false,
    help: "Return each site's mean over the energies",
  },
  tol: {
    kind: "number",
    group: "Method",
    help: "The most error in any site's density of states [exact]",
  },
  compression: { ...COMPRESSION_OPTION, group: "Method" },
  local: {
    kind: "switch",
    default: true,
    flag: false,
    changesAnswer: false,
    help: "Return each site's share",
  },
} as const satisfies OptionTable<LdosOptions>;

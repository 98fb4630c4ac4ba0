import type { NdArray } from "ndarray";
import type { Compression } from "../../linalg/hierarchy/tiles/layout.js";
import type { CompressionSummary } from "../../linalg/hierarchy/tiles/request.js";
import type { Interval } from "../../linalg/rational/partial-fractions.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import type { AtMostOne, Asked, Noting } from "../../support/option-types.js";
import type { OptionTable } from "../run/option-table.js";
import type { Energy, RunControls, RunSummary } from "../run/options.js";
import { COMPRESSION_OPTION } from "../run/shared-options.js";
import type { BareMatrixOptions } from "../system/hamiltonian.js";

/** Fitted poles, the paper's Matsubara poles with a Chebyshev tail, or full diagonalisation. */
export type DensityMethod = "poles" | "matsubara" | "dense";

/** Give one filling, an electron count or `mu`, and one of `temperature` and `kT`. */
export interface DensityOptions extends BareMatrixOptions, RunControls {
  readonly electrons?: number;
  /** Electrons in each cell of the system's lattice. A missing site takes its share along. */
  readonly electronsPerCell?: number;
  /** Electrons for each site that is present, which is each row of H. */
  readonly electronsPerSite?: number;
  /** The chemical potential. */
  readonly mu?: Energy;
  /** Where to start the search for μ, such as the last step's value. */
  readonly muGuess?: Energy;
  /** A width about μ or `muGuess` that is likely to hold no level, such as the last `gap.lower`. */
  readonly gapGuess?: Energy;
  /** In kelvin, or text such as "300 K". Needs a known energy unit, unless it is 0. */
  readonly temperature?: number | string;
  readonly kT?: Energy;
  /** The spin degeneracy. Unless told, 1 for a system of spinors or of one spin channel, else 2. */
  readonly spin?: 1 | 2;
  /** "poles" unless told. */
  readonly method?: DensityMethod;
  /** The most error allowed in any site's density, from 1e-12 to 1e-3; 1e-8 unless told. */
  readonly tol?: number;
  /** Whether low-rank tiles may use up part of `tol`: "auto", where that pays, unless told. */
  readonly compression?: Compression;
  /** For "matsubara": the number of poles before the tail. */
  readonly poles?: number;
  /** For "matsubara": the radius of the tail's window, in cells on a lattice and else in hops. */
  readonly rCut?: number;
  /** For "matsubara": the number of terms in the tail's Chebyshev series. */
  readonly chebyshev?: number;
  /** Whether to return P on the pattern of H and S. */
  readonly densityMatrix?: boolean;
  /** Whether to return the energy-density matrix on that pattern. */
  readonly energyDensityMatrix?: boolean;
}

/** Energies are totals in the Hamiltonian's unit. What the method does not give is null. */
export interface DensityResult extends RunSummary {
  /** diag P, or the Mulliken populations Re diag PS, shaped like the lattice. */
  readonly density: NdArray<Float64Array>;
  /** The sum of `density`. */
  readonly electrons: number;
  readonly mu: number;
  /**
   * Brackets the highest level that holds electrons. Above zero temperature it is the last level
   * below μ, and is null unless counts have found a gap there that keeps 3 kT from μ.
   */
  readonly highestOccupied: Interval | null;
  /** Brackets the lowest level with room for electrons, likewise. */
  readonly lowestEmpty: Interval | null;
  /** Brackets the distance between the two, which is 0 if a level is partly filled. */
  readonly gap: Interval | null;
  readonly kT: number;
  readonly spin: 1 | 2;
  /** The band energy Tr PH. */
  readonly energy: number;
  /** The Helmholtz free energy, energy − kT·entropy. */
  readonly freeEnergy: number | null;
  /** In units of Boltzmann's constant. */
  readonly entropy: number | null;
  /** The one that ran: "dense" stands in for "poles" where an overlap is nearly singular. */
  readonly method: DensityMethod;
  /** Selected inversions done, the search for μ included. */
  readonly poles: number | null;
  /** Eigenvalue counts done, each an upward pass at a real shift. */
  readonly counts: number | null;
  /** Bounds each site's distance from the exact density at `mu`, rounding included. */
  readonly errorBound: number | null;
  /** What low-rank tiles did; null if none was used. Their `errorEstimate` is part of `errorBound`. */
  readonly compression: CompressionSummary | null;
  /** The largest |Σ_j M_ij G_ji − 1| of any inversion: a measure of the rounding. */
  readonly residual: number | null;
  /** P = g Σ f(ε − μ) c c†, on request. */
  readonly densityMatrix?: SparseMatrix;
  /** W = g Σ ε f(ε − μ) c c†, on request. */
  readonly energyDensityMatrix?: SparseMatrix;
}

type Filling = "electrons" | "electronsPerCell" | "electronsPerSite" | "mu";
type Matrices = "densityMatrix" | "energyDensityMatrix";
export type DensityNoted = Filling | Matrices | "muGuess" | "temperature" | "kT";

/** `DensityOptions`, of which the compiler notes those `Given`, and refuses two that exclude each other. */
export type DensityArguments<Given> = DensityOptions &
  Noting<Given, DensityNoted> &
  AtMostOne<Given, Filling> &
  AtMostOne<Given, "mu" | "muGuess"> &
  AtMostOne<Given, "temperature" | "kT">;

/** A `DensityResult` that is known to hold the matrices that were asked for. */
export type DensityResultFor<Given> = DensityResult & Asked<Given, DensityResult, Matrices>;

const [STATE, METHOD] = ["Filling and temperature", "Method"];

/** The filling and the temperature, for every calculation that fills states with electrons. */
export const STATE_OPTIONS = {
  electrons: {
    kind: "number",
    group: STATE,
    help: "The number of electrons [what the file states]",
  },
  electronsPerCell: { kind: "number", group: STATE, help: "The number of electrons in each cell" },
  electronsPerSite: {
    kind: "number",
    group: STATE,
    help: "The number of electrons for each site that is present",
  },
  mu: { kind: "energy", group: STATE, help: "The chemical potential" },
  temperature: {
    kind: "temperature",
    group: STATE,
    help: "As in 300K, which needs H's unit; 0 for the ground state",
  },
  kT: {
    kind: "energy",
    flag: "kt",
    group: STATE,
    help: 'kT in H\'s unit, or with its own, as in "25 meV"',
  },
  spin: {
    kind: [1, 2],
    default: 2,
    group: STATE,
    help: "The spin degeneracy: 1 for spinors or one spin channel, else",
  },
} as const;

export const DENSITY_OPTIONS = {
  ...STATE_OPTIONS,
  method: {
    kind: ["poles", "matsubara", "dense"],
    default: "poles",
    group: METHOD,
    help: "poles, matsubara or dense",
  },
  tol: {
    kind: "number",
    default: 1e-8,
    group: METHOD,
    help: "The most error in any site's density, 1e-12 to 1e-3",
  },
  compression: { ...COMPRESSION_OPTION, group: METHOD },
  muGuess: {
    kind: "energy",
    group: METHOD,
    help: "Where the search for μ starts, such as the last run's value",
  },
  gapGuess: {
    kind: "energy",
    group: METHOD,
    help: "A width about μ or its guess that should hold no level",
  },
  poles: { kind: "count", group: METHOD, help: "Matsubara: the number of poles before the tail" },
  rCut: {
    kind: "index",
    group: METHOD,
    help: "Matsubara: the radius of the tail's window, in cells or hops",
  },
  chebyshev: {
    kind: "count",
    group: METHOD,
    help: "Matsubara: the number of terms in the tail's series",
  },
  densityMatrix: { kind: "switch", flag: false, help: "Return P on the pattern of H and S" },
  energyDensityMatrix: { kind: "switch", flag: false, help: "Return W on that pattern" },
} as const satisfies OptionTable<DensityOptions>;

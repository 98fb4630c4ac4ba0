import type { NdArray } from "ndarray";
import { STATE_OPTIONS, type DensityOptions } from "../density/options.js";
import type { CommonOptions, OptionTable } from "../run/option-table.js";
import type { Energy, RunSummary } from "../run/options.js";
import type { ScfTerm } from "./terms/term.js";

/** A number for each site, or for each orbital of a lattice's cell. */
export type SiteValues = ArrayLike<number> | NdArray<Float64Array>;

/** Give a filling, a temperature, and at least one of `hubbard`, `hartree`, `xc` and `terms`. */
export interface ScfOptions
  extends CommonOptions, Pick<DensityOptions, keyof typeof STATE_OPTIONS> {
  /** U in U n↑ n↓: one energy, or a list by site or by orbital. */
  readonly hubbard?: Energy | SiteValues;
  /** The starting n↑ − n↓. Without it, the run finds a stable solution by itself. */
  readonly moments?: "staggered" | "random" | number | SiteValues;
  /** Of random moments, and of the search for a stable solution; 1 unless told. */
  readonly seed?: number;
  /** Holds N↑ − N↓ at this value, with a μ for each spin. */
  readonly magnetization?: number;
  /** Whether charges repel each other at a distance. */
  readonly hartree?: boolean;
  /** The relative permittivity; 1 unless told. */
  readonly permittivity?: number;
  /** U₀ of Ohno's interaction between sites. A three-dimensional continuum has none. */
  readonly onsiteCoulomb?: Energy;
  /** The electrons on a site that has no charge. As the model has it, unless told. */
  readonly neutral?: number | SiteValues;
  /** Exchange and correlation, in a three-dimensional continuum. */
  readonly xc?: "lda";
  /** Further terms of the energy. */
  readonly terms?: readonly ScfTerm[];
  /** The starting n↑ + n↓, such as the result for a nearby system. */
  readonly start?: SiteValues;
  /** The largest change of any site's density in the last step; 1e-6 unless told. */
  readonly tol?: number;
  /** 500 unless told. */
  readonly maxSteps?: number;
  /** Called after each step. */
  readonly onStep?: (step: ScfStep) => void;
}

/** One evaluation of the density. */
export interface ScfStep {
  /** Counts from 1. */
  readonly step: number;
  /** The largest |Δn↑| + |Δn↓| on any site, between the step's input and its output. */
  readonly change: number;
  readonly mu: number;
  readonly energy: number;
  readonly freeEnergy: number;
  readonly magnetization: number;
  /** Selected inversions. One serves both spins, unless the magnetization is fixed. */
  readonly poles: number;
}

/** Fields are shaped like the lattice. Energies are totals in the Hamiltonian's unit. */
export interface ScfResult extends RunSummary {
  /** If false, all else describes the last step, which is no solution. */
  readonly converged: boolean;
  readonly steps: number;
  /** n↑ + n↓, as Mulliken populations if there is an overlap. */
  readonly density: NdArray<Float64Array>;
  readonly up: NdArray<Float64Array>;
  readonly down: NdArray<Float64Array>;
  /** n↑ − n↓. */
  readonly moments: NdArray<Float64Array>;
  /** What the terms add to H: the mean of `potentialUp` and `potentialDown`. */
  readonly potential: NdArray<Float64Array>;
  readonly potentialUp: NdArray<Float64Array>;
  readonly potentialDown: NdArray<Float64Array>;
  /** Whether some term tells the spins apart, or the magnetization is fixed. */
  readonly spinResolved: boolean;
  readonly electrons: number;
  /** N↑ − N↓. */
  readonly magnetization: number;
  /** With a fixed magnetization, the mean of `muBySpin`. */
  readonly mu: number;
  /** Up, then down. */
  readonly muBySpin: readonly [number, number];
  readonly kT: number;
  /** The sum of `energies`. */
  readonly energy: number;
  /** `band` is Tr PH for the bare H. Each term has its own name. */
  readonly energies: Readonly<Record<string, number>>;
  /** energy − kT·entropy. */
  readonly freeEnergy: number;
  /** In units of Boltzmann's constant. */
  readonly entropy: number;
  readonly history: readonly ScfStep[];
}

const [TERMS, LOOP] = ["Interactions", "Iteration"];

export const SCF_OPTIONS = {
  ...STATE_OPTIONS,
  hubbard: { kind: "energy", group: TERMS, help: "U in U n↑ n↓, on every site" },
  moments: { kind: "data", help: "The starting n↑ − n↓: staggered, random, or one for each site" },
  seed: { kind: "index", flag: false, default: 1, help: "The seed of random moments" },
  magnetization: { kind: "number", group: TERMS, help: "Hold N↑ − N↓ at this value" },
  hartree: { kind: "switch", group: TERMS, help: "Let charges repel each other at a distance" },
  permittivity: {
    kind: "number",
    default: 1,
    group: TERMS,
    help: "Hartree: the relative permittivity",
  },
  onsiteCoulomb: {
    kind: "energy",
    group: TERMS,
    help: "Hartree between sites: U₀, the repulsion on one site",
  },
  neutral: { kind: "data", help: "Hartree: the electrons on a site that has no charge" },
  xc: { kind: ["lda"], group: TERMS, help: "Exchange and correlation in a 3D continuum: lda" },
  terms: { kind: "data", help: "Further terms of the energy" },
  start: { kind: "data", help: "The starting density" },
  tol: {
    kind: "number",
    default: 1e-6,
    group: LOOP,
    help: "The largest change of any site's density in the last step, 1e-10 to 1e-2",
  },
  maxSteps: {
    kind: "count",
    default: 500,
    changesAnswer: false,
    group: LOOP,
    help: "Give up after so many steps",
  },
  onStep: { kind: "data", changesAnswer: false, help: "Called after each step" },
} as const satisfies OptionTable<ScfOptions>;

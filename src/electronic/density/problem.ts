import type { Compression } from "../../linalg/hierarchy/tiles/layout.js";
import type { CompressionSummary } from "../../linalg/hierarchy/tiles/request.js";
import type { Interval } from "../../linalg/rational/partial-fractions.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import type { Channel, Channels } from "../run/channels.js";
import type { Engine } from "../run/engine.js";
import type { Method } from "../run/method.js";
import type { Controls, Journal } from "../run/options.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import type { DensityMethod, DensityOptions } from "./options.js";
import type { DensityResult } from "./result.js";

/** The levels on either side of μ. */
export type Edges = Pick<DensityResult, "highestOccupied" | "lowestEmpty" | "gap">;

/** Either the chemical potential, or an electron count from 0 to spin × sites. */
export type Filling =
  { readonly mu: number } | { readonly electrons: number; readonly guess?: number };

/** Checked input, with energies in the Hamiltonian's unit. The dense method needs no more. */
export interface DensityProblem extends Controls {
  /** `matrix` and `overlap` are exactly Hermitian, except that with `mass` only B⁻¹·matrix is. */
  readonly hamiltonian: Hamiltonian;
  /** The system itself, or blocks on its pattern that share μ. */
  readonly channels: readonly Channel[];
  readonly method: DensityMethod;
  /** 0 for the ground state. */
  readonly kT: number;
  readonly spin: 1 | 2;
  readonly filling: Filling;
  /** A width about μ, or about its guess, that is likely to be free of levels. */
  readonly gapGuess?: number;
  readonly tol: number;
  /** A finer one for a caller that needs the energy: poles err alike on all the levels of a band. */
  readonly tolOfPoles?: number;
  readonly compression: Compression;
  readonly densityMatrix: boolean;
  readonly energyDensityMatrix: boolean;
  /** Where a method that has no tasks to store may keep its state, if that is the whole calculation. */
  readonly journal?: Journal;
  /** Whole numbers where given: `rCut` at least 0, the others at least 1. */
  readonly matsubara: Pick<DensityOptions, "poles" | "rCut" | "chebyshev">;
}

/** What a sparse method receives. An empty or a full filling arrives as a μ beyond the spectrum, unless kT is 0. */
export interface SparseProblem extends DensityProblem, Channels {
  /** Holds every eigenvalue, and is never a single point. */
  readonly spectrum: Interval;
  /** The largest sum of a row's couplings. */
  readonly coupling: number;
}

/** What a method returns: the fields of `DensityResult` that only it can know. */
export interface DensitySolution {
  /** Of each channel in turn. */
  readonly density: Float64Array;
  readonly mu: number;
  readonly edges?: Edges;
  readonly energy: number;
  readonly entropy?: number;
  readonly poles?: number;
  /** Count tasks that the method ran itself. */
  readonly counts?: number;
  readonly errorBound: number | null;
  readonly residual?: number;
  readonly compression?: CompressionSummary | null;
  /** P and W of each channel. */
  readonly p?: readonly SparseMatrix[];
  readonly w?: readonly SparseMatrix[];
}

export type DensityMethodOf = Method<
  DensityProblem,
  DensitySolution & { readonly engine: Engine; readonly method: Exclude<DensityMethod, "auto"> }
>;

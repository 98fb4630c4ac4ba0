import type { NdArray } from "ndarray";
import type { OptionTable } from "../run/option-table.js";
import type { RunControls, RunSummary } from "../run/options.js";
import type { BareMatrixOptions } from "../system/hamiltonian.js";
import {
  KPOINT_OPTIONS,
  type KPath,
  type KPointOptions,
  type SampleCell,
} from "./kpoint-options.js";

/** The options of `bands`. */
export interface BandsOptions extends KPointOptions, BareMatrixOptions, RunControls {}

/** What `bands` returns. Its `sites` are the orbitals of one cell. */
export interface BandsResult extends KPath, RunSummary {
  readonly cell: SampleCell;
  /** Shaped [k-points, bands], and ascending at each k-point. */
  readonly energies: NdArray<Float64Array>;
}

export const BANDS_OPTIONS = KPOINT_OPTIONS satisfies OptionTable<BandsOptions>;

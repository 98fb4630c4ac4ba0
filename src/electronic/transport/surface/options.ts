import type { NdArray } from "ndarray";
import {
  KPOINT_OPTIONS,
  type KPath,
  type KPointOptions,
  type SampleCell,
} from "../../bands/kpoint-options.js";
import type { OptionTable } from "../../run/option-table.js";
import type { Energy, RunControls, RunSummary } from "../../run/options.js";
import type { BareMatrixOptions } from "../../system/hamiltonian.js";

/** A k-point's coordinate along `axis` is 0. */
export interface SurfaceOptions extends KPointOptions, BareMatrixOptions, RunControls {
  /** The lattice vector that leads away from the surface, counted from 1. */
  readonly axis: 1 | 2 | 3;
  readonly from: Energy;
  readonly to: Energy;
  /** The number of energies, with both ends. */
  readonly energies: number;
  /** The half width η of the Lorentzian that each level becomes. */
  readonly broadening: Energy;
}

/** What `surfaceSpectrum` returns. */
export interface SurfaceResult extends KPath, RunSummary {
  /** The cell of the bulk. */
  readonly cell: SampleCell;
  /** How many of the crystal's cells differ from the bulk, below each of the two faces. */
  readonly layers: number[];
  readonly energies: Float64Array;
  /**
   * States per unit of energy in one cell, shaped [3, k-points, energies]: at the face of the crystal
   * that extends along +axis, at the opposite face, and in the bulk.
   */
  readonly spectrum: NdArray<Float64Array>;
  readonly axis: 1 | 2 | 3;
  readonly broadening: number;
  readonly residual: number;
}

const group = "Energies";

export const SURFACE_OPTIONS = {
  axis: {
    kind: [1, 2, 3],
    required: true,
    group: "Surface",
    help: "The lattice vector that leads away from the surface: 1, 2 or 3",
  },
  ...KPOINT_OPTIONS,
  from: { kind: "energy", required: true, group, help: "The first energy" },
  to: { kind: "energy", required: true, group, help: "The last energy" },
  energies: { kind: "count", required: true, group, help: "The number of energies" },
  broadening: {
    kind: "energy",
    required: true,
    group,
    help: "η, the half width of the Lorentzian that each level becomes",
  },
} as const satisfies OptionTable<SurfaceOptions>;

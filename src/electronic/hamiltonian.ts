import type { Geometry } from "../linalg/geometry.js";
import type { SparseMatrix } from "../linalg/sparse/matrix.js";

/** The energy units that a temperature can be converted to. */
export type EnergyUnit = "hartree" | "ev" | "rydberg";

/** A system: its matrices, and whatever else its model or its file knows. */
export interface Hamiltonian {
  readonly matrix: SparseMatrix;
  /** The overlap S of a non-orthogonal basis. */
  readonly overlap?: SparseMatrix;
  /**
   * The compact stencil's B: the Hamiltonian is the symmetric B⁻¹·matrix, in an orthogonal basis,
   * though `matrix` is not symmetric. Then G = (matrix − zB)⁻¹B. Excludes `overlap`.
   */
  readonly mass?: SparseMatrix;
  readonly unit?: EnergyUnit;
  readonly geometry?: Geometry;
  /** The electron count that the source states, used when the caller gives no filling. */
  readonly electrons?: number;
}

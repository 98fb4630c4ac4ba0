import type { Geometry } from "../../linalg/geometry.js";
import type { MatrixLike } from "../../linalg/sparse/convert.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import type { EnergyUnit } from "../../support/units/energy.js";
import type { Crystal } from "./crystal.js";
import type { DepthProfile, Formulas, FORMULAS } from "./formulas.js";
import type { SpinRows } from "./spin.js";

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
  /** Absent where each row holds both spins alike. `spinRowsOf` reads this or the crystal's. */
  readonly spin?: SpinRows;
  /** The unit cell of a model or a crystal file, with no potential, disorder, vacancy or field. */
  readonly crystal?: Crystal;
  /** Set where the sites are bare atoms, for a calculation that makes its own H. */
  readonly structure?: {
    readonly positions: Float64Array;
    readonly species: readonly string[];
    readonly vectors: readonly (readonly number[])[];
    readonly periodic: readonly boolean[];
  };
  /** The species of each site, where no crystal gives it. `siteLabel` reads either. */
  readonly species?: readonly string[];
  /** What a work directory keeps of the crystal, for writing results beside their atoms. */
  readonly outline?: {
    readonly vectors?: Crystal["vectors"];
    /** For each orbital of the cell, or each site where there is no cell. */
    readonly species?: readonly (string | null)[];
    readonly names?: readonly (string | null)[];
  };
  /** What a sample adds to its crystal's hoppings, along three axes, for leads to continue. */
  readonly phases?: {
    /** Flux quanta per cell through the plane of the axes `a` and `b`. */
    readonly faces: readonly { readonly a: number; readonly b: number; readonly flux: number }[];
    /** In turns. */
    readonly twist: readonly number[];
    readonly periodic: readonly boolean[];
    /** Where the field takes each orbital of the cell to be, in units of the lattice vectors. */
    readonly places: readonly (readonly number[])[];
  };
  /** Set on one cell that was given no size, if hoppings reach a site's own images. Only its crystal can be used. */
  readonly unsized?: boolean;
  /** Where a file gives H and S at several k-points, and no H(R). `matrix` and `overlap` are the first's. */
  readonly listedPoints?: readonly ListedPoint[];
  /** Set where H or S came as a dense array, whose zeros belong to the pattern though they are not stored. */
  readonly dense?: boolean;
  /** A model file's choice, which holds for a potential that is added later too. */
  readonly potentialOn?: "diagonal" | "overlap";
  /** Set where a potential went on the diagonal only because no overlap was known. */
  readonly assumesOrthogonal?: boolean;
  /** The V of each site of a sample whose H has gained S_ij (V_i + V_j)/2. */
  readonly overlapPotential?: Float64Array;
  /** The slots that `trim` emptied, and the potential that each would have: NaN if it is not known. */
  readonly trimmed?: {
    readonly slots: Int32Array;
    readonly onSite: Float64Array;
    readonly onOverlap: Float64Array;
  };
  /** @internal */
  readonly [FORMULAS]?: Formulas;
  /** @internal What a work directory of `surface` keeps of the formulas. */
  readonly depthProfile?: DepthProfile;
  /** The electron count that the source states, used when the caller gives no filling. */
  readonly electrons?: number;
  /** Set where that count is only the valence of the atoms, and so no part of the matrices' identity. */
  readonly assumesNeutral?: boolean;
}

/** H and S at one k-point, which counts a whole number of times. */
export interface ListedPoint extends Pick<Hamiltonian, "matrix" | "overlap"> {
  readonly weight: number;
}

/** A Hamiltonian whose matrices are in any accepted form. */
export interface SystemParts extends Omit<Hamiltonian, "matrix" | "overlap" | "mass"> {
  readonly matrix: MatrixLike;
  readonly overlap?: MatrixLike;
  readonly mass?: MatrixLike;
}

/** A model, a loaded file, or a bare Hermitian matrix. */
export type System = Hamiltonian | SystemParts | MatrixLike;

/** What a bare matrix does not say of itself. */
export interface BareMatrixOptions {
  /** The overlap S of a non-orthogonal basis. */
  readonly overlap?: MatrixLike;
  /** The unit of the matrix's entries. */
  readonly unit?: EnergyUnit;
}

import type { NdArray } from "ndarray";
import type { Complex } from "../../linalg/complex.js";
import { WARNS } from "../../support/option-names.js";
import { typed, type Optional } from "../../support/tables.js";
import type { EnergyUnit } from "../../support/units/energy.js";
import type { Disorder } from "./disorder.js";
import type { PotentialPlace } from "./potential-matrix.js";

/** One axis's boundary. A twist θ, in radians, is periodic with ψ(x + L) = e^(iθ) ψ(x). */
export type Boundary = "periodic" | "open" | { readonly twist: number };

/** A value that acts on spin: [[↑↑, ↑↓], [↓↑, ↓↓]]. With one, every orbital of a model is a spinor. */
export type SpinMatrix = readonly (readonly (number | Complex)[])[];

export const ORBITAL_NAMES = {
  /** A label for the reader of the model. */
  name: typed<string>(),
  /** Its atom's element, or any other label by which sites are grouped. */
  species: typed<string>(),
  /** In units of the lattice vectors, one number per axis. The cell's origin unless told. */
  position: typed<readonly number[]>(),
  /** The on-site energy, 0 unless told. */
  energy: typed<number | SpinMatrix>(),
};

/** An orbital of the unit cell. */
export interface Orbital extends Optional<typeof ORBITAL_NAMES> {}

/** ⟨`from` in cell 0|H|`to` in cell `cell`⟩ = `value`. Orbitals count from 0, the default. */
export interface Hopping {
  readonly cell: readonly number[];
  readonly from?: number;
  readonly to?: number;
  readonly value: number | Complex | SpinMatrix;
}

/**
 * An on-site potential. A function gets the site's Cartesian position; where none is known, its
 * cell; with no lattice either, its number as x. An array has one value per site or per cell, and
 * is flat or shaped like the lattice.
 */
export type Potential =
  ((x: number, y: number, z: number, orbital: number) => number) | NdArray | ArrayLike<number>;

export const POTENTIAL_NAMES = {
  ...WARNS,
  potential: typed<Potential>(),
  /**
   * With an overlap: "diagonal" adds V_i to H_ii, and "overlap" adds S_ij (V_i + V_j)/2 to H_ij.
   * Unless told it is "overlap". Disorder is on the diagonal either way.
   */
  potentialOn: typed<PotentialPlace>(),
  /** Each site gains a number uniform on [0, W) or [A, B). A spinor's two rows share theirs. */
  disorder: typed<Disorder>(),
  /** 1 unless told. A seed gives the same disorder on every machine and in every version. */
  seed: typed<number>(),
};

/** What is added to H, in the Hamiltonian's unit. */
export interface PotentialOptions extends Optional<typeof POTENTIAL_NAMES> {}

/** The x, y and z of b in b·σ: each an energy, or whatever a potential may be. Text has commas between. */
export type Zeeman = string | readonly (Potential | number | string)[];

/** The λ of λ L·S for each species and shell: `{ Se: { p: 0.2 } }`, or "Se:p=0.2". */
export type SpinOrbit =
  string | readonly string[] | Readonly<Record<string, Readonly<Record<string, number | string>>>>;

export const SPIN_NAMES = {
  /** Gives each orbital two rows, up then down. The other two options imply it. */
  spinors: typed<boolean>(),
  zeeman: typed<Zeeman>(),
  spinOrbit: typed<SpinOrbit>(),
};

/** What makes spinors of a system, and acts on their spin. */
export interface SpinOptions extends Optional<typeof SPIN_NAMES> {}

export const SAMPLE_NAMES = {
  ...SPIN_NAMES,
  size: typed<readonly number[]>(),
  ...POTENTIAL_NAMES,
  /** For all axes, or for each. Periodic unless told. */
  boundary: typed<Boundary | readonly Boundary[]>(),
  /** Radians, for every periodic axis or for each axis, in place of the boundary's own. */
  twist: typed<number | readonly number[]>(),
  /** A new unit cell, to which `size` and all other options then refer. */
  supercell: typed<CellMatrix>(),
  /** Where the cell begins along the open axis, as a share of its length; or along each axis. */
  termination: typed<number | readonly number[]>(),
  /** The unit of every energy in the model, and so of the results. */
  unit: typed<EnergyUnit>(),
};

/** A piece of a crystal: what every model takes. */
export interface SampleOptions extends Optional<typeof SAMPLE_NAMES> {
  /** Cells along each of one to three axes. */
  readonly size: readonly number[];
}

/** Whether a site stays, from the coordinates that a `Potential` gets. */
export type Shape = (x: number, y: number, z: number) => boolean | number;

export const REGION_NAMES = {
  shape: typed<Shape>(),
  /** Removes sites with fewer than two neighbours until none is left, after all other removals. */
  trim: typed<boolean>(),
  /** A uniform magnetic field in tesla: along z, or as its x, y and z. Lengths are in ångström. */
  field: typed<number | readonly number[]>(),
};

/** What every model with positions takes. */
export interface RegionOptions extends Optional<typeof REGION_NAMES> {}

/** Each row is a new lattice vector, in whole multiples of the old ones. As text: "2,-1;1,1". */
export type CellMatrix = string | readonly (readonly number[])[];

export const LATTICE_NAMES = {
  ...SAMPLE_NAMES,
  ...REGION_NAMES,
  /**
   * Sites to remove, each as its cell followed by its orbital (if there are several); or the
   * fraction of all sites to remove at random, by the seed.
   */
  vacancies: typed<readonly (readonly number[])[] | { readonly fraction: number }>(),
  /**
   * A uniform magnetic field, in flux quanta h/e through the cell's face a₁ × a₂; or through each
   * of a₂ × a₃, a₃ × a₁ and a₁ × a₂.
   */
  flux: typed<number | readonly number[]>(),
};

/** What every tight-binding model takes. */
export interface LatticeOptions extends Optional<typeof LATTICE_NAMES> {
  readonly size: SampleOptions["size"];
}

/** A tight-binding model: a unit cell, its hoppings, and the piece of crystal to build. */
export interface ModelSpec extends LatticeOptions {
  /** One Cartesian vector per axis. Orthogonal unit vectors unless told. */
  readonly latticeVectors?: readonly (readonly number[])[];
  /** The orbitals of a cell, or just their number. One unless told. */
  readonly orbitals?: number | readonly Orbital[];
  /** Hoppings that join the same two sites add, as when they wrap round a small supercell. */
  readonly hoppings: Iterable<Hopping>;
  /** Overlaps between different orbitals, for a non-orthogonal basis. S is 1 on the diagonal. */
  readonly overlaps?: Iterable<Hopping>;
  /** True unless told: each bond is listed once. False: the list holds both R and −R. */
  readonly addConjugates?: boolean;
}

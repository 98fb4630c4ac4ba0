import { isCellMatrix } from "../../electronic/models/cell-matrix.js";
import {
  LATTICE_NAMES,
  REGION_NAMES,
  SPIN_NAMES,
  type Boundary,
  type CellMatrix,
  type LatticeOptions,
  type Shape,
} from "../../electronic/models/spec.js";
import type { StructureOptions } from "../../electronic/models/structure/model.js";
import type { SlaterKosterTables } from "../../electronic/models/structure/slater-koster.js";
import { InputError, type Warn } from "../../support/errors.js";
import { typed, type Optional } from "../../support/tables.js";
import type { EnergyUnit } from "../../support/units/energy.js";
import type { Format } from "./names.js";

export const OPTION_NAMES = {
  ...REGION_NAMES,
  ...SPIN_NAMES,
  flux: LATTICE_NAMES.flux,
  vacancies: LATTICE_NAMES.vacancies,
  /** For a file of atoms, as for `structureModel`. */
  hopping: typed<StructureOptions["hopping"]>(),
  cutoff: typed<number>(),
  /** Overrides the format that the content suggests. */
  format: typed<Format>(),
  /**
   * The file of the overlap S, in any format. By default, the one that H's program wrote beside it;
   * false declines that.
   */
  overlap: typed<string | false>(),
  /** The file of H's imaginary part, where PEXSI has split it off. By default, NAME_imag beside NAME_real. */
  imaginary: typed<string>(),
  /** For a crystal, which is any file but a finished matrix: cells along each axis, or a new cell's matrix. */
  supercell: typed<readonly number[] | CellMatrix>(),
  /** How often that new cell is repeated along each axis. Once unless told. */
  size: typed<readonly number[]>(),
  termination: LATTICE_NAMES.termination,
  twist: LATTICE_NAMES.twist,
  /** The file of the second spin channel. The two become spinors, up then down, with one μ. */
  spinDown: typed<string>(),
  /** True says that one cell will do, as for bands, if no size is given. */
  oneCell: typed<boolean>(),
  /** True reads a file of atoms as bare atoms, as for `dftb`. They take only a supercell. */
  bareAtoms: typed<boolean>(),
  /** A file of atoms, which gives a matrix or a crystal file its positions. */
  positions: typed<string>(),
  /** For a file of atoms: Slater-Koster tables, or their file. */
  slaterKoster: typed<SlaterKosterTables | string>(),
  /** Keeps the sites where a function or an expression of x, y and z is true. */
  shape: typed<Shape | string>(),
  /** For a crystal. */
  boundary: typed<Boundary | readonly Boundary[]>(),
  /** Random on-site energies; for a JSON model, in place of its own. */
  disorder: typed<LatticeOptions["disorder"]>(),
  /** Of disorder and random vacancies; for a JSON model, in place of its own. */
  seed: typed<number>(),
  /** Where a potential will go, if there is an overlap; for a JSON model, in place of its own. */
  potentialOn: typed<"diagonal" | "overlap">(),
  /** False ignores a _wsvec.dat that lies beside a Wannier90 file. */
  wsvec: typed<boolean>(),
  /** True says that a _hr.dat file leaves out its zeros, as H-wave's do, and is not cut short. */
  omittedZeros: typed<boolean>(),
  /**
   * Told of the number of rows, and of entries (0 if unknown), as soon as a header states them. It
   * may throw, to refuse a file before it is read.
   */
  onSize: typed<(size: { place: string; rows: number; entries: number }) => void>(),
  /** The unit that the file's numbers are in. Nothing is converted. */
  unit: typed<EnergyUnit>(),
  /** Told of anything doubtful in a file. By default, `console.warn`. */
  onWarning: typed<Warn>(),
};

/** How to read a system. */
export interface SystemOptions extends Optional<typeof OPTION_NAMES> {}

/** The options that every crystal takes, by the names that a model has for them. */
export function pieceOptions(options: SystemOptions): Partial<LatticeOptions> {
  const { boundary, twist, termination, trim, field, flux, vacancies, seed, onWarning } = options;
  const region = { trim, field, flux, vacancies, seed, onWarning };
  return { ...cellOptions(options), boundary, twist, termination, ...region };
}

/** A model's `supercell` is always a matrix, and its `size` the cells along each axis. */
export function cellOptions({
  supercell,
  size,
}: Pick<SystemOptions, "supercell" | "size">): Partial<Pick<LatticeOptions, "supercell" | "size">> {
  if (isCellMatrix(supercell)) return { supercell, size };
  if (size === undefined) return { supercell: undefined, size: supercell };
  throw new InputError(
    "size repeats a supercell that is given as a matrix; otherwise give the cells as supercell alone",
  );
}

/** Where there is a `reason`, refuses options that ask for more than one periodic cell at Γ. */
export function requireOneCell(reason: string | undefined, options: SystemOptions): void {
  if (!reason) return;
  const { size = [], boundary = [], ...piece } = pieceOptions(options);
  const needsImages =
    options.oneCell ||
    [size].flat().some((cells) => cells > 1) ||
    [boundary].flat().some((end) => end !== "periodic") ||
    (piece.supercell ?? piece.twist ?? piece.termination ?? piece.field ?? piece.flux) !==
      undefined;
  if (needsImages)
    throw new InputError(`${reason}, so it has no supercell, bands, boundary or field`);
}

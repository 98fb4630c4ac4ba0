import type { Boundary, LatticeOptions, Shape } from "../../electronic/models/spec.js";
import type { StructureOptions } from "../../electronic/models/structure/model.js";
import type { SlaterKosterTables } from "../../electronic/models/structure/slater-koster.js";
import type { Names } from "../../support/option-names.js";
import type { EnergyUnit } from "../../support/units/energy.js";
import type { Format } from "./names.js";

/** How to read a system. */
export interface SystemOptions
  extends
    Pick<LatticeOptions, "trim" | "field" | "flux" | "vacancies">,
    Pick<StructureOptions, "hopping" | "cutoff"> {
  /** Overrides the format that the content suggests. */
  readonly format?: Format;
  /**
   * The file of the overlap S, in any format. By default, the one that H's program wrote beside it;
   * false declines that.
   */
  readonly overlap?: string | false;
  /** The file of H's imaginary part, where PEXSI has split it off. By default, NAME_imag beside NAME_real. */
  readonly imaginary?: string;
  /** Cells along each axis, for a crystal: any file but a finished matrix. */
  readonly supercell?: readonly number[];
  /** True says that one cell will do, as for bands, if no size is given. */
  readonly oneCell?: boolean;
  /** A file of atoms, which gives a matrix or a crystal file its positions. */
  readonly positions?: string;
  /** For a file of atoms: Slater-Koster tables, or their file. */
  readonly slaterKoster?: SlaterKosterTables | string;
  /** Keeps the sites where a function or an expression of x, y and z is true. */
  readonly shape?: Shape | string;
  /** For a crystal. */
  readonly boundary?: Boundary | readonly Boundary[];
  /** Random on-site energies; for a JSON model, in place of its own. */
  readonly disorder?: LatticeOptions["disorder"];
  /** Of disorder and random vacancies; for a JSON model, in place of its own. */
  readonly seed?: number;
  /** Where a potential will go, if there is an overlap; for a JSON model, in place of its own. */
  readonly potentialOn?: "diagonal" | "overlap";
  /** False ignores a _wsvec.dat that lies beside a Wannier90 file. */
  readonly wsvec?: boolean;
  /** True says that a _hr.dat file leaves out its zeros, as H-wave's do, and is not cut short. */
  readonly omittedZeros?: boolean;
  /**
   * Told of the number of rows, and of entries (0 if unknown), as soon as a header states them. It
   * may throw, to refuse a file before it is read.
   */
  readonly onSize?: (size: { place: string; rows: number; entries: number }) => void;
  /** The unit that the file's numbers are in. Nothing is converted. */
  readonly unit?: EnergyUnit;
  /** Told of anything doubtful in a file. By default, `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

export const OPTION_NAMES: Names<SystemOptions> = {
  format: true,
  overlap: true,
  imaginary: true,
  supercell: true,
  oneCell: true,
  boundary: true,
  positions: true,
  hopping: true,
  cutoff: true,
  slaterKoster: true,
  shape: true,
  trim: true,
  field: true,
  flux: true,
  vacancies: true,
  disorder: true,
  seed: true,
  potentialOn: true,
  wsvec: true,
  omittedZeros: true,
  onSize: true,
  unit: true,
  onWarning: true,
};

/** The options that every crystal takes, by the names that a model has for them. */
export function pieceOptions(options: SystemOptions): Partial<LatticeOptions> {
  const { supercell: size, boundary, trim, field, flux, vacancies, seed, onWarning } = options;
  return { size, boundary, trim, field, flux, vacancies, seed, onWarning };
}

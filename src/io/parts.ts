import { shapeFrom } from "../electronic/models/compile.js";
import { pieceOf } from "../electronic/models/crystal-piece.js";
import { FIELD_NEEDS_PLACES } from "../electronic/models/magnetic.js";
import { cutMatrix, withPositions } from "../electronic/models/placed.js";
import type { Atoms } from "../electronic/models/structure/atoms.js";
import { plus } from "../electronic/models/sum.js";
import { checkSize } from "../electronic/models/supercell.js";
import { markedIfUnsized } from "../electronic/models/unsized.js";
import type { Hamiltonian } from "../electronic/system/hamiltonian.js";
import type { SparseMatrix } from "../linalg/sparse/matrix.js";
import { InputError, within } from "../support/errors.js";
import { placedCrystal } from "./formats/crystal-file.js";
import { mirrorIfTriangle } from "./formats/mirror.js";
import { isMatrixFormat, type Format } from "./formats/names.js";
import { pieceOptions, requireOneCell, type SystemOptions } from "./formats/options.js";
import type { Report } from "./formats/report.js";
import type { Content } from "./readers.js";

/** A file that has been read. */
export interface Part {
  readonly name: string;
  readonly format: Format;
  readonly content: Content;
  readonly imaginary?: Part;
}

/** The files of one system. */
export interface Parts {
  readonly main: Part;
  readonly overlap?: Part;
  readonly atoms?: Atoms;
}

/** Formats that may hold one triangle without saying so. */
const UNFLAGGED: readonly Format[] = ["elsi", "pexsi-text", "pexsi-binary"];

/** Joins H, S and the positions, and cuts the piece that the options ask for. */
export async function systemOfParts(
  { main, overlap, atoms }: Parts,
  options: SystemOptions,
  report: Report,
): Promise<Hamiltonian> {
  const shape = await shapeFrom(options.shape);
  const piece = { ...pieceOptions(options), shape };
  const { field, flux, trim, vacancies, seed, size, boundary, twist, supercell, termination } =
    piece;
  const isAltered = [field, flux, shape, vacancies, supercell, termination, trim || undefined].some(
    (x) => x !== undefined,
  );
  const isCell = "crystal" in main.content;

  let cell = "crystal" in main.content ? main.content : undefined;
  if (cell && overlap && "crystal" in overlap.content) {
    const { crystal } = overlap.content;
    requireSameSize(overlap, crystal.orbitals.length, main, cell.crystal.orbitals.length);
    cell = { ...cell, crystal: { ...cell.crystal, overlap: crystal.hamiltonian } };
    overlap = undefined;
  }
  const finished = main.imaginary ?? overlap;
  if (finished && isAltered && !isMatrixFormat(main.format)) {
    throw new InputError(
      `${finished.name} is added to the finished sample of ${main.name}, ` +
        "so neither can take a field, a shape or vacancies, or another cell",
    );
  }
  const placing = <T>(place: () => T): T =>
    atoms && options.positions ? within(options.positions, place) : place();
  const matrixOf = ({ content }: Part): SparseMatrix =>
    "system" in content
      ? content.system.matrix
      : pieceOf(content.crystal, { size, boundary, twist }).matrix;

  let system: Hamiltonian;
  if (cell) {
    const file = cell;
    const { vectors, orbitals } = file.crystal;
    requireOneCell(file.singleCell, options);
    const sites = checkSize(size ?? [1]).reduce((all, cells) => all * cells, orbitals.length);
    report.size(main.name, sites, 0);
    if (flux !== undefined && !atoms && !vectors && (file.shares ?? orbitals).length > 1) {
      throw new InputError(FIELD_NEEDS_PLACES);
    }
    system = pieceOf(atoms ? placing(() => placedCrystal(file, atoms)) : file.crystal, piece);
    if (!size && !supercell) system = markedIfUnsized(system);
  } else system = (main.content as { system: Hamiltonian }).system;

  const completed = (matrix: SparseMatrix, part: Part): SparseMatrix => {
    const { imaginary, name, format } = part;
    if (imaginary) {
      const other = matrixOf(imaginary);
      requireSameSize(imaginary, other.size, part, matrix.size);
      matrix = withImaginaryPart(matrix, other, imaginary.name);
      report.note(`${imaginary.name} is the imaginary part`);
    }
    return UNFLAGGED.includes(format) ? mirrorIfTriangle(matrix, name, report) : matrix;
  };
  const matrix = completed(system.matrix, main);
  system = { ...system, matrix };
  if (overlap) {
    if (system.overlap || system.mass) {
      throw new InputError(`${main.name} defines its own basis, so it takes no overlap file`);
    }
    const part = completed(matrixOf(overlap), overlap);
    requireSameSize(overlap, part.size, main, matrix.size);
    const { content } = overlap;
    const own = "system" in content ? content.system.crystal : content.crystal;
    const { crystal } = system;
    const isDense = "system" in content && content.system.dense;
    system = { ...system, overlap: part, ...(isDense && { dense: true }) };
    const listed = "system" in content ? content.system.listedPoints : undefined;
    if (listed?.length !== system.listedPoints?.length)
      throw new InputError(`${overlap.name} and ${main.name} are not of the same k-points`);
    if (listed) {
      const listedPoints = system.listedPoints?.map((point, k) => ({
        ...point,
        overlap: listed[k].matrix,
      }));
      system = { ...system, listedPoints };
    }
    if (crystal && own?.orbitals.length === crystal.orbitals.length) {
      system = { ...system, crystal: { ...crystal, overlap: own.hamiltonian } };
    }
  }
  if (isCell || !isMatrixFormat(main.format)) return system;

  const cuts = { shape, trim, vacancies, seed };
  if (atoms) return placing(() => withPositions(system, atoms, { ...cuts, field }));
  if (field !== undefined) throw new InputError("a field needs the sites' positions (--positions)");
  return cutMatrix(system, cuts);
}

function requireSameSize(part: Part, rows: number, other: Part, otherRows: number): void {
  if (rows === otherRows) return;
  throw new InputError(`${part.name} has ${rows} rows, but ${other.name} has ${otherRows}`);
}

function withImaginaryPart(
  real: SparseMatrix,
  imaginary: SparseMatrix,
  name: string,
): SparseMatrix {
  if (real.im || imaginary.im) {
    throw new InputError(`${name} can be an imaginary part only if both files hold real numbers`);
  }
  return plus(real, { ...imaginary, re: new Float64Array(imaginary.re.length), im: imaginary.re });
}

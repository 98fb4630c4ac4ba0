import type { Complex } from "../../linalg/complex.js";
import { InputError } from "../../support/errors.js";
import { refuseUnknownOptions } from "../../support/option-names.js";
import { parseTesla } from "../../support/units/tesla.js";
import { combination, cross, dot } from "../system/frame.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { ANDERSON_DISORDER, andersonModel } from "./anderson.js";
import { buildModel } from "./builder.js";
import { checkCellMatrix, onceOf } from "./cell-matrix.js";
import { shapeFrom } from "./compile.js";
import { continuumModel } from "./continuum.js";
import { checkDisorder, type PlainDisorder } from "./disorder.js";
import { grapheneModel } from "./graphene.js";
import type { JsonHopping, ModelFile } from "./json-format.js";
import { DEFAULT_SEED } from "./random.js";
import {
  LATTICE_NAMES,
  type CellMatrix,
  type Hopping,
  type LatticeOptions,
  type Shape,
  type SpinMatrix,
} from "./spec.js";
import { asksForSpin, spinAdded } from "./spin/add.js";
import type { Atoms } from "./structure/atoms.js";
import { structureModel } from "./structure/model.js";
import type { SlaterKosterTables } from "./structure/slater-koster.js";
import { markedIfUnsized } from "./unsized.js";

/** What replaces a model file's own settings. A `unit` only supplies one that the file lacks. */
export interface ModelOverrides extends Partial<Omit<LatticeOptions, "potential" | "shape">> {
  readonly shape?: Shape | string;
  /** Takes one cell of a model that has no size. */
  readonly oneCell?: boolean;
}

const OVERRIDE_NAMES = Object.fromEntries(
  Object.entries({ ...LATTICE_NAMES, oneCell: true }).filter(([name]) => name !== "potential"),
);

/** Reads the files that a model names. */
export interface ModelFiles {
  atoms(name: string): Promise<Atoms>;
  tables(name: string): Promise<SlaterKosterTables>;
}

function refuseFile(name: string): never {
  throw new InputError(`the model names the file ${name}: read the model with loadSystem`);
}

/** Fields that describe the file, and are no options of its model. */
const ABOUT_THE_FILE = {
  $schema: undefined,
  formatVersion: undefined,
  description: undefined,
  model: undefined,
};

/** A model, with the random settings that it was built with. */
export interface JsonModel extends Hamiltonian {
  readonly settings: { readonly disorder: PlainDisorder; readonly seed: number };
}

/** The size of one cell, where the file shows how many axes it has. */
function oneCellOf(file: ModelFile, supercell?: CellMatrix): number[] | undefined {
  if (file.model === "graphene") return [1, 1];
  const axes = "hoppings" in file ? (file.latticeVectors ?? file.hoppings[0]?.cell) : undefined;
  return (
    axes?.map(() => 1) ??
    (file.model === "structure" ? undefined : (file.size?.map(() => 1) ?? onceOf(supercell)))
  );
}

/** Checks a parsed model file against the schema, and builds it. */
export async function modelFromJson(
  value: unknown,
  overrides: ModelOverrides = {},
): Promise<JsonModel> {
  refuseUnknownOptions("modelFromJson", overrides, OVERRIDE_NAMES);
  return jsonModel(value, overrides, { atoms: refuseFile, tables: refuseFile });
}

/** `modelFromJson`, for a model that may name files. */
export async function jsonModel(
  value: unknown,
  overrides: ModelOverrides,
  files: ModelFiles,
): Promise<JsonModel> {
  const { checkModelFile } = await import("./json-check.js");
  const file = checkModelFile(value);
  // The file's size counts its own cells.
  const ownSize = overrides.supercell === undefined ? file.size : undefined;
  const {
    supercell = file.supercell,
    termination = file.termination,
    twist = overrides.boundary === undefined ? file.twist : undefined,
    size = ownSize ?? (overrides.oneCell || supercell ? oneCellOf(file, supercell) : undefined),
    boundary = file.boundary,
    unit = file.unit,
    disorder = file.disorder ?? (file.model === "anderson" ? ANDERSON_DISORDER : 0),
    seed = file.seed ?? DEFAULT_SEED,
    potentialOn = "potentialOn" in file ? file.potentialOn : undefined,
    shape = file.shape,
    trim = file.trim,
    vacancies = "vacancies" in file ? file.vacancies : undefined,
    spinors = file.spinors,
    zeeman = file.zeeman,
    spinOrbit = file.spinOrbit,
    onWarning,
  } = overrides;
  // A field or a flux replaces either.
  const { field, flux } =
    (overrides.field ?? overrides.flux) === undefined
      ? { ...file, flux: ownFlux(file, overrides) }
      : overrides;
  if (file.model === "continuum" && (flux ?? vacancies) !== undefined) {
    throw new InputError("the continuum takes no flux or vacancies: give a field or a shape");
  }
  const listsSites = file.potential || (Array.isArray(vacancies) && !overrides.vacancies);
  if (overrides.supercell !== undefined && listsSites) {
    throw new InputError(
      "the model lists a potential or vacancies by its own cells, which another supercell's matrix would renumber",
    );
  }
  if (file.unit && unit !== file.unit) {
    throw new InputError(`the model's energies are in ${file.unit}, not in ${unit}`);
  }
  const built = await build(file, files, {
    ...ABOUT_THE_FILE,
    supercell,
    termination,
    twist,
    size,
    boundary,
    unit,
    disorder,
    seed,
    potentialOn,
    shape: await shapeFrom(shape),
    trim,
    vacancies,
    field: typeof field === "string" ? parseTesla(field) : field,
    flux,
    spinors: asksForSpin({ spinors, zeeman, spinOrbit }) || spinors,
    zeeman: undefined,
    spinOrbit,
    onWarning,
  });
  const model = await spinAdded(built, { zeeman });
  const isOneCell = size && !overrides.size && !file.size && supercell === undefined;
  return {
    ...(isOneCell ? markedIfUnsized(model) : model),
    ...(potentialOn && { potentialOn }),
    settings: { disorder: checkDisorder(disorder, model.unit), seed },
  };
}

/** A file's flux is through its own cell, and stays the same field in another. */
function ownFlux(file: ModelFile, { supercell }: ModelOverrides): LatticeOptions["flux"] {
  const flux = "flux" in file ? file.flux : undefined;
  if (flux === undefined || supercell === undefined) return flux;
  const faces = typeof flux === "number" ? [0, 0, flux] : flux;
  if (faces.length !== 3) return flux;
  // The flux through a′ × b′ is the triple product of a′, b′ and the field, in any one basis.
  const own = checkCellMatrix(file.supercell ?? [[1]]);
  const field = combination(faces, own.rows).map(
    (x) => x / dot(own.rows[0], cross(own.rows[1], own.rows[2])),
  );
  const { rows } = checkCellMatrix(supercell);
  return rows.map((_, i) => dot(field, cross(rows[(i + 1) % 3], rows[(i + 2) % 3])));
}

async function build(
  file: ModelFile,
  files: ModelFiles,
  settings: Partial<LatticeOptions>,
): Promise<Hamiltonian> {
  const { size, shape, field } = settings;
  if (file.model === "structure") {
    const { atoms: given, latticeVectors, slaterKoster: tables, ...rest } = file;
    const atoms =
      typeof given === "string"
        ? await files.atoms(given)
        : { species: given.map(([name]) => name), positions: given.map(([, ...place]) => place) };
    return structureModel({
      ...rest,
      ...settings,
      field,
      atoms: latticeVectors ? { ...atoms, latticeVectors, periodic: undefined } : atoms,
      slaterKoster: typeof tables === "string" ? await files.tables(tables) : tables,
    });
  }
  if (!size) throw new InputError('the model has no "size": add one, or give a supercell');
  const sample = { ...settings, size, shape, field };
  switch (file.model) {
    case "anderson":
      return andersonModel({ ...file, ...sample });
    case "graphene":
      return grapheneModel({ ...file, ...sample });
    case "continuum":
      return continuumModel({ ...file, ...sample });
    default: {
      const { orbitals, hoppings, overlaps } = file;
      return buildModel({
        ...file,
        ...sample,
        orbitals: Array.isArray(orbitals)
          ? orbitals.map(({ energy, ...rest }) => ({
              ...rest,
              energy: Array.isArray(energy) ? toMatrix(energy) : energy,
            }))
          : orbitals,
        hoppings: hoppings.map(toHopping),
        overlaps: overlaps?.map(toHopping),
      });
    }
  }
}

function toHopping({ value, ...bond }: JsonHopping): Hopping {
  const isMatrix = Array.isArray(value) && Array.isArray(value[0]);
  return {
    ...bond,
    value: isMatrix ? toMatrix(value as JsonComplex[][]) : toComplex(value as JsonComplex),
  };
}

type JsonComplex = number | [number, number] | Complex;

function toComplex(value: JsonComplex): number | Complex {
  return Array.isArray(value) ? { re: value[0], im: value[1] } : value;
}

function toMatrix(rows: JsonComplex[][]): SpinMatrix {
  return rows.map((row) => row.map(toComplex));
}

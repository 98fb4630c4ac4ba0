import { FieldError } from "../../electronic/models/field-error.js";
import { jsonModel, type ModelFiles } from "../../electronic/models/schema.js";
import { bareAtoms } from "../../electronic/models/structure/bare.js";
import { structureModel } from "../../electronic/models/structure/model.js";
import type { SlaterKosterTables } from "../../electronic/models/structure/slater-koster.js";
import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { InputError, within } from "../../support/errors.js";
import { unknownNames } from "../../support/option-names.js";
import { readAll, type Source } from "../bytes/source.js";
import { openInput, type Folder, type Input } from "../input.js";
import { LIMITS } from "../limits.js";
import { readJson } from "../text/json.js";
import type { AtomFormat } from "./atoms/detect.js";
import { atomsFrom } from "./atoms/read.js";
import { unlessForeign } from "./foreign.js";
import { pieceOptions, type SystemOptions } from "./options.js";
import type { Report } from "./report.js";

const FOR_BARE_ATOMS = {
  bareAtoms: true,
  supercell: true,
  format: true,
  wsvec: true,
  onSize: true,
  onWarning: true,
};

export function readModel(
  input: Input,
  options: SystemOptions,
  report: Report,
): Promise<Hamiltonian> {
  const { unit, disorder, potentialOn, shape, oneCell, spinors, zeeman, spinOrbit } = options;
  const beside = async (name: string): Promise<Source> => {
    const found = await input.beside(
      input.path.replace(/[^/\\]*$/, "") + name.replace(/^\.\//, ""),
    );
    if (!found) throw new InputError(`${name} must lie in the model's own folder, and does not`);
    return found;
  };
  const files: ModelFiles = {
    atoms: async (name) => {
      const source = await beside(name);
      return unlessForeign(source, () => atomsFrom(source, report));
    },
    tables: async (name) => readTables(await beside(name)),
  };
  const overrides = {
    ...pieceOptions(options),
    ...{ shape, unit, disorder, potentialOn, oneCell, spinors, zeeman, spinOrbit },
  };
  return fromJson(input.source, (value) => jsonModel(value, overrides, files));
}

export async function readStructure(
  { source }: Input,
  format: AtomFormat,
  { options, report, folder }: { options: SystemOptions; report: Report; folder: Folder },
): Promise<Hamiltonian> {
  const { hopping, cutoff, slaterKoster: tables, unit, shape } = options;
  const atoms = unlessForeign(source, () => atomsFrom(source, report, format));
  if (options.bareAtoms) {
    const [stray] = unknownNames({ ...options, oneCell: undefined }, FOR_BARE_ATOMS);
    if (stray) throw new InputError(`bare atoms take no option "${stray}"`);
    return bareAtoms(atoms, options.supercell);
  }
  const slaterKoster =
    typeof tables === "string"
      ? await readTables((await openInput(folder, tables)).source)
      : tables;
  const model = { ...pieceOptions(options), shape, atoms, hopping, cutoff, slaterKoster, unit };
  return within(source.name, () => structureModel(model));
}

async function readTables(source: Source): Promise<SlaterKosterTables> {
  const { checkTables } = await import("../../electronic/models/json-check.js");
  return fromJson(source, (value) => checkTables(value) as SlaterKosterTables);
}

/** A refusal of a field names its line. */
async function fromJson<T>(source: Source, use: (value: unknown) => T | Promise<T>): Promise<T> {
  const { value, lineOf } = await readJson(readAll(source, LIMITS.documentBytes), source.name);
  try {
    return await use(value);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const line = error instanceof FieldError ? `, line ${lineOf(error.path)}` : "";
    throw new InputError(`${source.name}${line}: ${error.message}`);
  }
}

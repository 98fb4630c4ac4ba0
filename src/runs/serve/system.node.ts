import { siteEnergies, withPotential } from "../../electronic/models/potential.js";
import type { Potential, PotentialOptions } from "../../electronic/models/spec.js";
import { spinAdded } from "../../electronic/models/spin/add.js";
import type { Atoms } from "../../electronic/models/structure/atoms.js";
import { bareAtoms } from "../../electronic/models/structure/bare.js";
import type { Controls } from "../../electronic/run/options.js";
import { companionOf, toHamiltonian } from "../../electronic/system/forms.js";
import { FORMULA_OF, type Formula } from "../../electronic/system/formulas.js";
import type { Hamiltonian, SystemParts } from "../../electronic/system/hamiltonian.js";
import { spinRowsOf } from "../../electronic/system/spin.js";
import type { SystemOptions } from "../../io/formats/options.js";
import type { LoadedSystem } from "../../io/system.js";
import type { MatrixLike } from "../../linalg/sparse/convert.js";
import { InputError } from "../../support/errors.js";
import { unknownNames } from "../../support/option-names.js";
import type { EnergyUnit } from "../../support/units/energy.js";
import { parseTesla } from "../../support/units/tesla.js";
import { expanded } from "./compact.js";
import type { SentCrystal } from "./crystal.js";

/** A system as a request gives it: a file, a JSON model, a unit cell, bare atoms or its matrices. */
export interface Described {
  readonly file?: string;
  readonly model?: unknown;
  readonly crystal?: SentCrystal;
  readonly atoms?: Atoms;
  readonly parts?: SystemParts;
  readonly read?: Read;
  /** False says that there is none. */
  readonly overlap?: MatrixLike | false;
  /** The overlap came as a dense array. */
  readonly dense?: boolean;
  readonly unit?: EnergyUnit;
  readonly add?: Added;
}

/** The options of `loadSystem`, and the command's forms of them: a fraction, and a field's text. */
interface Read extends Omit<SystemOptions, "vacancies" | "field"> {
  readonly vacancies?: SystemOptions["vacancies"] | number;
  readonly field?: SystemOptions["field"] | string;
}

/** The options of `withPotential`. Text is a file or an expression. */
export interface Added extends Omit<PotentialOptions, "potential"> {
  readonly potential?: Potential | string | number;
  /** In place of `potential`: gets x, y, z and the orbital of all sites at once. */
  readonly potentialAt?: (...columns: Float64Array[]) => Potential;
}

export interface ServedSystem extends Hamiltonian, Pick<LoadedSystem, "settings"> {
  /** A unit cell that was given no size: arrays over its sites have one axis. */
  readonly flat?: boolean;
}

/** `own` is the system of a solver that is given these new values. */
export async function systemOf(
  described: Described = {},
  controls: Controls,
  own?: ServedSystem,
): Promise<ServedSystem> {
  const { overlap, dense, read = {}, add } = described;
  const { disorder, seed } = read;
  // Spin comes after the overlap. A model has its own settings, which the request's replace.
  const { spinors, zeeman, spinOrbit, ...plain } = read;
  const isLate = Boolean(overlap) || (described.file ?? described.model) === undefined;
  let system = await withoutDisorder(isLate ? { ...described, read: plain } : described, controls);
  if (overlap !== undefined && system.overlap) {
    throw new InputError(
      overlap
        ? "the system has an overlap already, and the options give another"
        : "the system defines its own overlap, which cannot be declined",
    );
  }
  if (overlap) {
    const companion = companionOf(system.matrix, overlap, "the overlap");
    system = { ...system, overlap: companion, ...(dense && { dense }) };
  }
  if (overlap === false && own?.overlap) {
    throw new InputError("the solver was made with an overlap, which cannot be declined");
  }
  if (isLate) {
    const unit = system.unit ?? own?.unit;
    system = await spinAdded({ ...system, unit }, { spinors, zeeman, spinOrbit });
  }
  if (own) system = inheriting(system, own);
  if (disorder !== undefined) {
    system = withPotential(system, { disorder, seed: system.settings?.seed ?? seed });
  }
  return addedTo(system, add, controls);
}

/** What new values do not say of themselves is as in the solver's own system. */
function inheriting(given: ServedSystem, own: ServedSystem): ServedSystem {
  const { geometry = own.geometry, unit = own.unit, overlap = own.overlap } = given;
  const flat = given.geometry ? given.flat : own.flat;
  return { ...given, geometry, unit, overlap, flat, spin: spinRowsOf(given) ?? spinRowsOf(own) };
}

/** A model keeps its own disorder, unless the request has one to replace it. */
async function withoutDisorder(
  { file, model, crystal, atoms, parts, read = {}, overlap, unit }: Described,
  { onWarning }: Controls,
): Promise<ServedSystem> {
  const { disorder, vacancies, field } = read;
  const options = {
    unit,
    ...read,
    disorder: disorder === undefined ? undefined : 0,
    vacancies: typeof vacancies === "number" ? { fraction: vacancies } : vacancies,
    field: typeof field === "string" ? parseTesla(field) : field,
    onWarning,
  };
  if (file !== undefined) {
    const { loadSystem } = await import("../../io/load.node.js");
    // The request's overlap stands in place of one beside the file.
    return loadSystem(file, overlap === undefined ? options : { ...options, overlap: false });
  }
  if (model !== undefined) return (await import("./model.node.js")).modelOf(model, options);

  let system: ServedSystem;
  if (crystal) {
    const { PIECE_NAMES, pieceOfSent } = await import("./crystal.js");
    refuseUnfit(read, PIECE_NAMES, "a file");
    system = await pieceOfSent(crystal, options);
  } else if (atoms) {
    refuseUnfit(read, { supercell: true }, "a file or a model");
    system = bareAtoms(atoms, read.supercell);
  } else if (parts) {
    refuseUnfit(read, {}, "a system that is still to be read or built, not to a matrix in memory");
    system = expanded(toHamiltonian(parts));
  } else
    throw new InputError(
      'give a system, with one of "file", "model", "crystal", "atoms" and "parts"',
    );
  if (unit && system.unit && unit !== system.unit) {
    throw new InputError(`the system is in ${system.unit}, but the options say ${unit}`);
  }
  return { ...system, unit: unit ?? system.unit };
}

function refuseUnfit(read: Read, known: object, takers: string): void {
  const ofAny = { disorder: true, seed: true, potentialOn: true, oneCell: true };
  const [name] = unknownNames({ ...read, trim: read.trim || undefined }, { ...ofAny, ...known });
  if (name) throw new InputError(`the option "${name}" applies only to ${takers}`);
}

export async function addedTo(
  system: ServedSystem,
  added: Added | undefined,
  { onWarning }: Controls,
): Promise<ServedSystem> {
  if (!added) return system;
  const { potentialAt, potential: given, ...rest } = added;
  let potential: Potential | undefined;
  if (potentialAt) {
    const atEach = potentialAt as NonNullable<Formula["atEach"]>;
    const atOne = (...at: number[]): number => atEach(...at.map((x) => Float64Array.of(x)))[0];
    potential = atEach(...coordinatesOf(system));
    FORMULA_OF.set(potential, Object.assign(atOne, { atEach }));
  } else if (typeof given === "number") potential = () => given;
  else if (typeof given === "string") {
    const { loadPotential } = await import("../../io/potential/load.node.js");
    potential = await loadPotential(given, system, { onWarning });
  } else potential = given;
  return withPotential(system, { ...rest, potential, onWarning });
}

/** The four arguments that a potential's function gets, each for all sites. */
function coordinatesOf(system: Hamiltonian): Float64Array[] {
  return [0, 1, 2, 3].map(
    (k) => siteEnergies(system, { potential: (...at) => at[k] }) as Float64Array,
  );
}

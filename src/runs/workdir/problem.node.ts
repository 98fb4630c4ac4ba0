import { calculationNamed } from "../../electronic/calculations.js";
import { electronsOfCells } from "../../electronic/density/cells.js";
import type { Atoms } from "../../electronic/models/structure/atoms.js";
import { asSystem } from "../../electronic/models/structure/bare.js";
import { takenBy } from "../../electronic/run/calculation.js";
import { checkOptionNames, ENGINE_NAMES } from "../../electronic/run/doubts.js";
import type { CommonOptions, Option } from "../../electronic/run/option-table.js";
import { checkEnergy, controlsOf } from "../../electronic/run/values.js";
import { checkSystem } from "../../electronic/system/check.js";
import { withAskedElements } from "../../electronic/system/elements.js";
import type { Hamiltonian, System } from "../../electronic/system/hamiltonian.js";
import { outlineOf } from "../../electronic/system/site-labels.js";
import { degeneracyOf, spinRowsOf } from "../../electronic/system/spin.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import type { Identity, Settings } from "./manifest.node.js";
import { checksumOf } from "./record.node.js";

/** What a work directory is for. */
export interface Problem {
  /** The calculation's name. */
  readonly command: string;
  readonly system: Hamiltonian;
  readonly options: Settings;
}

const DATA = "sha256:";

export function problemOf(
  command: string,
  given: System | Atoms,
  options: CommonOptions,
  stored?: Identity,
): Problem {
  const { onWarning } = controlsOf(options);
  const calculation = calculationNamed(command);
  checkOptionNames(calculation, options, { ...ENGINE_NAMES, split: true });
  const checked = checkSystem(asSystem(given), options, onWarning, takenBy(calculation, options));
  const { matrix, overlap, mass, unit, geometry, electrons, crystal } = checked;
  const lattice = geometry?.lattice && {
    size: geometry.lattice.size,
    periodic: geometry.lattice.periodic,
    orbitals: geometry.lattice.orbitals,
    slots: geometry.lattice.slots,
  };
  const system = {
    matrix: storedMatrix(matrix),
    overlap: overlap && storedMatrix(overlap),
    mass: mass && storedMatrix(mass),
    unit,
    electrons: checked.assumesNeutral ? undefined : electrons,
    geometry: geometry && {
      lattice,
      positions: geometry.positions,
      lengthUnit: geometry.lengthUnit,
      periods: geometry.periods,
    },
    crystal: calculation.dependsOn?.(options).includes("crystal") ? crystal : undefined,
    outline: outlineOf(checked),
    spin: spinRowsOf(checked),
    phases: calculation.dependsOn?.(options).includes("crystal") ? checked.phases : undefined,
    ...calculation.alsoDependsOn?.(checked, options),
  };
  const stated = "electrons" in calculation.options ? spelledOut(checked, options) : options;
  const settings = Object.entries(calculation.options).flatMap(([name, option]) => {
    const value = (stated as Settings)[name] ?? undefined;
    const isOff = value === false && option.default !== true;
    if (value === undefined || isOff || option.changesAnswer === false) return [];
    requireData(name, value);
    // The manifest is plain JSON, which has no −0.
    return [[name, value === 0 ? 0 : value]];
  });
  const problem = { command, system, options: Object.fromEntries(settings) };
  const wide = withAskedElements(checked, options).matrix;
  // A directory that holds H on its own pattern goes on with that.
  if (wide === matrix || (stored && stored.matrices === identityOf(problem).matrices))
    return problem;
  return { ...problem, system: { ...system, matrix: storedMatrix(wide) } };
}

/** What the system's spin, its cell and its valence decide of a filling is stored among the options. */
function spelledOut(system: Hamiltonian, options: object): Settings {
  const { spin, electrons, electronsPerCell: perCell, electronsPerSite, mu } = options as Settings;
  const lacksSites = system.geometry?.lattice?.slots && (electrons ?? undefined) === undefined;
  const isUnfilled = (electrons ?? perCell ?? electronsPerSite ?? mu ?? undefined) === undefined;
  return {
    ...options,
    ...(system.assumesNeutral && isUnfilled && { electrons: system.electrons }),
    ...(degeneracyOf(system) === 1 && { spin: spin ?? 1 }),
    ...(lacksSites &&
      typeof perCell === "number" && {
        electrons: electronsOfCells(system, perCell),
        electronsPerCell: undefined,
      }),
  };
}

/** Stored options as a calculation takes them. Stored electrons per cell are for every cell in full. */
export function asStored(options: Settings, { geometry }: Hamiltonian): Settings {
  const { electronsPerCell: perCell, ...rest } = options;
  if (!geometry?.lattice?.slots || typeof perCell !== "number") return options;
  const cells = geometry.lattice.size.reduce((product, side) => product * side);
  return { ...rest, electrons: perCell * cells };
}

/** Refuses what a record would not give back as it was, such as a function. */
function requireData(name: string, value: unknown): void {
  if (Object(value) !== value || value instanceof Float64Array || value instanceof Int32Array)
    return;
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) {
    throw new InputError(`a work directory cannot store the option ${name}: give it as plain data`);
  }
  for (const item of Object.values(value as object)) requireData(name, item);
}

/** Only the fields that the format names, whatever else the object carries. */
function storedMatrix({ size, rowStart, columns, re, im }: SparseMatrix): SparseMatrix {
  return { size, rowStart, columns, re, im };
}

export function identityOf({ command, system, options }: Problem): Identity {
  const { geometry, ...rest } = system;
  const { lattice, positions, lengthUnit, periods } = geometry ?? {};
  // As a rule, positions only guide the dissection.
  const isPlaced = calculationNamed(command).dependsOn?.(options).includes("positions");
  const matrices = checksumOf({
    ...rest,
    outline: undefined,
    spin: undefined,
    lattice,
    ...(isPlaced && { positions, lengthUnit, periods }),
    // It follows from the model, and a stored crystal may lack it.
    crystal: rest.crystal && { ...rest.crystal, neutral: undefined },
  });
  const short = Object.entries(options).map(([name, value]) => [name, inShort(value)]);
  return { command, sites: system.matrix.size, matrices, options: Object.fromEntries(short) };
}

function inShort(value: unknown): unknown {
  return typeof value === "object" ? DATA + checksumOf(value) : value;
}

function isChecksum(value: unknown): boolean {
  return typeof value === "string" && value.startsWith(DATA);
}

/** The problem with a directory's own spelling of its options, and so with its fingerprint. */
export function spelledAs(stored: Identity, problem: Problem): Problem {
  const options = Object.entries(stored.options).map(([name, value]) => [
    name,
    isChecksum(value) ? problem.options[name] : value,
  ]);
  return { ...problem, options: Object.fromEntries(options) };
}

/** In words, the first way in which two problems differ. Spellings of one value do not count. */
export async function difference(there: Identity, problem: Problem): Promise<string | undefined> {
  const here = identityOf(problem);
  if (there.command !== here.command) return `it was made by ${there.command}`;
  if (there.sites !== here.sites) return `it has ${there.sites} sites, not ${here.sites}`;
  if (there.matrices !== here.matrices) return "its matrices, unit or lattice differ";
  const [stored, given] = [
    await meaningOf(there, problem.system),
    await meaningOf(here, problem.system),
  ];
  const name = Object.keys(stored).find((key) => stored[key] !== given[key]);
  if (name && [stored[name], given[name]].some(isChecksum)) return `its option ${name} differs`;
  return name && `${name} is ${stored[name] ?? "unset"} there, and ${given[name] ?? "unset"} here`;
}

/** The options with their defaults filled in, and their energies in the system's unit. */
async function meaningOf(identity: Identity, system: Hamiltonian): Promise<Settings> {
  const calculation = calculationNamed(identity.command);
  const options = asStored(identity.options, system);
  const normal: Settings = { ...options, ...(await calculation.normalize?.(system, options)) };
  const meant = async ([name, option]: [string, Option]): Promise<[string, unknown]> => {
    const value = normal[name] ?? option.default ?? (option.kind === "switch" ? false : undefined);
    const isEnergy = option.kind === "energy" && typeof value === "string" && !isChecksum(value);
    return [name, isEnergy ? await checkEnergy(name, value, system.unit) : value];
  };
  return Object.fromEntries(await Promise.all(Object.entries(calculation.options).map(meant)));
}

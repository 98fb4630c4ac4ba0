import type { PlainDisorder } from "../electronic/models/disorder.js";
import { addPotential } from "../electronic/models/potential.js";
import { spinAdded } from "../electronic/models/spin/add.js";
import { joinChannels } from "../electronic/models/spin/channels.js";
import type { Hamiltonian } from "../electronic/system/hamiltonian.js";
import { InputError, within } from "../support/errors.js";
import { checkChoice, refuseUnknownOptions } from "../support/option-names.js";
import { checkUnit } from "../support/units/energy.js";
import { bytesSource } from "./bytes/source.js";
import { isOverlapOfSpinors } from "./formats/abacus-dense.js";
import { ATOM_FORMATS } from "./formats/atoms/detect.js";
import { atomsFrom } from "./formats/atoms/read.js";
import { detectFormat, refuseUnknown } from "./formats/detect.js";
import { valenceOf } from "./formats/dftb-valence.js";
import { unlessForeign } from "./formats/foreign.js";
import { FORMATS, isMatrixFormat, type Format } from "./formats/names.js";
import { OPTION_NAMES, type SystemOptions } from "./formats/options.js";
import { imaginaryBeside, overlapBeside } from "./formats/partners.js";
import type { Report } from "./formats/report.js";
import { openInput, type Folder, type Input } from "./input.js";
import { systemOfParts, type Part } from "./parts.js";
import { READERS, type Reading } from "./readers.js";

/** A model that is read as an overlap must not gain them. */
const NO_SPIN_TERMS = { zeeman: undefined, spinOrbit: undefined };

/** A system, with where it came from. */
export interface LoadedSystem extends Hamiltonian {
  /** The random settings that a JSON model was built with. */
  readonly settings?: { readonly disorder: PlainDisorder; readonly seed: number };
  readonly source: {
    readonly format: Format;
    /** Every file that was read, the Hamiltonian's first. */
    readonly files: readonly string[];
    /** What the reader did with them, a sentence each. */
    readonly notes: readonly string[];
    /** Why each orbital holds one electron, where the files show that. The system's `spin` is then set. */
    readonly singleSpin?: string;
  };
}

/**
 * Reads a system from files in memory, given by name, the Hamiltonian's first. It works in a
 * browser, and is otherwise the same as `loadSystem`.
 */
export async function readSystem(
  files: Readonly<Record<string, Uint8Array>>,
  options: SystemOptions = {},
): Promise<LoadedSystem> {
  const names = Object.keys(files);
  const open: Folder["open"] = (name) => {
    if (names.includes(name) && files[name] instanceof Uint8Array)
      return bytesSource(files[name], name);
    throw new InputError(
      `expected the bytes of ${name ?? "a file"} among the files, as a Uint8Array`,
    );
  };
  return systemFrom({ open, neighbours: () => names }, names[0], options);
}

/** The matrix may be any square one: those who need it Hermitian check that. */
export async function systemFrom(
  folder: Folder,
  path: string,
  options: SystemOptions,
): Promise<LoadedSystem> {
  refuseUnknownOptions("loadSystem", options, OPTION_NAMES);
  if (options.spinDown !== undefined) return bothChannels(folder, path, options);
  if (options.format !== undefined) checkChoice("the format", options.format, FORMATS);
  if (options.overlap && typeof options.overlap !== "string") {
    throw new InputError("overlap must be the name of a file, or false");
  }
  const unit = options.unit && checkUnit(options.unit);
  const [files, notes]: string[][] = [[], []];
  let singleSpin: string | undefined;
  const report: Report = {
    note: (note) => notes.push(note),
    warn: options.onWarning ?? console.warn,
    singleSpin: (reason) => {
      singleSpin = reason;
      notes.push(`${reason}, so each orbital holds one electron`);
    },
    size: (place, rows, entries) => options.onSize?.({ place, rows, entries }),
  };
  const recording: Folder = {
    ...folder,
    open: (file) => (files.push(file), folder.open(file)),
  };

  const read = (input: Input, isMain = false): Promise<Part> =>
    readPart(input, {
      options: isMain ? options : { ...options, ...NO_SPIN_TERMS },
      report,
      folder: recording,
      isMain,
    });
  const withImaginary = async (part: Part, input: Input, file?: string): Promise<Part> => {
    const found =
      file === undefined
        ? await imaginaryBeside(input, part.format)
        : await openInput(recording, file);
    return found ? { ...part, imaginary: await read(found) } : part;
  };
  const input = await openInput(recording, path);
  let main = await withImaginary(await read(input, true), input, options.imaginary);
  const { format } = main;
  let overlap: Part | undefined;
  if (options.overlap !== false) {
    const found =
      options.overlap === undefined
        ? await overlapBeside(input, format)
        : await openInput(recording, options.overlap);
    overlap = found && (await withImaginary(await read(found), found));
    if (overlap) report.note(`${overlap.name} is the overlap`);
  }
  if (format === "abacus-dense") main = markedIfSpinors(main, overlap, report);
  const placing =
    options.positions === undefined ? undefined : await openInput(recording, options.positions);
  const atoms = placing && unlessForeign(placing.source, () => atomsFrom(placing.source, report));
  if (placing) report.note(`positions from ${placing.source.name}`);
  let system = await systemOfParts({ main, overlap, atoms }, options, report);
  if (options.overlap === false && system.overlap) {
    throw new InputError(`${path} defines its own overlap, which cannot be declined`);
  }
  if (unit && system.unit && unit !== system.unit) {
    throw new InputError(
      `${path} is ${format}, whose numbers are in ${system.unit}, and a unit converts nothing: ` +
        `leave out the unit ${unit}, and write energies with theirs, as in "25 meV"`,
    );
  }
  if (system.electrons !== undefined) report.note(`${path} states ${system.electrons} electrons`);
  const valence = format.startsWith("dftb") && !singleSpin ? valenceOf(system) : undefined;
  if (valence !== undefined) {
    report.note(`its neutral atoms have ${valence} valence electrons`);
    system = { ...system, electrons: valence, assumesNeutral: true };
  }
  if (unit) system = { ...system, unit };
  const { disorder, seed, potentialOn } = options;
  if (format !== "model-json") {
    system = await spinAdded(system, options);
    system = addPotential({ ...system, ...(potentialOn && { potentialOn }) }, { disorder, seed });
  }
  return {
    ...system,
    ...(system.crystal?.spin && { spin: system.crystal.spin }),
    source: { format, files, notes, ...(singleSpin && { singleSpin }) },
  };
}

async function bothChannels(
  folder: Folder,
  path: string,
  options: SystemOptions,
): Promise<LoadedSystem> {
  const { spinDown, spinors, zeeman, spinOrbit, ...plain } = options;
  if (typeof spinDown !== "string") throw new InputError("spinDown must be the name of a file");
  if (plain.imaginary !== undefined)
    throw new InputError(
      "one imaginary part cannot serve two spin channels: name each as its real part, with _imag",
    );
  const { source, ...up } = await systemFrom(folder, path, plain);
  const { source: second, ...down } = await systemFrom(folder, spinDown, plain);
  const system = within(`${path} and ${spinDown}`, () => joinChannels(up, down));
  const notes = [
    ...new Set([...source.notes, ...second.notes]),
    `${spinDown} is spin down: each orbital has two rows, up then down`,
  ];
  return {
    ...(await spinAdded(system, { spinors, zeeman, spinOrbit })),
    source: { ...source, files: [...new Set([...source.files, ...second.files])], notes },
  };
}

/** ABACUS's old names do not show spinors, but their overlap does. */
function markedIfSpinors(main: Part, overlap: Part | undefined, report: Report): Part {
  const [h, s] = [main, overlap].map((part) =>
    part && "system" in part.content ? part.content.system : undefined,
  );
  if (!h || h.spin || !s || !isOverlapOfSpinors(s.matrix)) return main;
  report.singleSpin(`${main.name} is of spinors`);
  return { ...main, content: { system: { ...h, spin: "spinors" } } };
}

async function readPart(input: Input, reading: Reading): Promise<Part> {
  const { options, report, isMain } = reading;
  const { source } = input;
  const format = isMain
    ? (options.format ?? detectFormat(source))
    : (detectFormat(source) ?? options.format);
  if (!format) refuseUnknown(source);
  if (isMain) refuseUnfitOptions(source.name, format, options);
  else if (holdsAtoms(format)) throw new InputError(`${source.name} holds atoms, and no matrix`);
  report.note(`read ${source.name} as ${format}`);
  return { name: source.name, format, content: await READERS[format](input, reading) };
}

const holdsAtoms = (format: Format): boolean => ATOM_FORMATS.some((known) => known === format);

function refuseUnfitOptions(name: string, format: Format, options: SystemOptions): void {
  const { supercell, boundary, flux, size, twist, termination } = options;
  const { hopping, cutoff, slaterKoster, positions } = options;
  const ofCrystals = supercell ?? boundary ?? flux ?? size ?? twist ?? termination;
  if (isMatrixFormat(format) && ofCrystals !== undefined) {
    throw new InputError(
      `${name} holds one finished matrix (${format}): only a crystal or a JSON model ` +
        "takes a supercell, a size, a boundary, a twist, a termination or a flux",
    );
  }
  if (options.bareAtoms && !holdsAtoms(format))
    throw new InputError(
      `${name} is ${format}: expected atoms as XYZ, extended XYZ, POSCAR or DFTB+'s gen`,
    );
  if (!holdsAtoms(format) && (hopping ?? cutoff ?? slaterKoster) !== undefined) {
    throw new InputError(
      `${name} is ${format}: only a file of atoms takes a hopping, a cutoff or Slater-Koster tables`,
    );
  }
  if (positions !== undefined && (holdsAtoms(format) || format === "model-json")) {
    throw new InputError(`${name} gives its own positions, so it takes no file of them`);
  }
  if (options.imaginary !== undefined && (format === "dftb-sparse" || format === "abacus")) {
    throw new InputError(`${name} is ${format}, which has no imaginary part in another file`);
  }
}

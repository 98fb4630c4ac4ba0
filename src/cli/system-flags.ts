import { STENCILS } from "../electronic/models/stencils.js";
import { FORMATS } from "../io/formats/names.js";
import { InputError } from "../support/errors.js";
import { ENERGY_UNITS } from "../support/units/energy.js";
import { readTesla, TESLA_EXPECTED } from "../support/units/tesla.js";
import { atMostOne, optional, refuseAny, repeatable, toggle, type ValuesOf } from "./flags.js";
import {
  energy,
  oneOf,
  path,
  perAxis,
  real,
  size,
  text,
  wholeFrom,
  type ValueType,
} from "./values.js";

const length: ValueType<number> = {
  expected: "a length in ångström above 0",
  read: (given) => {
    const value = real.read(given.replace(/\s*(Å|A|ang|angstroms?)$/i, ""));
    return value !== undefined && value > 0 ? value : undefined;
  },
};

const fraction: ValueType<number> = {
  expected: "a fraction from 0 to below 1, such as 0.01",
  read: (given) => {
    const value = real.read(given);
    return value !== undefined && value >= 0 && value < 1 ? value : undefined;
  },
};

const disorder: ValueType<string> = {
  expected: 'an energy such as 0.1 or "25 meV", or a range such as -0.25..0.25',
  read: (given) => {
    const ends = given.split("..");
    return ends.length <= 2 && ends.every((end) => energy.read(end)) ? given : undefined;
  },
};

const flux: ValueType<number | number[]> = {
  expected: "a number such as 0.01 or 1/64, or three with commas",
  read: (given) => {
    const parts = given.split(",").map((part) => {
      const [above = NaN, ...below] = part.split("/").map(real.read);
      return below.length === 0 ? above : below.length === 1 ? above / (below[0] ?? NaN) : NaN;
    });
    if (!parts.every(Number.isFinite) || ![1, 3].includes(parts.length)) return undefined;
    return parts.length === 1 ? parts[0] : parts;
  },
};

const supercell: ValueType<number[] | string> = {
  expected: `${size.expected}, or a matrix in quotes, as in "2,-1;1,1"`,
  read: (given) => (given.includes(";") ? given : size.read(given)),
};

const radians: ValueType<number> = {
  expected: "radians",
  read: (given) => {
    const [, sign, times = "1", below = "1"] =
      /^\s*([+-]?)([\d.]+)?\s*\*?\s*(?:pi|π)(?:\/([\d.]+))?\s*$/i.exec(given) ?? [];
    const angle = (Number(sign + times) * Math.PI) / Number(below);
    return Number.isFinite(angle) ? angle : real.read(given);
  },
};

const share: ValueType<number> = {
  expected: "a number",
  read: (given) => {
    const value = flux.read(given);
    return typeof value === "number" ? value : undefined;
  },
};

export const fileFlags = {
  overlap: optional(path, "The file of the overlap matrix S"),
  "no-overlap": toggle("Ignore an overlap file that lies beside H"),
  imaginary: optional(path, "The file of H's imaginary part, where it is kept apart"),
  supercell: optional(
    supercell,
    'Cells of a crystal or a JSON model, as in 8x8x1; or for any crystal or model, the rows of a new cell, as in "2,-1;1,1"',
  ),
  "spin-down": optional(path, "The file of the second spin channel, which shares μ with the first"),
  positions: optional(path, "A file of atoms, which gives a matrix or a crystal its positions"),
  hopping: optional(text("an expression"), "For atoms: an expression in r, dx, dy, dz, in Å"),
  cutoff: optional(length, "For atoms: those closer than this, in Å, have the hopping"),
  "slater-koster": optional(path, "For atoms: a JSON file of Slater-Koster tables"),
  format: optional(oneOf(FORMATS), `${FORMATS.join(", ")} [by content]`),
  "no-wsvec": toggle("Ignore a _wsvec.dat that lies beside a Wannier90 file"),
  "omitted-zeros": toggle("The _hr.dat file leaves out its zeros, and is not cut short"),
};

export const modelFlags = {
  model: optional(oneOf(["anderson", "graphene", "continuum"]), "anderson, graphene or continuum"),
  size: optional(size, "Cells or grid points along each axis, as in 64x64"),
  spacing: optional(
    perAxis(real, "a number, or one for each axis as in 0.1x0.2"),
    "Continuum: the distance between points, in bohr [1]",
  ),
  stencil: optional(oneOf(STENCILS), `Continuum: ${STENCILS.join(", ")} [second-order]`),
};

export const sampleFlags = {
  unit: optional(oneOf(ENERGY_UNITS), "H's energy unit: hartree, ev or rydberg"),
  boundary: optional(
    perAxis(
      oneOf(["periodic", "open"]),
      "periodic or open, or one for each axis as in open,periodic",
    ),
    "periodic or open, or one for each axis [periodic]",
  ),
  twist: optional(
    perAxis(radians, "radians, or one for each axis as in 0.3,pi/2"),
    "Radians, or one for each axis: ψ gains e^(iθ) across the sample",
  ),
  termination: optional(
    perAxis(share, "a share of the cell such as 0.25 or 1/3, or one for each axis"),
    "Begin the cell at this share of its length along the open axis",
  ),
  potential: optional(
    text("a file or an expression"),
    "Add an on-site potential: a .npy file, a table, or an expression in x, y, z",
  ),
  "potential-on": optional(
    oneOf(["diagonal", "overlap"]),
    "With S: overlap for S_ij (V_i + V_j)/2, or diagonal [overlap]",
  ),
  disorder: optional(
    disorder,
    "W or A..B: add on-site energies uniform on [0, W) or [A, B) [anderson: 0.001]",
  ),
  shape: optional(text("an expression"), "Keep the sites where an expression in x, y, z is true"),
  trim: toggle("Remove sites with fewer than two neighbours, until none is left"),
  vacancies: optional(fraction, "Remove this fraction of the sites or atoms, at random"),
  field: optional(
    { expected: TESLA_EXPECTED, read: readTesla },
    "A magnetic field: 10T along z, or 0,3,4T",
  ),
  flux: optional(flux, "A magnetic field, in quanta through each cell, as in 1/64"),
  spinors: toggle("Give each orbital two rows, up then down"),
  zeeman: optional(
    text("three energies or expressions"),
    "BX,BY,BZ: add b·σ, from energies or expressions in x, y, z",
  ),
  "spin-orbit": repeatable(
    text("a species, a shell and an energy, as in Se:p=0.2"),
    "Add λ L·S in a shell, as in Se:p=0.2",
  ),
  seed: optional(wholeFrom(0), "The seed of the disorder and the vacancies [1]"),
};

/** What says which system a command works on. */
export type SystemFlags = ValuesOf<typeof fileFlags & typeof modelFlags & typeof sampleFlags> & {
  readonly file?: string;
  /** Only the unit cell is wanted. */
  readonly oneCell?: boolean;
  readonly bareAtoms?: boolean;
  /** That of `scf`, which may use the seed. */
  readonly moments?: unknown;
  /** That of `surface`. */
  readonly axis?: unknown;
};

/** The flags of a command that takes a unit cell. It needs a size only to tell a model's axes. */
export function forUnitCell<Flags extends SystemFlags>(flags: Flags): Flags {
  const { model, size, disorder, termination, axis } = flags;
  // A surface is open along its own axis, whatever the boundary.
  const isOfSurface = termination?.length === 1 && typeof axis === "number";
  return {
    ...flags,
    ...(isOfSurface && { termination: [0, 0, 0].with(axis - 1, termination[0]) }),
    oneCell: true,
    size: size ?? (model === "graphene" ? [1, 1] : undefined),
    disorder: disorder ?? (model === "anderson" ? "0" : undefined),
  };
}

/** Refuses flags that name no system or two, or that do not apply to the one named. */
export function checkSystemFlags(flags: SystemFlags): void {
  const { file, model } = flags;
  if ((file === undefined) === (model === undefined)) {
    throw new InputError(
      model
        ? `give a file or --model, not both; got "${file}" and --model ${model}`
        : "give a system: a file, or --model with --size",
    );
  }
  if (file === "") throw new InputError("give a file's name; standard input is /dev/stdin");
  const isMatrix = typeof flags.supercell === "string";
  if (model) {
    if (!flags.size && !isMatrix)
      throw new InputError(`--model ${model} needs --size, as in --size 64x64`);
    refuseAny(
      isMatrix ? { ...flags, supercell: undefined } : flags,
      Object.keys(fileFlags) as (keyof typeof fileFlags)[],
      "applies only to a file",
    );
  } else if (!isMatrix) {
    refuseAny(flags, ["size"], "applies only to --model; a file takes --supercell");
  }
  atMostOne(flags, ["field", "flux"]);
  if (flags.overlap !== undefined) refuseAny(flags, ["no-overlap"], "contradicts --overlap");
  if (model === "continuum") {
    refuseAny(
      flags,
      ["flux", "vacancies"],
      "does not apply to the continuum: it takes --field and --shape",
    );
  } else {
    refuseAny(flags, ["spacing", "stencil"], "applies only to --model continuum");
  }
}

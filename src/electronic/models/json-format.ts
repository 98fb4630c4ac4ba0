import * as z from "zod/mini";
import { ENERGY_UNITS } from "../../support/units/energy.js";
import { POTENTIAL_PLACES } from "./potential-matrix.js";
import { STENCILS } from "./stencils.js";
import { TABLES_FORMAT } from "./structure/tables-format.js";

/** Rises only when an existing file would change its meaning. */
export const MODEL_FORMAT_VERSION = 1;

/** A part of the format, with the words that finish "must be …" when a value does not fit it. */
const expecting = (error: string): { error: string } => ({ error });

const number = z.number(expecting("a number"));
const index = z.int(expecting("a whole number from 0 up")).check(z.gte(0));
const count = z.int(expecting("a whole number from 1 up")).check(z.gte(1));
const listOf = <T extends z.ZodMiniType>(item: T): z.ZodMiniArray<T> =>
  z.array(item, expecting("a list"));
const perAxis = <T extends z.ZodMiniType>(item: T): z.ZodMiniArray<T> =>
  z.array(item, expecting("a list of one to three items")).check(z.minLength(1), z.maxLength(3));

/** An optional field that has one of several forms. */
const either = <const T extends readonly z.ZodMiniType[]>(
  error: string,
  ...forms: T
): z.ZodMiniOptional<z.ZodMiniUnion<T>> => z.optional(z.union(forms, { error }));

const energy = z.union([number, z.string()]);

const boundary = z.union([z.enum(["periodic", "open"]), z.strictObject({ twist: number })]);

const complexForms = [
  number,
  z.tuple([number, number]),
  z.strictObject({ re: number, im: number }),
] as const;
const spinRow = z.tuple([z.union(complexForms), z.union(complexForms)]);
const spinMatrix = z.tuple([spinRow, spinRow]);

const hopping = z.strictObject(
  {
    cell: perAxis(z.int(expecting("a whole number"))),
    from: z.optional(index),
    to: z.optional(index),
    value: z.union(
      [...complexForms, spinMatrix],
      expecting('a number, [re, im] or {"re": …, "im": …}, or a 2 × 2 matrix of them'),
    ),
  },
  expecting('{"cell": …, "from": …, "to": …, "value": …}'),
);

const orbital = z.strictObject({
  name: z.optional(z.string(expecting("text"))),
  species: z.optional(z.string(expecting("text"))),
  position: z.optional(perAxis(number)),
  energy: either("a number or a 2 × 2 matrix", number, spinMatrix),
});

const atom = z.tuple(
  [z.string(expecting("a species")), number, number, number],
  expecting("[species, x, y, z]"),
);

const sampleFields = {
  $schema: z.optional(z.string(expecting("text"))),
  formatVersion: z.optional(z.literal(MODEL_FORMAT_VERSION)),
  description: z.optional(z.string(expecting("text"))),
  size: z.optional(perAxis(count)),
  boundary: either(
    '"periodic", "open" or {"twist": radians}, or a list with one for each axis',
    boundary,
    perAxis(boundary),
  ),
  unit: z.optional(z.enum(ENERGY_UNITS, expecting('"hartree", "ev" or "rydberg"'))),
  potential: z.optional(listOf(number)),
  disorder: either(
    'a number from 0 up, [A, B], or text such as "-50..50 meV"',
    z.number(expecting("a number from 0 up")).check(z.gte(0)),
    z.tuple([energy, energy]),
    z.string(),
  ),
  twist: either("radians, or a list with one for each axis", number, perAxis(number)),
  supercell: either(
    "a matrix of whole numbers, as in [[2, -1], [1, 1]]",
    perAxis(perAxis(z.int(expecting("a whole number")))),
    z.string(),
  ),
  termination: either("a number, or one for each axis", number, perAxis(number)),
  seed: z.optional(index),
  spinors: z.optional(z.boolean(expecting("true or false"))),
  zeeman: either("three energies or expressions", z.tuple([energy, energy, energy]), z.string()),
  spinOrbit: either(
    'as in {"Se": {"p": 0.2}} or "Se:p=0.2"',
    z.record(z.string(), z.record(z.string(), energy)),
    z.string(),
    listOf(z.string()),
  ),
  shape: z.optional(z.string(expecting("an expression in x, y and z"))),
  trim: z.optional(z.boolean(expecting("true or false"))),
  field: either('tesla: a number, three, or "10 T"', number, perAxis(number), z.string()),
};

const latticeFields = {
  ...sampleFields,
  vacancies: either(
    'a list of sites such as [[0, 2, 1]], or {"fraction": …}',
    listOf(listOf(index)),
    z.strictObject({ fraction: number }),
  ),
  flux: either("a number, or a list of three", number, perAxis(number)),
};

/** The format of a model file, for each value of its "model" field. */
export const MODEL_FORMATS = {
  custom: z.strictObject({
    model: z.optional(z.literal("custom")),
    ...latticeFields,
    latticeVectors: z.optional(perAxis(perAxis(number))),
    orbitals: either(
      'their number, or a list of {"position": …, "energy": …}',
      count,
      listOf(orbital),
    ),
    hoppings: listOf(hopping),
    overlaps: z.optional(listOf(hopping)),
    potentialOn: z.optional(z.enum(POTENTIAL_PLACES, expecting('"diagonal" or "overlap"'))),
    addConjugates: z.optional(z.boolean(expecting("true or false"))),
  }),
  anderson: z.strictObject({ model: z.literal("anderson"), ...latticeFields }),
  graphene: z.strictObject({
    model: z.literal("graphene"),
    ...latticeFields,
    hopping: z.optional(number),
  }),
  structure: z.strictObject({
    model: z.literal("structure"),
    ...latticeFields,
    atoms: z.union(
      [z.string(), listOf(atom)],
      expecting("the name of a file, or a list of [species, x, y, z]"),
    ),
    latticeVectors: z.optional(perAxis(perAxis(number))),
    hopping: either("a number, or an expression in r, dx, dy and dz", number, z.string()),
    cutoff: z.optional(number),
    slaterKoster: either("the name of a file, or the tables", z.string(), TABLES_FORMAT),
    potentialOn: z.optional(z.enum(POTENTIAL_PLACES, expecting('"diagonal" or "overlap"'))),
  }),
  continuum: z.strictObject({
    model: z.literal("continuum"),
    ...sampleFields,
    spacing: either("a number, or one for each axis", number, perAxis(number)),
    stencil: z.optional(z.enum(STENCILS, expecting(`one of ${STENCILS.join(", ")}`))),
  }),
};

export type ModelFile = z.infer<(typeof MODEL_FORMATS)[keyof typeof MODEL_FORMATS]>;
export type JsonHopping = z.infer<typeof hopping>;

/** The format as a JSON Schema, for editors and other programs. */
export function modelJsonSchema(): object {
  return z.toJSONSchema(z.union(Object.values(MODEL_FORMATS)), { reused: "ref" });
}

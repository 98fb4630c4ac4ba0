import type { Argv, Options } from "yargs";
import { InputError } from "../support/errors.js";
import { bytes, oneOf, text, wholeFrom, type ValueType } from "./values.js";

/** A flag: how yargs takes it, and how what yargs found becomes its value. */
export interface Flag<T> {
  readonly option: Options;
  readonly read: (found: unknown, name: string) => T;
}

export type FlagTable = Readonly<Record<string, Flag<unknown>>>;

/** Tables of flags, by their heading in the help. */
export type FlagGroups = Readonly<Record<string, FlagTable>>;

/** The parsed values of a table of flags. */
export type ValuesOf<Table> = {
  readonly [Name in keyof Table]: Table[Name] extends Flag<infer T> ? T : never;
};

/** A flag with one value, given at most once. */
export function optional<T>(type: ValueType<T>, describe: string): Flag<T | undefined> {
  return {
    option: { type: "string", nargs: 1, describe },
    read: (found, name) => {
      if (Array.isArray(found)) throw new InputError(`--${name} is given more than once`);
      return readValue(type, found, name);
    },
  };
}

export function required<T>(type: ValueType<T>, describe: string): Flag<T> {
  const { option, read } = optional(type, describe);
  return { option: { ...option, demandOption: true }, read: read as Flag<T>["read"] };
}

export function repeatable<T>(type: ValueType<T>, describe: string): Flag<T[] | undefined> {
  return {
    option: { type: "string", nargs: 1, describe },
    read: (found, name) => [found].flat().map((each) => readValue(type, each, name)),
  };
}

/** A flag with no value. */
export function toggle(describe: string): Flag<boolean | undefined> {
  return { option: { type: "boolean", nargs: 0, describe }, read: Boolean };
}

function readValue<T>({ read, expected }: ValueType<T>, found: unknown, name: string): T {
  const given = String(found);
  // Values may begin with a minus sign, so a flag that lacks its value takes in the next flag.
  if (found === undefined || /^--[a-z]/.test(given)) {
    throw new InputError(`--${name} needs a value: ${expected}`);
  }
  const value = read(given);
  if (value === undefined) throw new InputError(`--${name} takes ${expected}, got "${given}"`);
  return value;
}

/** Declares flags, which the help lists under `heading`. */
export function declareFlags(parser: Argv, heading: string, table: FlagTable): void {
  for (const [name, { option, read }] of Object.entries(table)) {
    parser.option(name, { ...option, group: heading, coerce: (found) => read(found, name) });
  }
}

/** Refuses the first of `names` that was given. `reason` follows the flag in the message. */
export function refuseAny<Flags>(
  flags: Flags,
  names: (keyof Flags & string)[],
  reason: string,
): void {
  const name = names.find((candidate) => flags[candidate] !== undefined);
  if (name) throw new InputError(`--${name} ${reason}`);
}

export function onlyWith<Flags>(flags: Flags, names: (keyof Flags & string)[], flag: string): void {
  refuseAny(flags, names, `applies only with ${flag}`);
}

/** Refuses two of `names` together, and says whether one was given. */
export function atMostOne<Flags>(flags: Flags, names: (keyof Flags & string)[]): boolean {
  const [first, second] = names.filter((name) => flags[name] !== undefined);
  if (second) throw new InputError(`give --${first} or --${second}, not both`);
  return first !== undefined;
}

/** Requires the flag `listed`, or else all of --from, --to and --points. */
export function checkRangeFlags(flags: Readonly<Record<string, unknown>>, listed: string): void {
  const range = ["from", "to", "points"];
  for (const flag of range) atMostOne(flags, [listed, flag]);
  const missing = range.filter((flag) => flags[flag] === undefined).map((flag) => `--${flag}`);
  if (flags[listed] !== undefined || missing.length === 0) return;
  const other = missing.length === range.length ? `, or --${listed}` : "";
  throw new InputError(`missing ${missing.join(", ")}${other}`);
}

/** The flags of every command. */
export const commonFlags = {
  json: toggle("Print one JSON object in place of the table"),
  threads: optional(wholeFrom(1), "At most this many threads [as cores and memory allow]"),
  backend: optional(oneOf(["auto", "native", "wasm"]), "Kernels: auto, native or wasm [auto]"),
  memory: optional(bytes, "A cap on the whole process, such as 8GB [what the machine allows]"),
  scratch: optional(text("a folder's name"), "Keep here what does not fit in memory"),
  quiet: toggle("Show no progress bar and no notes; warnings still show"),
};

export type CommonFlags = ValuesOf<typeof commonFlags>;

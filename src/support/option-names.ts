import { InputError, type Warn } from "./errors.js";
import { shown } from "./quote.js";
import { typed, type Optional } from "./tables.js";

export const WARNS = {
  /** Told of doubtful input. By default, `console.warn`. */
  onWarning: typed<Warn>(),
};

/** Where a function's warnings go. */
export interface Warns extends Optional<typeof WARNS> {}

/** The fields that are set but not known. */
export function unknownNames(options: object, known: object): string[] {
  return Object.entries(options)
    .filter(([name, value]) => value !== undefined && !Object.hasOwn(known, name))
    .map(([name]) => name);
}

/** A misspelt option would otherwise leave its default in force without a word. */
export function refuseUnknownOptions(caller: string, options: unknown, known: object): void {
  if (options === undefined) return;
  const isList = Array.isArray(options) || ArrayBuffer.isView(options);
  if (typeof options !== "object" || options === null || isList) {
    const names = Object.keys(known).join(", ");
    throw new InputError(`the options of ${caller} must be an object: give { ${names} }`);
  }
  refuseUnknownNames(`${caller} has no option`, { ...options, onWarning: undefined }, known);
}

/** Refuses the first field that is set but not known. `lacks` begins the message. */
export function refuseUnknownNames(lacks: string, given: object, known: object): void {
  const [name] = unknownNames(given, known);
  if (name === undefined) return;
  const names = Object.keys(known);
  const advice =
    names.length > 0
      ? `: the nearest is "${nearestName(name, names)}". It takes ${names.join(", ")}`
      : "";
  throw new InputError(`${lacks} "${name}"${advice}`);
}

/** The same for an item that need not be an object. */
export function refuseUnknownFields(noun: string, item: unknown, known: object): void {
  if (typeof item !== "object" || item === null || Array.isArray(item)) return;
  refuseUnknownNames(`${noun} has no field`, item, known);
}

/** The name that the fewest edits lead to, where a part of a name, such as "tol", counts as near. */
export function nearestName(name: string, names: readonly string[]): string {
  const bare = (text: string): string => text.toLowerCase().replace(/[-_]/g, "").slice(0, 100);
  const distances = names.map((other) => {
    const [a, b] = [bare(name), bare(other)];
    const isPart = Math.min(a.length, b.length) > 2 && (a.includes(b) || b.includes(a));
    const share = editDistance(a, b) / Math.max(a.length, b.length);
    return isPart ? share / 2 : share;
  });
  return names[distances.indexOf(Math.min(...distances))];
}

/** Levenshtein's: the least number of letters to insert, delete or replace. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    }
    row = next;
  }
  return row[b.length];
}

export function checkChoice<T>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new InputError(`${name} must be one of ${choices.join(", ")}; got ${shown(value)}`);
}

import type { Option, OptionKind, OptionTable } from "../electronic/run/option-table.js";
import { optional, repeatable, required, toggle, type Flag, type FlagGroups } from "./flags.js";
import {
  complexEnergy,
  energy,
  oneOf,
  quantity,
  real,
  size,
  text,
  wholeFrom,
  type ValueType,
} from "./values.js";

const VALUE_TYPES: Record<Exclude<OptionKind, object | "switch" | "data">, ValueType<unknown>> = {
  energy,
  "complex energy": complexEnergy,
  temperature: quantity("a temperature such as 300K"),
  number: real,
  count: wholeFrom(1),
  index: wholeFrom(0),
  size,
  text: text("some text"),
};

export const hyphenated = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** Each option that has a flag, with the flag's name. */
export function flagged(options: OptionTable): { name: string; flag: string; option: Option }[] {
  return Object.entries(options).flatMap(([name, option]) => {
    const { kind, flag = hyphenated(name) } = option;
    return flag === false || kind === "data" ? [] : [{ name, flag, option }];
  });
}

function flagFor({ kind, help, ...option }: Option): Flag<unknown> {
  if (kind === "switch" || kind === "data") return toggle(help);
  const type = typeof kind === "string" ? VALUE_TYPES[kind] : oneOf(kind);
  const declare = option.repeats ? repeatable : option.required ? required : optional;
  const described = option.repeats ? help.replace(/( \[.*\])?$/, "; may be repeated$1") : help;
  return declare(type, option.default === undefined ? described : `${help} [${option.default}]`);
}

/** The flags of a calculation's options, by their heading in the help. */
export function flagsOfOptions(options: OptionTable): FlagGroups {
  const groups: Record<string, Record<string, Flag<unknown>>> = {};
  for (const { flag, option } of flagged(options)) {
    (groups[option.group ?? "Settings"] ??= {})[flag] = flagFor(option);
  }
  return groups;
}

/** The options that parsed flags give. */
export function optionsOfFlags(options: OptionTable, flags: object): Record<string, unknown> {
  const values = flags as Record<string, unknown>;
  return Object.fromEntries(flagged(options).map(({ name, flag }) => [name, values[flag]]));
}

/** The flags whose values may end in a unit of energy or of temperature. */
export function energyFlags(options: OptionTable): string[] {
  return flagged(options)
    .filter(({ option }) => /energy|temperature/.test(String(option.kind)))
    .map(({ flag }) => `--${flag}`);
}

import { InputError } from "../errors.js";

/** The energy units that a temperature can be converted to. */
export type EnergyUnit = (typeof ENERGY_UNITS)[number];

export const ENERGY_UNITS = ["hartree", "ev", "rydberg"] as const;

// The SI's defining constants, and the hartree of CODATA 2018.
const JOULES_PER_EV = 1.602176634e-19;
const AVOGADRO = 6.02214076e23;
export const EV_PER_KELVIN = 1.380649e-23 / JOULES_PER_EV;
const EV_PER: Record<EnergyUnit, number> = {
  hartree: 27.211386245988,
  rydberg: 27.211386245988 / 2,
  ev: 1,
};

/** A number with its unit, if it has one. */
interface Quantity {
  readonly value: number;
  readonly unit?: EnergyUnit | "kelvin";
}

/** The units that are read without mathjs, each with an optional prefix. */
const PLAIN_UNITS: readonly (readonly [RegExp, Quantity["unit"]])[] = [
  [/^(k|kelvins?)$/i, "kelvin"],
  [/^(ev|electronvolts?)$/i, "ev"],
  [/^(ha|eh|hartrees?)$/i, "hartree"],
  [/^(ry|rydbergs?)$/i, "rydberg"],
];
export const PREFIXES: Record<string, number> = {
  milli: 1e-3,
  k: 1e3,
  m: 1e-3,
  u: 1e-6,
  µ: 1e-6,
  μ: 1e-6,
  n: 1e-9,
};
/** The most common of those that mathjs reads. */
const RARE_UNIT = /^((°|deg)[cf]|k?(j|cal)\/mol|[kmuµμn]?j|joules?)$/i;
/** A slip of the shift key from meV or mK, and 10⁹ times as much. */
const MEGA_UNIT = /^M(eV|K)$/;
const ENERGY_EXPECTED = 'an energy such as 0.1 or "25 meV"';
const NUMBER_THEN_UNIT = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([\p{L}°].*)?$/iu;

/** `value`, an energy in the unit `from`, in the unit `to`. */
export function convertEnergy(value: number, from: EnergyUnit, to: EnergyUnit): number {
  return value * (EV_PER[checkUnit(from)] / EV_PER[checkUnit(to)]);
}

/** Whether a word is eV, hartree or rydberg, in any spelling and with any prefix. */
export function isEnergyUnit(word = ""): boolean {
  return (withPlainUnit(1, word)?.unit ?? "kelvin") !== "kelvin";
}

/** Whether a word, in whatever letter case, may be meant as a unit of energy or of temperature. */
export function looksLikeUnit(word: string): boolean {
  return withPlainUnit(1, word.toLowerCase()) !== undefined || RARE_UNIT.test(word);
}

/** Returns its argument if that names an energy unit. */
export function checkUnit(unit: EnergyUnit): EnergyUnit {
  if (Object.hasOwn(EV_PER, unit)) return unit;
  throw new InputError(`the energy unit must be hartree, ev or rydberg, got "${unit}"`);
}

/** An energy in the system's `unit`, from a number in that unit or a text such as "25 meV". */
export async function parseEnergy(value: number | string, unit?: EnergyUnit): Promise<number> {
  return energyOf(await parseQuantity(value, ENERGY_EXPECTED), value, unit);
}

/** `parseEnergy` for those that cannot wait: in eV, hartree or rydberg, with any prefix. */
export function parsePlainEnergy(value: number | string, unit?: EnergyUnit): number {
  const [number, name] = numberAndUnit(value);
  const quantity = name ? withPlainUnit(number, name) : { value: number };
  return energyOf(requireQuantity(quantity, value, ENERGY_EXPECTED), value, unit);
}

function energyOf(quantity: Quantity, value: number | string, unit?: EnergyUnit): number {
  if (quantity.unit === "kelvin") {
    throw new InputError(`expected an energy, got the temperature "${value}"`);
  }
  return inSystemUnit(quantity, unit, `"${value}"`, "a plain number");
}

/**
 * k_B·T in the system's `unit`, from exactly one of `temperature`, where a plain number is in
 * kelvin, and `kT`, where it is in that unit. Either may name its own unit: "300K", "25 meV".
 */
export async function thermalEnergy(
  { temperature, kT }: { readonly temperature?: number | string; readonly kT?: number | string },
  unit?: EnergyUnit,
): Promise<number> {
  const given = temperature ?? kT;
  if (given === undefined) throw new InputError("give a temperature or kT");
  if (temperature !== undefined && kT !== undefined) {
    throw new InputError("give a temperature or kT, not both");
  }
  const isTemperature = temperature !== undefined;
  const expected = isTemperature ? 'a temperature such as "300 K"' : 'kT such as 0.01 or "25 meV"';
  const quantity = await parseQuantity(given, expected);
  const name = isTemperature ? "the temperature" : "kT";
  if (quantity.value < 0) throw new InputError(`${name} must not be below zero, got ${given}`);
  // Zero is zero in any unit.
  if (quantity.value === 0) return 0;
  const withUnit = isTemperature ? { unit: "kelvin" as const, ...quantity } : quantity;
  return inSystemUnit(withUnit, unit, `${name} ${given}`, "kT as a plain number (--kt)");
}

function inSystemUnit(
  { value, unit: from }: Quantity,
  unit: EnergyUnit | undefined,
  subject: string,
  alternative: string,
): number {
  if (from === undefined) return value;
  if (unit === undefined) {
    throw new InputError(
      `${subject} needs the matrix's energy unit: give the unit (--unit), or ${alternative}`,
    );
  }
  return from === "kelvin"
    ? convertEnergy(value * EV_PER_KELVIN, "ev", unit)
    : convertEnergy(value, from, unit);
}

async function parseQuantity(given: number | string, expected: string): Promise<Quantity> {
  const [value, name] = numberAndUnit(given);
  const quantity = name
    ? (withPlainUnit(value, name) ?? (await withMathjsUnit(value, name)))
    : { value };
  return requireQuantity(quantity, given, expected);
}

/** The number is NaN if the text begins with none. */
export function numberAndUnit(given: number | string): [number, string | undefined] {
  const text = String(given).trim().replace(/^−/, "-");
  const [, number, name] = NUMBER_THEN_UNIT.exec(text) ?? [];
  const base = MEGA_UNIT.exec(name)?.[1];
  if (base) {
    throw new InputError(
      `M${base} is a million ${base}: write m${base} for a thousandth, or give the number in ${base}`,
    );
  }
  return [Number(number), name];
}

function requireQuantity(
  quantity: Quantity | undefined,
  given: number | string,
  expected: string,
): Quantity {
  if (quantity && Number.isFinite(quantity.value)) return quantity;
  throw new InputError(`expected ${expected}, got "${given}"`);
}

function withPlainUnit(value: number, name: string): Quantity | undefined {
  for (const [spelling, unit] of PLAIN_UNITS) {
    if (spelling.test(name)) return { value, unit };
    for (const [prefix, factor] of Object.entries(PREFIXES)) {
      const isPrefixed = name.startsWith(prefix) && spelling.test(name.slice(prefix.length));
      if (isPrefixed) return { value: value * factor, unit };
    }
  }
  return undefined;
}

async function withMathjsUnit(value: number, name: string): Promise<Quantity | undefined> {
  const { unit } = await import("mathjs");
  let quantity;
  try {
    quantity = unit(value, name.replace(/^°\s*/, "deg"));
  } catch {
    return undefined;
  }
  const measures = (reference: string): boolean => quantity.equalBase(unit(reference));
  if (measures("K")) return { value: quantity.toNumber("K"), unit: "kelvin" };
  if (measures("J")) return { value: quantity.toNumber("J") / JOULES_PER_EV, unit: "ev" };
  if (measures("J/mol")) {
    return { value: quantity.toNumber("J/mol") / (AVOGADRO * JOULES_PER_EV), unit: "ev" };
  }
  return undefined;
}

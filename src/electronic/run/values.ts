import { InputError } from "../../support/errors.js";
import { parseEnergy, type EnergyUnit } from "../../support/units/energy.js";
import type { Controls, Energy, RunControls } from "./options.js";

/** A value as an error message shows it: text in quotes, so that "2" is not taken for 2. */
export function shown(value: unknown): string {
  return typeof value === "string" ? `"${value}"` : String(value);
}

export function controlsOf(options: RunControls): Controls {
  if (typeof options !== "object" || options === null) {
    throw new InputError(`expected an object of options, got ${shown(options)}`);
  }
  const { onProgress = () => undefined, onWarning = console.warn, signal } = options;
  return { onProgress, onWarning, signal };
}

export function checkSpin(spin: unknown): 1 | 2 {
  if (spin === 1 || spin === 2) return spin;
  throw new InputError(`the spin degeneracy must be 1 or 2, got ${shown(spin)}`);
}

export function checkWholeNumber(name: string, value: number, least: number): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new InputError(`${name} must be a whole number from ${least} up, got ${shown(value)}`);
}

/** An energy in the system's unit. A refusal names the option. */
export async function checkEnergy(name: string, value: Energy, unit?: EnergyUnit): Promise<number> {
  if (value === undefined) throw new InputError(`${name} is missing`);
  return parseEnergy(value, unit).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  });
}

import { InputError, within } from "../../support/errors.js";
import { shown } from "../../support/quote.js";
import { parseEnergy, type EnergyUnit } from "../../support/units/energy.js";
import type { Controls, Energy, RunControls } from "./options.js";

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
  return within(name, () => parseEnergy(value, unit));
}

export function checkTolerance(tol: number, least: number, most: number): number {
  if (typeof tol === "number" && tol >= least && tol <= most) return tol;
  const range = `${least.toExponential()} to ${most.toExponential()}`;
  throw new InputError(`the tolerance must be from ${range}, got ${shown(tol)}`);
}

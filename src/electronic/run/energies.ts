import { InputError } from "../../support/errors.js";
import { requireMemory } from "../../support/platform/memory.js";
import type { EnergyUnit } from "../../support/units/energy.js";
import type { Energy } from "./options.js";
import { checkEnergy, checkWholeNumber } from "./values.js";

/** A task and its small results. */
const BYTES_PER_POINT = 1000;

type Range = { readonly from?: Energy; readonly to?: Energy; readonly points?: number };

/** `points` energies from `from` to `to`, both included. */
export async function energyRange(
  range: Range,
  unit?: EnergyUnit,
  bytesPerPoint = BYTES_PER_POINT,
): Promise<Float64Array> {
  const from = await checkEnergy("from", range.from as Energy, unit);
  const to = await checkEnergy("to", range.to as Energy, unit);
  const points = checkWholeNumber("the number of energies", range.points as number, 1);
  if (from > to) throw new InputError(`the energies must ascend, got from ${from} to ${to}`);
  if (points === 1 && from < to) {
    throw new InputError(`one point cannot span from ${from} to ${to}: give more, or equal ends`);
  }
  requireMemory(bytesPerPoint * points, `a range of ${points} energies`);
  const grid = new Float64Array(points).map((_, k) => from + ((to - from) * k) / (points - 1));
  return grid.fill(to, -1);
}

/** One energy or a list of them, in the system's unit. */
export async function energyList(
  name: string,
  given: Energy | ArrayLike<Energy>,
  unit?: EnergyUnit,
): Promise<number[]> {
  const list = typeof given === "object" ? Array.from(given) : [given];
  if (list.length === 0) throw new InputError(`${name} must list one energy at least`);
  return Promise.all(list.map((energy) => checkEnergy(name, energy, unit)));
}

/** The energies of the option `name`, or else of a range. */
export async function listOrRange(
  name: string,
  listed: Energy | ArrayLike<Energy> | undefined,
  range: Range,
  unit?: EnergyUnit,
  bytesPerPoint?: number,
): Promise<Float64Array> {
  const hasRange = (range.from ?? range.to ?? range.points) !== undefined;
  if (hasRange === (listed !== undefined))
    throw new InputError(`give ${name}, or from, to and points${hasRange ? ", not both" : ""}`);
  if (listed === undefined) return energyRange(range, unit, bytesPerPoint);
  return Float64Array.from(await energyList(name, listed, unit));
}

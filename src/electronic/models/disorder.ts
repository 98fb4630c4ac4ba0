import { InputError } from "../../support/errors.js";
import { numberAndUnit, parsePlainEnergy, type EnergyUnit } from "../../support/units/energy.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { spinRowsOf, upRowOf } from "../system/spin.js";
import { uniformSequence } from "./random.js";

/**
 * Random on-site energies: W for uniform on [0, W), and [A, B] or "A..B" for [A, B). Text may have
 * a unit, as in "-50..50 meV".
 */
export type Disorder = number | string | readonly [number | string, number | string];

/** W or [A, B], in the system's unit. */
export type PlainDisorder = number | readonly [number, number];

/** The one or two energies that a disorder is written with. In "A..B meV" the unit is A's too. */
export function energiesOf(given: Disorder): readonly (number | string)[] {
  const isEnergy = (end: unknown): boolean => typeof end === "number" || typeof end === "string";
  if (Array.isArray(given) && given.length === 2 && given.every(isEnergy)) return given;
  if (typeof given === "number") return [given];
  // The third dot of "1...5" could belong to either end.
  const ends = typeof given === "string" && !given.includes("...") ? given.split("..") : [];
  if (ends.length === 1) return ends;
  if (ends.length !== 2) {
    throw new InputError(`the disorder must be W, [A, B] or "A..B", got ${JSON.stringify(given)}`);
  }
  const [lowerUnit, upperUnit] = ends.map((end) => numberAndUnit(end)[1]);
  if (lowerUnit && !upperUnit) {
    throw new InputError(`the disorder's upper end needs its unit too, got "${given}"`);
  }
  return [upperUnit && !lowerUnit ? `${ends[0].trim()} ${upperUnit}` : ends[0], ends[1]];
}

export function checkDisorder(given: Disorder, unit?: EnergyUnit): PlainDisorder {
  const [first, second] = energiesOf(given).map((end) =>
    typeof end === "number" ? end : parsePlainEnergy(end, unit),
  );
  if (second === undefined) {
    if (Number.isFinite(first) && first >= 0) return first;
    throw new InputError(`the disorder must be a finite number from 0 up, got ${first}`);
  }
  if (Number.isFinite(second - first) && first <= second) return [first, second];
  throw new InputError(`the disorder's range must be finite and rise, got ${first}..${second}`);
}

export function rangeOf(disorder: PlainDisorder): readonly [number, number] {
  return typeof disorder === "number" ? [0, disorder] : disorder;
}

/** Adds a draw to each site. A spinor takes one for its two rows, which keeps Kramers pairs. */
export function addDisorder(
  values: Float64Array,
  system: Hamiltonian,
  [lower, upper]: readonly [number, number],
  seed?: number,
): void {
  const { orbitals = values.length, slots } = system.geometry?.lattice ?? {};
  const upRow = upRowOf(spinRowsOf(system), orbitals);
  const uniform = uniformSequence(seed);
  const draws = new Float64Array(orbitals);
  // A vacancy draws its number too, so removing a site leaves the others' energies alone.
  for (let site = 0, slot = 0; site < values.length; slot++) {
    const orbital = slot % orbitals;
    const up = upRow(orbital);
    if (up === orbital) draws[up] = uniform();
    if (!slots || slots[site] === slot) values[site++] += lower + (upper - lower) * draws[up];
  }
}

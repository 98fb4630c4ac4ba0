// What a sample says of the depth below its two faces.
import { largestMagnitude } from "../../../linalg/sum.js";
import { InputError } from "../../../support/errors.js";
import { requireMemory } from "../../../support/platform/memory.js";
import { agree, areAlike, type Survey } from "../../bands/survey.js";
import { image } from "../../models/assemble.js";
import { cellOf, sitePositions } from "../../models/positions.js";
import { trimCrystal } from "../../models/region.js";
import { layoutOf } from "../../models/repeat.js";
import { slotOf, type Supercell } from "../../models/supercell.js";
import { termsOf, type Term } from "../../system/crystal.js";
import { FORMULAS, type DepthProfile } from "../../system/formulas.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";

/** Formulas are followed on about so many sites, and through this range of cells. */
const [PROBED_SITES, FEWEST_CELLS, MOST_CELLS] = [2 ** 18, 256, 4096];
const LONGEST_PERIOD = 64;

/** The cells from `first` up to, but without, `end`, which repeat after `period`. */
interface Bulk {
  readonly first: number;
  readonly end: number;
  readonly period: number;
}

/** A system's formulas, from its first cell along an axis until they settle. None if they are level. */
export function depthProfileOf(system: Hamiltonian, axis: number): DepthProfile | undefined {
  const { crystal, depthProfile, [FORMULAS]: formulas } = system;
  if (!crystal || !formulas) return depthProfile;
  const { supercell } = layoutOf(system, crystal);
  const [length, orbitals] = [supercell.size[axis], crystal.orbitals.length];
  const across = supercell.slotCount / length;
  const probed = Math.max(
    2 * length,
    FEWEST_CELLS,
    Math.min(MOST_CELLS, Math.floor(PROBED_SITES / across)),
  );
  requireMemory(48 * probed * across, `a potential on ${probed} cells below a face`);

  // Cell by cell along the axis.
  const size = supercell.size.with(axis, probed);
  const sheet = supercell.size.with(axis, 1);
  const slots = new Int32Array(probed * across).map((_, k) => {
    const cell = cellOf(k % across, sheet, orbitals).with(axis, Math.floor(k / across));
    return slotOf({ ...supercell, size }, cell, k % orbitals);
  });
  const at = sitePositions(crystal, { size, periodic: supercell.periodic, orbitals, slots });
  const columns = [0, 1, 2, 3].map((k) =>
    Float64Array.from(slots, (_, site) => (k < 3 ? at[3 * site + k] : site % orbitals)),
  );
  const [x, y, z, orbital] = columns;
  for (const field of formulas.fields ?? []) {
    const values = x.map((_, k) => field(x[k], y[k], z[k], orbital[k]));
    const scale = largestMagnitude(values);
    const goesOnAs = (cellAt: (cell: number) => number): boolean =>
      values.every((value, k) => {
        const cell = Math.floor(k / across);
        return (
          cell < length || agree(value, values[k + (cellAt(cell) - cell) * across], 100 * scale)
        );
      });
    if (
      goesOnAs((cell) => cell % length) ||
      goesOnAs(() => length >> 1) ||
      goesOnAs(() => length - 1)
    )
      continue;
    throw new InputError(
      `the Zeeman field goes on changing beyond the sample's ${length} cells along axis ${axis + 1}: ` +
        "give a thicker sample, within which it levels off or repeats",
    );
  }
  const [onSite, onOverlap] = [0, 1].map(() => new Float64Array(slots.length));
  for (const { formula, isOnOverlap } of formulas.potentials) {
    const values =
      formula.atEach?.(...columns) ?? x.map((_, k) => formula(x[k], y[k], z[k], orbital[k]));
    const sums = isOnOverlap ? onOverlap : onSite;
    // What is no number must not pass for a missing site.
    sums.forEach((_, k) => (sums[k] += Number.isFinite(values[k]) ? values[k] : Infinity));
  }
  for (let k = 0; formulas.shape && k < slots.length; k++) {
    if (!formulas.shape(x[k], y[k], z[k])) [onSite[k], onOverlap[k]] = [NaN, 0];
  }

  let scale = 0;
  for (const { re, im } of termsOf(crystal.hamiltonian))
    scale = Math.max(scale, Math.hypot(re, im));
  const isAlike = (x: number, y: number, slack: number): boolean =>
    [onSite, onOverlap].every((values) =>
      values
        .subarray(x * across, (x + 1) * across)
        .every(
          (value, k) => value !== Infinity && agree(value, values[y * across + k], slack * scale),
        ),
    );
  const upTo = (cells: number, period: number): DepthProfile => ({
    period,
    onSite: onSite.slice(0, cells * across),
    onOverlap: onOverlap.slice(0, cells * across),
  });
  for (let period = 1; period <= Math.max(LONGEST_PERIOD, length); period++) {
    const last = probed - period;
    // The rounding of an oscillation grows with its argument.
    const slack = period > 1 ? probed / 32 : 1;
    let first = last;
    while (first > 0 && isAlike(first - 1, last + image(first - 1 - last, period, true), slack))
      first--;
    if (2 * first > probed) continue;
    if (first === 0 && period === 1) return undefined;
    const isFinite = [onSite, onOverlap].every((values) => !values.includes(Infinity));
    if (isFinite) return upTo(Math.max(first + period, length), period);
  }
  return upTo(length, 0);
}

/**
 * The sample made so thick along an axis that its middle is bulk, and the cells after which that
 * repeats. `step` is the period of the field, and `margin` the cells that a face may disturb.
 */
export function thickSlab(
  system: Hamiltonian,
  given: Survey,
  axis: number,
  { step, margin }: { readonly step: number; readonly margin: number },
): { slab: Survey; period: number } {
  const length = given.supercell.size[axis];
  const found = depthProfileOf(system, axis);
  const profile = found && !showsOwnBulk(given, axis, found) ? found : undefined;
  if (profile?.period === 0) {
    throw new InputError(
      `the potential or the shape does not settle along axis ${axis + 1}, so there is no bulk below ` +
        "the surface: let it level off, or use bands on a slab (--boundary)",
    );
  }
  const survey = profile ? withProfile(given, axis, profile, -1) : given;
  const bulk = bulkOf(survey, axis);
  if (!bulk) {
    throw new InputError(
      `the sample has no bulk to continue along axis ${axis + 1}: too few of its ${length} cells are ` +
        "alike. Keep disorder, vacancies and potentials near the faces of a thicker sample, or make " +
        "that axis periodic to repeat the whole sample",
    );
  }
  const own = profile?.period ?? 1;
  const period = [step, own > 1 && length % own === 0 ? length : own].reduce(lcm, bulk.period);
  const deepest = profile ? (profile.onSite.length * length) / survey.onSite.length : 0;
  const cells = 2 * period * Math.ceil((Math.max(length, deepest) + margin) / period + 1);
  let slab = stretched(survey, axis, cells, (x) => {
    if (x < bulk.first) return x;
    return x - cells + length >= bulk.end
      ? x - cells + length
      : bulk.first + ((x - bulk.first) % bulk.period);
  });
  if (profile) slab = withProfile(slab, axis, profile, 1);
  if (system.trimmed) {
    const kept = Uint8Array.from(slab.onSite, (energy) => Number(!Number.isNaN(energy)));
    trimCrystal(kept, slab.crystal, slab.supercell);
    slab = { ...slab, onSite: slab.onSite.map((energy, slot) => (kept[slot] ? energy : NaN)) };
  }
  return { slab, period };
}

/** The longest stretch of like cells, if it is long enough; or else the whole of a periodic side. */
function bulkOf(survey: Survey, axis: number): Bulk | undefined {
  const { size, periodic } = survey.supercell;
  const length = size[axis];
  const offCentre = (first: number, end: number): number => Math.abs(first + end - length);
  let best = { first: 0, end: 0, period: 1 };
  for (let first = 0, end = 1; end <= length; end++) {
    if (end < length && areAlike(survey, axis, first, end)) continue;
    const gain = end - first - (best.end - best.first);
    if (gain > 0 || (gain === 0 && offCentre(first, end) <= offCentre(best.first, best.end))) {
      best = { first, end, period: 1 };
    }
    first = end;
  }
  const cells = best.end - best.first;
  if (periodic[axis]) return 2 * cells > length ? best : { first: 0, end: length, period: length };
  return cells === length || (cells >= 2 && 4 * cells >= length) ? best : undefined;
}

/** Whether the sample is thick enough to be taken as it was built, with a face at either end. */
function showsOwnBulk(survey: Survey, axis: number, profile: DepthProfile): boolean {
  const { size, periodic, slotCount } = survey.supercell;
  const bulk = size[axis] > 2 && profile.period <= 1 ? bulkOf(survey, axis) : undefined;
  if (bulk?.period !== 1) return false;
  const across = slotCount / size[axis];
  const isBare = (values: Float64Array): boolean =>
    values
      .subarray(bulk.first * across, (bulk.first + 1) * across)
      .every(
        (value, k) =>
          Number.isNaN(value) || agree(0, value, survey.scales[k % survey.scales.length]),
      );
  const isEmpty = profile.onSite
    .subarray(bulk.first * across, (bulk.first + 1) * across)
    .every(Number.isNaN);
  return !isEmpty && (!periodic[axis] || (isBare(profile.onSite) && isBare(profile.onOverlap)));
}

/** Adds a profile, or with the sign −1 takes it out and puts back the sites that its shape cut. */
function withProfile(survey: Survey, axis: number, profile: DepthProfile, sign: 1 | -1): Survey {
  const { supercell, scales } = survey;
  const sheet: Supercell = { ...supercell, size: supercell.size.with(axis, 1) };
  const across = supercell.slotCount / supercell.size[axis];
  const last = profile.onSite.length / across - profile.period;
  const [onSite, onOverlap] = [survey.onSite.slice(), survey.onOverlap.slice()];
  for (let slot = 0; slot < onSite.length; slot++) {
    const cell = cellOf(slot, supercell.size, scales.length);
    const x = cell[axis] < last ? cell[axis] : last + ((cell[axis] - last) % profile.period);
    const at = x * across + slotOf(sheet, cell.with(axis, 0), slot % scales.length);
    const rounded = (sum: number, part: number): number =>
      sign < 0 && agree(0, sum, Math.abs(part)) ? 0 : sum;
    const isCut = Number.isNaN(profile.onSite[at]);
    onSite[slot] =
      isCut && sign < 0 ? 0 : rounded(onSite[slot] + sign * profile.onSite[at], profile.onSite[at]);
    onOverlap[slot] += sign * profile.onOverlap[at];
  }
  return { ...survey, onSite, onOverlap };
}

/** A sample of so many cells along an axis, and open there. Its cell x is a copy of `sourceOf(x)`. */
function stretched(
  survey: Survey,
  axis: number,
  cells: number,
  sourceOf: (x: number) => number,
): Survey {
  const { size, periodic, slotCount } = survey.supercell;
  const orbitals = survey.scales.length;
  const supercell = {
    ...survey.supercell,
    size: size.with(axis, cells),
    periodic: periodic.with(axis, false),
    slotCount: (slotCount / size[axis]) * cells,
  };
  requireMemory(40 * supercell.slotCount, `${cells} cells below a face`);
  const [onSite, onOverlap] = [0, 1].map(() => new Float64Array(supercell.slotCount));
  const bonds = new Map<number, readonly Term[]>();
  for (let slot = 0; slot < supercell.slotCount; slot++) {
    const cell = cellOf(slot, supercell.size, orbitals);
    const source = slotOf(survey.supercell, cell.with(axis, sourceOf(cell[axis])), slot % orbitals);
    onSite[slot] = survey.onSite[source];
    onOverlap[slot] = survey.onOverlap[source];
    const changed = survey.bonds.get(source);
    if (changed) bonds.set(slot, changed);
  }
  return { ...survey, supercell, onSite, onOverlap, bonds };
}

function lcm(a: number, b: number): number {
  let multiple = a;
  while (multiple % b !== 0) multiple += a;
  return multiple;
}

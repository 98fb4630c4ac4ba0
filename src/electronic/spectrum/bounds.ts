import type { Interval } from "../../linalg/rational/partial-fractions.js";
import { ComputationError, InputError } from "../../support/errors.js";
import { statesOf, type Channels } from "../run/channels.js";
import type { Counter } from "./counter.js";
import { discsOf, isDominant, largestCoupling, type Discs } from "./discs.js";

/** 4⁴⁰ is beyond the condition number of any overlap that is accepted. */
const MOST_WIDENINGS = 40;
/** Beyond this |ε|/kT, the rounding of an energy shows in an occupation's fourth digit. */
const COLDEST = 1e12;

/** An interval that holds every eigenvalue of H − εS. */
export async function spectralBounds(channels: Channels, counter: Counter): Promise<Interval> {
  const { analysis, pencils } = channels;
  const { size } = analysis.pattern;
  let [lower, upper, isProven] = [Infinity, -Infinity, true];
  for (const { pencil } of pencils) {
    const [h, s] = [discsOf(analysis, pencil.h), discsOf(analysis, pencil.s)];
    const holds = !pencil.s || isDominant(s, size);
    const own = gershgorin(h, holds ? s : { ...s, radius: () => 0 }, size);
    [lower, upper] = [Math.min(lower, own.lower), Math.max(upper, own.upper)];
    isProven &&= holds;
  }
  if (!Number.isFinite(upper - lower)) {
    throw new InputError("the Hamiltonian's entries are so large that their sums overflow");
  }
  if (isProven) return { lower, upper };
  return widened({ lower, upper }, largestCoupling(channels), counter, statesOf(channels));
}

/** H − εS is singular only if some row has |h_ii − εs_ii| ≤ Σ_(j≠i) |h_ij| + |ε||s_ij|. */
export function gershgorin(h: Discs, s: Discs, size: number): Interval {
  let [lower, upper] = [Infinity, -Infinity];
  for (let row = 0; row < size; row++) {
    const centre = h.centre(row);
    const radius = h.radius(row);
    const weight = s.centre(row);
    const slack = s.radius(row);
    lower = Math.min(lower, (centre - radius) / (weight + Math.sign(centre - radius) * slack));
    upper = Math.max(upper, (centre + radius) / (weight - Math.sign(centre + radius) * slack));
  }
  return { lower, upper };
}

/** Moves each end of a guess outwards, in growing steps, until no eigenvalue lies beyond it. */
async function widened(
  guess: Interval,
  coupling: number,
  counter: Counter,
  size: number,
): Promise<Interval> {
  const magnitude = Math.max(Math.abs(guess.lower), Math.abs(guess.upper));
  if (magnitude === 0) return guess;
  // A barrier at one end must not throw the other far out.
  const stepFrom = (end: number): number =>
    Math.min(magnitude / 16, 16 * Math.max(Math.abs(end), coupling) || Infinity);
  const lower = { energy: guess.lower, step: -stepFrom(guess.lower), count: 0 };
  const upper = { energy: guess.upper, step: stepFrom(guess.upper), count: size };
  let open = [lower, upper];
  for (let round = 0; round < MOST_WIDENINGS; round++) {
    for (const end of open) end.energy += end.step * 4 ** round;
    const counts = await counter.below(open.map(({ energy }) => energy));
    open = open.filter(({ count }, k) => counts[k] !== count);
    if (open.length === 0) return { lower: lower.energy, upper: upper.energy };
  }
  throw new ComputationError("the spectrum has no bounds: the overlap is too nearly singular");
}

/** Refuses a kT that is lost in the rounding of energies of this magnitude. */
export function requireResolvable(kT: number, magnitude: number): void {
  if (magnitude <= COLDEST * kT) return;
  throw new InputError(
    `kT = ${kT} is lost in the rounding of energies as large as ${magnitude.toPrecision(3)}: ` +
      `it must be at least ${(magnitude / COLDEST).toExponential(1)}`,
  );
}

/** The bounds, widened by their rounding and so that they are never a single point. */
export function withMargins({ lower, upper }: Interval, coupling: number, kT: number): Interval {
  const margin = (end: number): number =>
    1e-13 * Math.min(Math.max(-lower, upper), 1e3 * Math.max(Math.abs(end), coupling)) + 1e-9 * kT;
  return { lower: lower - margin(lower), upper: upper + margin(upper) };
}

import { ComputationError, InputError } from "../../linalg/errors.js";
import type { Engine, Interval } from "../method.js";
import type { Counter } from "./counter.js";
import { discsOf, isDominant, type Discs } from "./discs.js";

/** 4⁴⁰ is beyond the condition number of any overlap that is accepted. */
const MOST_WIDENINGS = 40;

/** An interval that holds every eigenvalue of H − εS. */
export async function spectralBounds(
  { analysis, pencil }: Engine,
  counter: Counter,
): Promise<Interval> {
  const { size } = analysis.pattern;
  const [h, s] = [discsOf(analysis, pencil.h), discsOf(analysis, pencil.s)];
  const proven = !pencil.s || isDominant(s, size);
  const interval = gershgorin(h, proven ? s : { ...s, radius: () => 0 }, size);
  if (!Number.isFinite(interval.upper - interval.lower)) {
    throw new InputError("the Hamiltonian's entries are so large that their sums overflow");
  }
  return proven ? interval : widened(interval, counter, size);
}

/** H − εS is singular only if some row has |h_ii − εs_ii| ≤ Σ_(j≠i) |h_ij| + |ε||s_ij|. */
function gershgorin(h: Discs, s: Discs, size: number): Interval {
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
async function widened(guess: Interval, counter: Counter, size: number): Promise<Interval> {
  let step = Math.max(Math.abs(guess.lower), Math.abs(guess.upper)) / 16;
  if (step === 0) return guess;
  const lower = { energy: guess.lower, outwards: -1, count: 0 };
  const upper = { energy: guess.upper, outwards: 1, count: size };
  let open = [lower, upper];
  for (let round = 0; round < MOST_WIDENINGS; round++, step *= 4) {
    for (const end of open) end.energy += end.outwards * step;
    const counts = await counter.below(open.map(({ energy }) => energy));
    open = open.filter(({ count }, k) => counts[k] !== count);
    if (open.length === 0) return { lower: lower.energy, upper: upper.energy };
  }
  throw new ComputationError("the spectrum has no bounds: the overlap is too nearly singular");
}

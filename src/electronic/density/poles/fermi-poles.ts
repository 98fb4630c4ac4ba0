import type { Complex } from "../../../linalg/complex.js";
import { rippleGrid } from "../../../linalg/rational/grid.js";
import {
  type Interval,
  largestError,
  type PartialFractions,
  type RealFunction,
  termSum,
  weightFitter,
} from "../../../linalg/rational/partial-fractions.js";
import { relocatePoles } from "../../../linalg/rational/relocate.js";
import { fermi } from "../occupation.js";
import {
  estimatedPairs,
  extraPairs,
  type FermiTarget,
  offsetsToFit,
  spreadPoles,
  startingPoles,
  stepPairs,
  stepPoles,
} from "./starting-poles.js";

/** The least tolerance that a fit reaches, whatever the interval, in double precision. */
export const FINEST_TOLERANCE = 5e-14;

export const FIT_POINTS = 2;
const CHECK_POINTS = 16;
/** At 16 points a ripple a peak is missed by at most 1 − cos(π/32) = 0.5%. */
const BETWEEN_POINTS = 1.02;

const MOST_RELOCATIONS = 6;
const MOST_TRIALS = 12;
/** After so many sets in a row that gain nothing, rounding has the last word. */
const MOST_STALLS = 3;
/** Least squares falls a little short of the best weights. */
const SPARE_PAIRS = 4;
/** With a level within this many kT of μ, a step's poles are no start for a fit. */
const LEAST_CLEARANCE = 3;

/** One set of poles, and for each offset d the weights that make it approximate f(x − d). */
export class FermiPoles {
  /** The least-squares fit of any function by these poles. */
  readonly approximate: (f: RealFunction) => PartialFractions;

  constructor(
    readonly poles: readonly Complex[],
    readonly target: FermiTarget,
  ) {
    this.approximate = weightFitter(poles, this.grid(FIT_POINTS));
  }

  /** The weights are linear in f, so as smooth in d as f is. */
  at(offset: number): PartialFractions {
    return this.approximate((x) => fermi(x - offset));
  }

  /** Bounds |r(x) − f(x − offset)| on the whole interval, its gap apart. */
  errorAt(offset: number): number {
    return this.errorOver([offset], CHECK_POINTS);
  }

  errorOver(offsets: readonly number[], perRipple: number): number {
    const grid = this.grid(perRipple);
    const errors = offsets.map((offset) => {
      const r = this.at(offset);
      const measured = largestError(r, (x) => fermi(x - offset), grid);
      return BETWEEN_POINTS * measured + Number.EPSILON * (1 + termSum(r));
    });
    return Math.max(...errors);
  }

  /** Resolves f as well as r: f's own nearest pole counts, should the fit have none there. */
  grid(perRipple: number): Float64Array {
    const nearest = { re: 0, im: Math.PI };
    const covered = this.poles.some(({ re, im }) => Math.hypot(re, im - nearest.im) < 1);
    return gridOn(this.target, covered ? this.poles : [nearest, ...this.poles], perRipple);
  }
}

/** A grid on the interval, or on both sides of its gap. */
function gridOn(target: FermiTarget, poles: readonly Complex[], perRipple: number): Float64Array {
  const { lower, upper, gap } = target;
  if (!gap) return rippleGrid(poles, target, perRipple);
  const below = rippleGrid(poles, { lower, upper: gap.lower }, perRipple);
  const above = rippleGrid(poles, { lower: gap.upper, upper }, perRipple);
  return Float64Array.from([...below, ...above]).sort();
}

interface Trial {
  readonly expansion: FermiPoles;
  readonly error: number;
}

/** The fewest poles found that meet the tolerance; failing that, the most accurate set found. */
export function fitFermi({ gap, ...whole }: FermiTarget): FermiPoles {
  if (!gap) return fitWhole(whole);
  const target = { ...whole, gap };
  const clearance = Math.min(-gap.lower, gap.upper) - target.window;
  if (clearance > Math.log(16 / target.tolerance)) return fitStep(target, gap);
  const plain = fitWhole(whole);
  if (clearance < LEAST_CLEARANCE || stepPairs(target) > plain.poles.length) return plain;
  const start = (pairs: number): Complex[] => stepPoles(pairs, target, gap);
  const gapped = fewestPoles(target, [], stepPairs(target), start, plain.poles.length);
  const isBetter =
    gapped.poles.length < plain.poles.length && measure(gapped).error <= target.tolerance;
  return isBetter ? gapped : plain;
}

/** Where f is 0 or 1 at every level, no relocation betters Zolotarev's poles. */
function fitStep(target: FermiTarget, gap: Interval): FermiPoles {
  const least = Math.max(Math.ceil(stepPairs(target)), 1);
  let best: Trial | undefined;
  for (let pairs = least; pairs <= least + SPARE_PAIRS; pairs++) {
    const trial = measure(new FermiPoles(stepPoles(pairs, target, gap), target));
    if (!best || trial.error < best.error) best = trial;
    if (best.error <= target.tolerance) break;
  }
  return (best as Trial).expansion;
}

function fitWhole(target: FermiTarget): FermiPoles {
  const single = { ...target, window: 0 };
  const start = (pairs: number): Complex[] => startingPoles(pairs, target);
  const forCentre = fewestPoles(single, [], estimatedPairs(single), start);
  if (target.window === 0) return forCentre;
  const { poles } = forCentre;
  const spread = (pairs: number): Complex[] => spreadPoles(poles, pairs, target.window);
  const pairs = poles.length + extraPairs(target);
  return fewestPoles(target, poles, pairs, poles.length > 0 ? spread : start);
}

/**
 * Tries the poles `least` as they are, then larger sets from `start`, of about `expected` pairs.
 * With a `rival` of so many pairs at hand, it gives up once it is unlikely to beat that.
 */
function fewestPoles(
  target: FermiTarget,
  least: readonly Complex[],
  expected: number,
  start: (pairs: number) => Complex[],
  rival = Infinity,
): FermiPoles {
  const { tolerance } = target;
  let best = measure(new FermiPoles(least, target));
  if (best.error <= tolerance) return best.expansion;

  let [tooFew, enough] = [least.length, rival];
  let stalls = 0;
  let pairs = Math.max(Math.round(expected), tooFew + 1);
  for (let round = 0; round < MOST_TRIALS && pairs < enough; round++) {
    const trial = refine(start(pairs), target);
    if (trial.error <= Math.max(tolerance, best.error)) [best, stalls] = [trial, 0];
    else stalls++;
    // The error falls by about the same factor with each pair.
    const gain = Math.max(Math.log(4 / trial.error) / pairs, 0.5);
    const missing = Math.log(trial.error / tolerance) / gain;
    if (stalls === MOST_STALLS || pairs + missing / 2 >= rival) break;
    if (missing <= 0) enough = pairs;
    else tooFew = pairs;
    const change = missing <= 0 ? Math.ceil(missing - 0.2) : Math.max(Math.round(missing), 1);
    pairs = Math.max(pairs + Math.min(change, 4), tooFew + 1);
  }
  return best.expansion;
}

/** Relocates the poles until they meet the tolerance or stop improving. */
function refine(start: readonly Complex[], target: FermiTarget): Trial {
  const functions = offsetsToFit(target).map((d) => (x: number) => fermi(x - d));
  const options = { clearance: 1, damping: target.tolerance / 100 };
  const relocate = (poles: readonly Complex[]): Complex[] =>
    relocatePoles(poles, functions, gridOn(target, poles, FIT_POINTS), options);
  const improve = (poles: readonly Complex[]): Trial =>
    measure(new FermiPoles(relocate(poles), target));

  let best = improve(target.window > 0 ? start : relocate(start));
  for (let step = 2; step < MOST_RELOCATIONS && best.error > target.tolerance; step++) {
    const next = improve(best.expansion.poles);
    const gain = best.error / next.error;
    if (gain > 1) best = next;
    if (!(gain > 1.02 && gain ** 2 * target.tolerance > best.error) && !(gain > 2)) break;
  }
  return best;
}

/** The error over the window. A margin covers what the coarser grid and the few offsets miss. */
function measure(expansion: FermiPoles): Trial {
  const { window } = expansion.target;
  if (window === 0) return { expansion, error: expansion.errorAt(0) };
  const offsets = Array.from({ length: 13 }, (_, j) => window * Math.cos((Math.PI * j) / 12));
  return { expansion, error: 1.25 * expansion.errorOver(offsets, CHECK_POINTS / 4) };
}

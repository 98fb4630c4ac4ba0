import { joined } from "../../linalg/complex.js";
import { addScaled } from "../../linalg/sum.js";
import type { Cooling } from "./cooling.js";
import type { Occupied } from "./electrons.js";
import { interactionOf, sampleOf, spinsOf, totalsOf, type Loop } from "./loop.js";
import type { Trial } from "./mixing/anderson.js";
import { descend, type Descent } from "./mixing/descent.js";
import { mix } from "./mixing/mixer.js";
import { screened } from "./mixing/screening.js";
import { difference, largestOnSite } from "./mixing/vectors.js";
import type { ScfStep } from "./result.js";
import { fieldOf, type Field } from "./terms/term.js";

/** The poles' tolerance: at first, and as a share of the least change so far. */
const INNER = { first: 1e-4, share: 1e-3 };
/** Where order can set in, so many steps let it grow before any is extrapolated. */
const PLAIN_STEPS = 2;

/** All that the next step needs, as plain data. Densities are laid out as `Occupied.density`. */
export interface ScfState {
  readonly input: Float64Array;
  /** The latest first. */
  readonly trials: readonly Trial[];
  readonly history: readonly ScfStep[];
  /** The steps before the mixing last began afresh. */
  readonly since?: number;
  readonly converged: boolean;
  /** Whether the solution is known to be a minimum. */
  readonly isStable?: boolean;
  readonly cooling?: Cooling;
  readonly descent?: Descent;
  readonly last?: LastStep;
}

export interface LastStep {
  readonly input: Float64Array;
  readonly output: Occupied;
  /** The least free energy of any step `since`, and by how much this one's is surely higher. */
  readonly lowest: number;
  readonly excess: number;
}

/** Finds the electrons in the field of the input density, and mixes the next input. */
export async function takeStep(state: ScfState, loop: Loop): Promise<ScfState> {
  const { sites, terms, tol, kT, electrons } = loop;
  const spins = spinsOf(state.input, loop);
  const field = fieldOf(terms, spins);
  const isSplit = loop.spin === 2 && field.up.some((v, site) => v !== field.down[site]);
  const isPolarized = state.input.length > sites || isSplit;
  const isNewLayout = isPolarized && state.input.length === sites;
  const input = isNewLayout ? joined([spins.up, spins.down]) : state.input;

  const finest = Math.max(Math.min(tol / 100, 1e-6), 1e-12);
  const recent = state.history.slice(state.since);
  const least = recent.reduce((best, { change }) => Math.min(best, change), Infinity);
  const isFine = least < 300 * tol || state.cooling;
  const inner = isFine ? finest : Math.min(INNER.share * least, INNER.first);
  const output = await electrons.occupy(field, { isPolarized, kT, tol: inner }, state.last?.output);
  const change = difference(output.density, input);

  const { residual, poles } = await precondition(change, field, output, loop);
  const record = {
    step: state.history.length + 1,
    change: largestOnSite(change, sites),
    ...totalsOf(output, loop).totals,
    poles: output.poles + poles,
  };

  const sample = { ...sampleOf(output, loop, inner), isNearest: record.change < least };
  const { trials = [], descent: before }: Partial<ScfState> = isNewLayout ? {} : state;
  const isConvex = terms.every((term) => term.isConvex);
  const mayOrder = terms.some(({ orders }) => orders.length > 0) || (isPolarized && !isConvex);
  const descent =
    isConvex || loop.isOpen ? undefined : descend(before, sample, interactionOf(loop));
  const isPlain = mayOrder && record.step <= PLAIN_STEPS;
  const mixed = await mix({ input, residual }, trials, { isPlain, sites, descent, isConvex });
  const { value, error } = sample;
  const lowest = Math.min(state.last?.lowest ?? Infinity, value + error);
  return {
    ...state,
    input: mixed.input,
    trials: mixed.trials,
    descent,
    history: [...state.history, record],
    // Near a transition a small change hides a long way to go.
    converged: inner <= finest && Math.max(record.change, mixed.distance) <= tol,
    last: { input, output, lowest, excess: value - error - lowest },
  };
}

async function precondition(
  change: Float64Array,
  field: Field,
  { muBySpin }: Occupied,
  { sites, terms, electrons, filling, bySpin, kT }: Loop,
): Promise<{ residual: Float64Array; poles: number }> {
  if (!terms.some((term) => term.response)) return { residual: change, poles: 0 };
  const isPolarized = change.length > sites;
  const groups = bySpin && isPolarized ? 2 : 1;
  const states = await electrons.statesAtMu(field, isPolarized, kT, muBySpin);
  const response = (density: Float64Array): Float64Array => {
    const sum = new Float64Array(sites);
    for (const term of terms) if (term.response) addScaled(sum, 1, term.response(density));
    return sum;
  };
  const conserved = "mu" in filling ? 0 : groups;
  return { residual: screened(change, { sites, states, conserved, response }), poles: 2 * groups };
}

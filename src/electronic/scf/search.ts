// What comes between the steps: off a saddle, back to a lower state, or to another kT.
import { cooled } from "./cooling.js";
import { fieldAt, totalsOf, type Loop } from "./loop.js";
import { retreatTo } from "./mixing/descent.js";
import { difference, largestOnSite } from "./mixing/vectors.js";
import { belowLimit, belowSaddle, type Probe } from "./stability.js";
import { takeStep, type LastStep, type ScfState } from "./step.js";

/** A cold run has stalled if so many steps have not halved its least change. */
const PATIENCE = 6;
/** It is then warmed to this share of the swing of its potential, or of the couplings if less. */
const WARMTH = { swing: 1 / 4, coupling: 1 / 128 };
/** The tolerance at each kT of a cooling, as a share of the limit's, and of the limit's error so far. */
const STAGE = { tol: 1 / 16, error: 1e-3 };

/** The state with its mixing begun afresh from `input`. */
export function restarted(state: ScfState, input: Float64Array): ScfState {
  const { history, last, cooling } = state;
  return {
    input,
    trials: [],
    history,
    since: history.length,
    converged: false,
    cooling,
    last: last && { ...last, lowest: Infinity, excess: 0 },
  };
}

/** One step, and what follows from it. `probeOf` says what a solution must be stable against. */
export async function advance(
  before: ScfState,
  given: Loop,
  probeOf: (input: Float64Array) => Probe | undefined,
): Promise<ScfState> {
  if (given.isOpen) return { ...(await takeStep(before, given)), isStable: true };
  const { cooling } = before;
  const stageTol = Math.max(
    STAGE.tol * given.tol,
    STAGE.error * Math.min(cooling?.error ?? 1, 0.01),
  );
  const loop = cooling
    ? { ...given, kT: cooling.kT, tol: cooling.kT > given.kT ? stageTol : given.tol }
    : given;
  const state = await takeStep(before, loop);
  if (!state.converged) return cooling ? state : warmedIfStalled(state, loop);

  const { input, output, excess, lowest } = state.last as LastStep;
  if (excess > 0 && state.descent) {
    const descent = retreatTo(state.descent.mixture);
    const next = restarted(state, descent.mixture.density);
    return { ...next, descent, last: { input, output, excess, lowest } };
  }

  const next = cooling && cooled(cooling, { kT: cooling.kT, input, output }, given);
  const isLimit = next && (loop.kT === given.kT || next.cooling.error <= given.tol);
  const probe = (!cooling || isLimit || cooling.stages.length === 0) && probeOf(input);
  let lower = probe && (await belowSaddle(input, output, probe, loop));
  // Order can set in below the last kT of a cooling, and its limit knows nothing of that.
  if (probe && !lower && isLimit && loop.kT > given.kT)
    lower = await belowLimit(next.limit.input, next.limit.output, probe, given);
  if (lower) return { ...restarted(state, lower.density), cooling: undefined };
  if (!next) return { ...state, isStable: Boolean(probe) };

  // With a gap the steps need no more help.
  if (output.entropy <= given.tol) return { ...restarted(state, input), cooling: undefined };
  if (!isLimit) return { ...restarted(state, next.input), cooling: next.cooling };
  const record = {
    ...state.history[state.history.length - 1],
    ...totalsOf(next.limit.output, given).totals,
    ...(loop.kT > given.kT && { change: next.cooling.error }),
  };
  return {
    ...state,
    history: state.history.with(-1, record),
    isStable: Boolean(probe),
    cooling: undefined,
    last: { input: next.limit.input, output: next.limit.output, lowest, excess },
  };
}

function warmedIfStalled(state: ScfState, loop: Loop): ScfState {
  const changes = state.history.slice(state.since).map(({ change }) => change);
  if (Math.min(...changes.slice(-PATIENCE)) < Math.min(...changes.slice(0, -PATIENCE)) / 2) {
    return state;
  }
  const { input, output } = state.last as LastStep;
  const [from, to] = [input, output.density].map((density) => fieldAt(density, loop).up);
  const swing = largestOnSite(difference(to, from), loop.sites);
  const kT = Math.min(WARMTH.swing * swing, WARMTH.coupling * loop.coupling || Infinity);
  if (kT <= 4 * loop.kT) return state;
  return { ...restarted(state, state.input), cooling: { kT, stages: [] } };
}

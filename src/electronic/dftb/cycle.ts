/** The cycle of self-consistent charges. */
import { accurateSum, dot } from "../../linalg/sum.js";
import type { Context } from "../run/context.js";
import type { Trial } from "../scf/mixing/anderson.js";
import { mix } from "../scf/mixing/mixer.js";
import { screened } from "../scf/mixing/screening.js";
import { difference, largestOnSite } from "../scf/mixing/vectors.js";
import type { ChargeTerm } from "./charge-term.js";
import type { Electrons, Occupied } from "./electrons.js";

/** Of `tol`, the shares of the last change and of each orbital's error. */
const [CHANGE_SHARE, ORBITAL_SHARE] = [0.5, 0.25];
/** A step's density is found to this share of the change that it is expected to make. */
const LOOSENESS = 0.03;
/** The change is expected to shrink by this much in a step. */
const SHRINKING = 0.15;
/** Below so many atoms charge does not slosh. More states for an atom and an eV would only slow the local modes. */
const [SLOSHING_FROM, MOST_STATES] = [30, 0.15];

/** A residual that comes back against the last by this share of it shows a move that was too long. */
const REBOUND = 0.3;

/** Plain data to go on from. */
export interface CycleState {
  /** The populations whose potential comes next. */
  readonly input: Float64Array;
  readonly trials: readonly Trial[];
  readonly steps: number;
  /** The change that the next step is expected to make. */
  readonly expected: number;
  readonly last?: Pick<Occupied, "mu" | "gap">;
  /** The most that a move may change an atom. */
  readonly reach?: number;
  /** ∂n/∂μ of each atom, which the trials were screened with. */
  readonly states?: number;
}

export interface Cycle {
  readonly electrons: Electrons;
  /** Without it, one step is all. */
  readonly charges?: ChargeTerm;
  /** The number of electrons. */
  readonly total: number;
  readonly kT: number;
  readonly tol: number;
  readonly maxSteps: number;
}

export interface Outcome extends Pick<CycleState, "steps"> {
  readonly converged: boolean;
  readonly change: number;
  readonly potential: Float64Array;
  readonly output: Occupied;
  /** The best estimate of the self-consistent populations. */
  readonly next: Float64Array;
}

export async function runCycle(
  context: Context,
  cycle: Cycle,
  state: CycleState,
): Promise<Outcome> {
  const { electrons, charges, total, kT, tol, maxSteps } = cycle;
  const sites = state.input.length;
  const finest = Math.min(ORBITAL_SHARE * tol, 1e-3);
  for (;;) {
    const { expected } = state;
    // Cuts and extrapolation leak a little charge, to which a periodic potential is sensitive.
    const leak = (accurateSum(state.input) - total) / sites;
    const input = state.input.map((n) => n - leak);
    const steps = state.steps + 1;
    const potential = charges?.evaluate(input).potential ?? new Float64Array(sites);
    // The forces need P and W, which are worth their cost only in a step that may be the last.
    const mayEnd = !charges || expected < tol || steps >= maxSteps;
    const inner = mayEnd ? finest : Math.min(Math.max(LOOSENESS * expected, finest), 1e-3);
    const output = await electrons.occupy(
      context,
      potential,
      { tol: inner, wantsWaves: mayEnd },
      state.last,
    );
    const raw = difference(output.populations, input);
    const change = charges ? largestOnSite(raw, sites) : 0;
    const converged = mayEnd && change <= CHANGE_SHARE * tol;

    // A metal's entropy is π²kT/3 times its density of states.
    const own =
      sites < SLOSHING_FROM || kT === 0 ? 0 : (3 * output.entropy) / (Math.PI ** 2 * kT * sites);
    const states = state.states || (own > 1e-3 * MOST_STATES ? Math.min(own, MOST_STATES) : 0);
    const response = (x: Float64Array): Float64Array => (charges as ChargeTerm).response(x);
    const residual =
      states && charges
        ? screened(raw, { sites, states: raw.map(() => states), conserved: 1, response })
        : raw;
    const earlier = states === (state.states ?? 0) ? state.trials : [];
    const { input: next, trials } = await mix({ input, residual }, earlier, {
      isPlain: false,
      sites,
    });
    if (converged || steps >= maxSteps)
      return { converged, change, steps, potential, output, next };

    // A level that crosses μ throws the charge back and forth, and shorter moves close in on it.
    const [before] = earlier;
    const hasOvershot =
      before && dot(residual, before.residual) < -REBOUND * dot(before.residual, before.residual);
    const reach = hasOvershot
      ? largestOnSite(difference(input, before.input), sites) / 2
      : 1.4 * (state.reach ?? Infinity);
    const move = difference(next, input);
    const share = Math.min(reach / largestOnSite(move, sites) || 0, 1);
    state = {
      input: input.map((n, a) => n + share * move[a]),
      ...{ trials, steps, states, reach, expected: SHRINKING * change },
      last: { mu: output.mu, gap: output.gap },
    };
    context.engines.options.journal?.keep(state);
    context.controls.onProgress({ stage: "charges", done: steps, total: maxSteps });
  }
}

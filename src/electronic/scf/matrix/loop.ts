import { accurateSum, addScaled, largestMagnitude } from "../../../linalg/sum.js";
import { meshedCellOf } from "../../bands/mesh.js";
import type { Context } from "../../run/context.js";
import { Electrons } from "../electrons.js";
import { lbfgsMove, type Memory } from "../mixing/lbfgs.js";
import { screened } from "../mixing/screening.js";
import { difference } from "../mixing/vectors.js";
import { SCF_OPTIONS, type ScfOptions } from "../options.js";
import type { ScfProblem } from "../problem.js";
import type { ScfResult, ScfStep } from "../result.js";
import { ownSequence } from "../start.js";
import { hasSpinors, meanCouplingOf } from "./basis.js";
import { energyOf } from "./energy.js";
import { Filler, type Filled } from "./filler.js";
import { modelOf, type Model } from "./model.js";
import { Operators } from "./operators.js";
import { askedOf, fieldsOf, totalsOf } from "./result.js";
import { startOf } from "./start.js";
import { partOf, turningPart } from "./variables.js";

/** The poles' tolerance: at first, and as a share of the least change so far. */
const INNER = { first: 1e-5, share: 1e-3 };

/** An electron count is met to the tolerance in every so many orbitals. */
const COUNTED = 100;

/** What a work directory keeps between steps. The input is the variables, and then μ ∂n/∂μ. */
interface Kept {
  readonly state: {
    readonly input: Float64Array;
    readonly history: readonly ScfStep[];
    readonly converged: boolean;
    readonly memory?: Memory;
    readonly last?: Filled;
  };
  readonly maxSteps: number;
}

/** The self-consistent run for terms on the density matrix. */
export async function solveOnMatrix(
  context: Context,
  options: ScfOptions,
  problem: ScfProblem,
): Promise<ScfResult> {
  const { journal } = context.engines.options;
  const { tol, filling, kT } = problem;
  const model = await modelOf(context, options, problem);
  const { basis, variables, terms, isSpinless } = model;
  const { length, orbitals } = variables;
  const slopesAt = (x: Float64Array): Float64Array =>
    energyOf(terms, variables, x, isSpinless).slopes;
  const start = await startOf(context, options, problem, model, slopesAt);
  const operators = new Operators(basis, variables, model.flips);
  // With pairing μ is inside the matrix, so an electron count makes it one more variable.
  const count = operators.isPaired && "electrons" in filling ? filling.electrons : undefined;
  const weights = stiffnessOf(model, start, slopesAt);
  // About ∂n/∂μ of a site.
  const states = 1 / (meanCouplingOf(basis) / 1.5 + 2 * kT || largestMagnitude(weights) || 1);
  if (count !== undefined) weights[length] = orbitals / states;
  const metric = {
    weights,
    isTied: operators.isPaired ? (k: number) => k < orbitals || k === length : undefined,
    screen: screeningOf(model, states, "mu" in filling ? 0 : 1),
    turning: (change: Float64Array, x: Float64Array) => turningPart(variables, change, x),
  };

  const kept = journal?.latest as Kept | undefined;
  const maxSteps = options.maxSteps ?? kept?.maxSteps ?? SCF_OPTIONS.maxSteps.default;
  let state = kept?.state ?? { input: new Float64Array(length + 1), history: [], converged: false };
  if (!kept) state.input.set(start);
  if (!kept && count !== undefined) {
    state.input[length] =
      states * (await normalMu(context, problem, options, model, slopesAt(start)));
  }

  const finest = Math.max(Math.min(tol / 1000, 1e-6), 1e-12);
  const filler = new Filler(context, problem, basis, operators);
  try {
    while (!state.converged && state.history.length < maxSteps) {
      const { input, history, last: before } = state;
      const least = history.reduce((best, { change }) => Math.min(best, change), Infinity);
      const inner =
        least < 30 * tol ? finest : Math.max(Math.min(INNER.share * least, INNER.first), finest);
      const mu = "mu" in filling ? filling.mu : input[length] / states;
      const slopes = slopesAt(input.subarray(0, length));
      const { filled } = await filler.fill(slopes, { tol: inner, mu, before });

      const residual = new Float64Array(length + 1);
      residual.set(difference(filled.output, input.subarray(0, length)));
      if (count !== undefined) {
        const lacking = (count - accurateSum(filled.output.subarray(0, orbitals))) / orbitals;
        for (let i = 0; i < orbitals; i++) residual[i] += lacking;
        residual[length] = lacking;
      }
      weights.forEach((weight, k) => weight === 0 && (residual[k] = 0));
      const { move, memory } = lbfgsMove({ input, residual }, state.memory, metric);
      const change = largestMagnitude(residual);
      const { totals } = totalsOf(model, filled, kT);
      const step = { step: history.length + 1, change, ...totals, poles: filled.poles };
      // Near a transition a small change hides a long way to go.
      const miscount = Math.abs(residual[length]) * Math.min(orbitals, COUNTED);
      const converged =
        inner <= finest && Math.max(change, largestMagnitude(move), miscount) <= tol;
      addScaled(move, 1, input);
      state = { input: move, history: [...history, step], converged, memory, last: filled };
      journal?.keep({ state, maxSteps } satisfies Kept);
      options.onStep?.(step);
    }
    const [last, { input }] = [state.last as Filled, state.memory as Memory];
    last.warnings.forEach((warning) => context.controls.onWarning(warning));
    // The field that the last density was found in, so that the two belong together exactly.
    const slopes = slopesAt(input.subarray(0, length));
    const { converged, history } = state;
    return {
      converged,
      steps: history.length,
      history: [...history],
      ...fieldsOf(context, options, model, last, slopes, kT),
      ...(await askedOf(options, { basis, operators, filler }, slopes, {
        tol: finest,
        mu: last.mu,
      })),
    };
  } finally {
    await filler.dispose();
  }
}

/** The size of ∂²E/∂x² for each kind of variable. One on which no energy depends is not mixed. */
function stiffnessOf(
  { variables, mixesDensity }: Model,
  x: Float64Array,
  slopesAt: (x: Float64Array) => Float64Array,
): Float64Array {
  const NUDGE = 1e-4;
  const [uniform, base] = [ownSequence(), slopesAt(x)];
  const mixed = [...variables.parts].filter(([part]) => mixesDensity || /pairs/i.test(part));
  const sizes = mixed.map(([, [first, end]]) => {
    const moved = x.map((value, k) =>
      k < first || k >= end ? value : value + NUDGE * (uniform() < 0.5 ? -1 : 1),
    );
    const change = difference(slopesAt(moved), base).subarray(first, end);
    return (
      Math.sqrt(accurateSum(change.map((v) => v * v)) / (change.filter(Boolean).length || 1)) /
      NUDGE
    );
  });
  const least = 1e-3 * Math.max(...sizes) || 1;
  const weights = new Float64Array(x.length + 1);
  mixed.forEach(([, [first, end]], k) => weights.fill(Math.max(sizes[k], least), first, end));
  return weights;
}

/** Damps the long waves of charge that a repulsion of long range would overdrive. */
function screeningOf(
  { terms, variables }: Model,
  perSite: number,
  conserved: number,
): (residual: Float64Array) => Float64Array {
  if (!terms.some((term) => term.response)) return (residual) => residual;
  const sites = variables.orbitals;
  const states = new Float64Array(sites).fill(perSite);
  const response = (change: Float64Array): Float64Array => {
    const sum = new Float64Array(sites);
    for (const term of terms) if (term.response) addScaled(sum, 1, term.response(change));
    return sum;
  };
  return (residual) => {
    const damped = residual.slice();
    damped.set(screened(residual.subarray(0, sites), { sites, states, conserved, response }));
    return damped;
  };
}

/** μ without pairing, in the starting potential. */
async function normalMu(
  context: Context,
  problem: ScfProblem,
  options: ScfOptions,
  { basis, variables }: Model,
  slopes: Float64Array,
): Promise<number> {
  const { hamiltonian } = context;
  const onOrbitals = partOf(variables, slopes, "charge");
  const up = hasSpinors(hamiltonian)
    ? Float64Array.from(basis.orbitalOf, (i) => onOrbitals[i])
    : onOrbitals;
  const electrons = new Electrons(context, problem, meshedCellOf(hamiltonian, options));
  // A gap smears the levels as a temperature does.
  const kT = Math.max(problem.kT, meanCouplingOf(basis) / 64);
  return (await electrons.occupy({ up, down: up }, { isPolarized: false, kT, tol: 1e-4 }))
    .muBySpin[0];
}

import type { Values } from "../../../linalg/complex.js";
import type { SearchResult, SearchTask, State } from "../../../linalg/iterate/collection.js";
import { ComputationError, InputError } from "../../../support/errors.js";
import type { Calculation } from "../../run/calculation.js";
import { calculate } from "../../run/calculator.js";
import { summarize, type Context } from "../../run/context.js";
import type { Engine } from "../../run/engine.js";
import { runOne } from "../../run/in-order.js";
import type { EngineOptions, Controls } from "../../run/options.js";
import { checkEnergy, checkWholeNumber } from "../../run/values.js";
import type { System } from "../../system/hamiltonian.js";
import { spectralBounds } from "../bounds.js";
import type { Counter } from "../counter.js";
import { couplingSizes, discsOf } from "../discs.js";
import { prepare } from "../prepare.js";
import { BLUR } from "../resolution.js";
import { takeCensus, type Census, type Request } from "./census.js";
import { STATES_OPTIONS, type StatesOptions } from "./options.js";
import { STATES_RESULT, type StatesResult } from "./result.js";

/** Levels this near to each other, relative to the scale of H, tie. Residuals leave them that uncertain. */
const TIE = 1e-11;
const LEAST_SCALE = 1e-100;
const MOST_BARREN_SEARCHES = 3;

export const statesCalculation: Calculation<StatesOptions, StatesResult> = {
  name: "states",
  options: STATES_OPTIONS,
  result: STATES_RESULT,
  solve: solveStates,
  keepsResult: true,
};

/** The levels nearest an energy, and their vectors. Counts prove that none was missed. */
export function states(
  system: System,
  options: StatesOptions & EngineOptions,
): Promise<StatesResult> {
  return calculate(statesCalculation, system, options);
}

async function solveStates(context: Context, options: StatesOptions): Promise<StatesResult> {
  const { hamiltonian, controls } = context;
  const { size } = hamiltonian.matrix;
  const near = await checkEnergy("near", options.near, hamiltonian.unit);
  const count = checkWholeNumber("the count", options.count, 1);
  if (count > size) throw new InputError(`${size} sites have only ${size} levels, not ${count}`);

  const { pencil, runner } = context.engines.inverting(hamiltonian);
  const search = {
    kind: "search",
    isOrthogonal: !hamiltonian.overlap,
    wanted: count,
    floor: 0,
    round: 0,
  } as const;
  await runner.requireRoom?.({ ...pencil, found: [] }, { ...search, scale: 1, shift: near });
  const { engine, counter } = await prepare(context);
  const { lower, upper } = await spectralBounds(engine, counter);
  const { typical, largest } = couplingSizes(engine);
  // Couplings that are far below any rounding of the levels would make the solves overflow.
  const least = Math.min(LEAST_SCALE, Number.EPSILON ** 2 * Math.max(-lower, upper));
  const scale = Math.max(typical || leastOnSite(engine), least);
  // From outside the spectrum, the levels come in the same order as from its end.
  const target = Math.min(Math.max(near, lower), upper);
  const resolution = (energy: number): number =>
    Math.max(TIE * Math.max(scale, energy), BLUR * largest);
  const { found, solves, nearest, leftOut } = await collectNearest(
    { ...engine, ...controls },
    { ...search, scale, shift: target },
    counter,
    { target, count, resolution },
  );
  if (leftOut > 0) {
    controls.onWarning(
      `the choice of the furthest states is arbitrary: ${leftOut} more ${leftOut > 1 ? "are" : "is"} ` +
        `just as near to ${near}, and a count of ${count + leftOut} takes them all`,
    );
  }

  const ascending = nearest.map((k) => found[k]).sort((a, b) => a.energy - b.energy);
  return {
    energies: Float64Array.from(ascending, ({ energy }) => energy),
    vectors: ascending.map(({ vector }) => withFixedPhase(vector)),
    near,
    residual: ascending.reduce((most, { residual }) => Math.max(most, residual), 0),
    leftOut,
    counts: counter.done,
    solves,
    ...summarize(context, engine),
  };
}

async function collectNearest(
  engine: Engine & Controls,
  first: SearchTask,
  counter: Counter,
  request: Request,
): Promise<Census & SearchResult> {
  const { target, count } = request;
  let [task, found, solves]: [SearchTask, State[], number] = [first, [], 0];
  for (let barren = 0; barren < MOST_BARREN_SEARCHES;) {
    const pencil = { ...engine.pencil, found };
    const added = await runOne({ ...engine, pencil }, "states", task);
    [found, solves] = [[...found, ...added.found], solves + added.solves];
    barren = added.found.length > 0 ? 0 : barren + 1;
    const census = found.length < count ? undefined : await takeCensus(found, request, counter);
    if (census?.missing === 0) return { ...census, found, solves };
    // A level at 0 with weak couplings has no scale of its own, and a search for it gets stuck. But it
    // is seen from the target, at right angles to the levels held, and so inherits their rounding.
    const inherited = found.reduce(
      (most, { energy }) => Math.max(most, Math.abs(energy)),
      Math.abs(target),
    );
    const wanted = census ? Math.min(census.missing, count) : count - found.length;
    task = { ...task, wanted, floor: barren > 0 ? inherited : task.floor, round: task.round + 1 };
  }
  throw new ComputationError(
    `the states did not converge: ${found.length} were found near ${target}, but not all of the nearest ${count}`,
  );
}

/** The scale of a Hamiltonian with no couplings. */
function leastOnSite({ analysis, pencil }: Engine): number {
  const [h, s] = [discsOf(analysis, pencil.h), discsOf(analysis, pencil.s)];
  let least = Infinity;
  for (let row = 0; row < analysis.pattern.size; row++) {
    least = Math.min(least, Math.abs(h.centre(row) / s.centre(row)) || Infinity);
  }
  return least < Infinity ? least : 1;
}

/** A copy whose largest element is real and positive. */
function withFixedPhase({ re, im }: Values): Values {
  let [peak, largest] = [0, 0];
  for (let i = 0; i < re.length; i++) {
    const square = re[i] ** 2 + (im ? im[i] ** 2 : 0);
    if (square > largest) [peak, largest] = [i, square];
  }
  const [cos, sin] = [re[peak], im?.[peak] ?? 0].map((part) => part / Math.sqrt(largest));
  if (!im) return { re: re.map((x) => cos * x) };
  return {
    re: re.map((x, i) => cos * x + sin * im[i]),
    im: im.map((y, i) => (i === peak ? 0 : cos * y - sin * re[i])),
  };
}

import type { Values } from "../../../linalg/complex.js";
import { ComputationError, InputError } from "../../../linalg/errors.js";
import { Collection, collectionBytes } from "../../../linalg/iterate/collection.js";
import { taskBytes } from "../../../linalg/parallel/cost.js";
import { requireRoom } from "../../../linalg/platform/room.js";
import type { Calculation } from "../../run/calculation.js";
import { calculate } from "../../run/calculator.js";
import { prepare, summarize, type Context } from "../../run/context.js";
import type { Engine } from "../../run/engine.js";
import type { EngineOptions } from "../../run/options.js";
import { pauses } from "../../run/pauses.js";
import { checkEnergy, checkWholeNumber } from "../../run/values.js";
import type { System } from "../../system/hamiltonian.js";
import { spectralBounds } from "../bounds.js";
import type { Counter } from "../counter.js";
import { couplingSizes, discsOf } from "../discs.js";
import { takeCensus, type Census, type Request } from "./census.js";
import { STATES_OPTIONS, type StatesOptions, type StatesResult } from "./options.js";

/** Levels this near to each other, relative to the scale of H, are equal. */
const EQUAL_WITHIN = 1e-11;
/** How far rounding can move a level in a count, relative to the largest coupling. */
const BLUR = 64 * Number.EPSILON;
const LEAST_SCALE = 1e-100;
const MOST_BARREN_SEARCHES = 3;

export const statesCalculation: Calculation<StatesOptions, StatesResult> = {
  name: "states",
  options: STATES_OPTIONS,
  solve: solveStates,
  keepsResult: true,
  lacksTasks: () => "the search for states",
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

  const laidOut = context.engines.inverting(hamiltonian);
  const ofCount = taskBytes(laidOut.analysis, laidOut.pencil, { kind: "count", shift: 0 });
  requireRoom(collectionBytes(laidOut, count) + ofCount, `${count} states of ${size} sites`);
  const { engine, counter } = await prepare(context);
  const { lower, upper } = await spectralBounds(engine, counter);
  const { typical, largest } = couplingSizes(engine);
  // Couplings that are far below any rounding of the levels would make the solves overflow.
  const least = Math.min(LEAST_SCALE, Number.EPSILON ** 2 * Math.max(-lower, upper));
  const scale = Math.max(typical || leastOnSite(engine), least);
  const pause = pauses(controls.signal);
  const collection = new Collection(
    { ...engine, backend: engine.runner.backend, isOrthogonal: !hamiltonian.overlap, scale },
    count,
    (converged) => {
      controls.onProgress({ stage: "states", done: Math.min(converged, count), total: count });
      return pause();
    },
  );
  const { nearest, leftOut } = await collectNearest(collection, counter, {
    // From outside the spectrum, the levels come in the same order as from its end.
    target: Math.min(Math.max(near, lower), upper),
    count,
    resolution: (energy) => Math.max(EQUAL_WITHIN * Math.max(scale, energy), BLUR * largest),
  });
  if (leftOut > 0) {
    controls.onWarning(
      `the choice of the furthest states is arbitrary: ${leftOut} more ${leftOut > 1 ? "are" : "is"} ` +
        `just as near to ${near}, and a count of ${count + leftOut} takes them all`,
    );
  }

  const { levels, solves } = collection;
  const ascending = nearest.sort((a, b) => levels[a].energy - levels[b].energy);
  return {
    energies: Float64Array.from(ascending, (level) => levels[level].energy),
    vectors: ascending.map((level) => withFixedPhase(collection.vectorOf(level))),
    near,
    residual: ascending.reduce((most, level) => Math.max(most, levels[level].residual), 0),
    leftOut,
    counts: counter.done,
    solves,
    ...summarize(context, engine),
  };
}

async function collectNearest(
  collection: Collection,
  counter: Counter,
  request: Request,
): Promise<Census> {
  const { levels } = collection;
  const { target, count } = request;
  for (let wanted = count, barren = 0; barren < MOST_BARREN_SEARCHES;) {
    const before = levels.length;
    await collection.search(target, wanted);
    barren = levels.length > before ? 0 : barren + 1;
    if (barren > 0) collection.relax(target);
    if (levels.length < count) wanted = count - levels.length;
    else {
      const census = await takeCensus(levels, request, counter);
      if (census.missing === 0) return census;
      wanted = Math.min(census.missing, count);
    }
  }
  throw new ComputationError(
    `the states did not converge: ${levels.length} were found near ${target}, but not all of the nearest ${count}`,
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

/** The nearest states by Lanczos's method on (H − ES)⁻¹S, with counts to prove that none is missing. */
import type { SearchResult, SearchTask, State } from "../../../linalg/iterate/collection.js";
import { taskBytes, taskSeconds } from "../../../linalg/tasks/cost.js";
import { ComputationError } from "../../../support/errors.js";
import type { Context } from "../../run/context.js";
import type { Engine } from "../../run/engine.js";
import { runOne } from "../../run/in-order.js";
import { inversionsCost } from "../../run/method.js";
import type { Controls } from "../../run/options.js";
import { spectralBounds } from "../bounds.js";
import type { Counter } from "../counter.js";
import { couplingSizes, discsOf } from "../discs.js";
import { prepare } from "../prepare.js";
import { BLUR } from "../resolution.js";
import { takeCensus, type Census, type Request } from "./census.js";
import { TIE, type StatesMethod, type StatesProblem, type StatesSolution } from "./problem.js";

const LEAST_SCALE = 1e-100;
const MOST_BARREN_SEARCHES = 3;

export const lanczosMethod: StatesMethod = {
  settings: [],
  cost(context, problem) {
    const engine = context.engines.inverting(context.hamiltonian);
    const given = [
      engine.analysis,
      { ...engine.pencil, found: [] } as Engine["pencil"],
      searchOf(context, problem),
    ] as const;
    return {
      seconds: taskSeconds(...given) + inversionsCost(engine, 1).seconds,
      bytes: taskBytes(...given),
    };
  },
  solve,
};

function searchOf({ hamiltonian }: Context, { near, count }: StatesProblem): SearchTask {
  const isOrthogonal = !hamiltonian.overlap;
  return { kind: "search", isOrthogonal, wanted: count, floor: 0, round: 0, scale: 1, shift: near };
}

async function solve(context: Context, problem: StatesProblem): Promise<StatesSolution> {
  const { hamiltonian, controls } = context;
  const { near, count } = problem;
  const { pencil, runner } = context.engines.inverting(hamiltonian);
  const search = searchOf(context, problem);
  await runner.requireRoom?.({ ...pencil, found: [] }, search);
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
  const states = nearest.map((k) => found[k]);
  return { nearest: states, leftOut, counts: counter.done, solves, engine, method: "lanczos" };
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

import type { Values } from "../../../linalg/complex.js";
import { secondsOf } from "../../../linalg/cost/rates.js";
import { kuboCost, type KuboPencil, type KuboTask } from "../../../linalg/kubo/levels.js";
import { entryRows } from "../../../linalg/sparse/matrix.js";
import { THREAD_BYTES } from "../../../linalg/tasks/cost.js";
import { InputError } from "../../../support/errors.js";
import { requireMemory } from "../../../support/platform/memory.js";
import { judgeDefects } from "../../bands/defects.js";
import { runsOf } from "../../bands/runs.js";
import type { Context } from "../../run/context.js";
import type { Engine } from "../../run/engine.js";
import { runInOrder } from "../../run/in-order.js";
import type { Couplings } from "../../system/crystal.js";
import type { ConductivityProblem, CostedMethod } from "./problem.js";
import { cellOperators } from "./velocity.js";

const GAMMA = { waves: new Float64Array(3), weights: Float64Array.of(1), cells: 1, isReal: false };

/** Sums over pairs of levels, of the sample or at each k. */
export const denseMethod: CostedMethod = {
  settings: [],
  cost(context, problem) {
    const work = kuboCost(taskOf(problem, 0, 1), engineOf(context, problem).pencil);
    return { seconds: secondsOf(work), bytes: THREAD_BYTES + work.bytes };
  },
  async solve(context, problem) {
    const { meshed, points, scale, tol } = problem;
    const engine = engineOf(context, problem);
    const { cell } = engine.pencil;
    const work = kuboCost(taskOf(problem, 0, 1), engine.pencil);
    requireMemory(work.bytes, `the conductivity of ${cell.size} sites by the method "dense"`);
    const { waves } = meshed?.mesh ?? GAMMA;
    const { tasks, each } = runsOf(
      cell,
      waves,
      (_, first, end) => taskOf(problem, first, end),
      () => work,
    );
    const rows = points.mu.length + points.frequencies.length;
    const sums = new Float64Array(rows * engine.pencil.kubo.components.length);
    const defects = [cell.h, cell.s].map(() => new Float64Array(waves.length / 3));
    let cancelled = 0;
    await runInOrder(
      { ...engine, ...context.controls },
      meshed ? "k-points" : "levels",
      tasks,
      (result, k) => {
        defects.forEach((all, m) => all.set(result.defects[m], k * each));
        for (let e = 0; e < sums.length; e++) sums[e] += result.sums[e];
        cancelled += result.cancelled;
      },
    );
    judgeDefects("the Hamiltonian", cell.h, defects[0], waves, context.controls.onWarning);
    if (cell.s) judgeDefects("the overlap", cell.s, defects[1], waves, context.controls.onWarning);
    const largest = sums.reduce((most, sum) => Math.max(most, Math.abs(sum)), 1 / scale);
    if (!(Number.EPSILON * cancelled <= tol * largest)) {
      throw new InputError(
        `the method "dense" is too coarse for a broadening of ${points.broadening}, as some ` +
          `levels nearly meet: take a larger one, or "poles"`,
      );
    }
    return { method: "dense", engine, sums };
  },
};

function taskOf({ meshed, points }: ConductivityProblem, first: number, end: number): KuboTask {
  const { waves, weights, cells, isReal } = meshed?.mesh ?? GAMMA;
  return {
    kind: "kubo",
    ...points,
    waves: waves.slice(3 * first, 3 * end),
    weights: weights.slice(first, end).map((weight) => weight / cells),
    isEven: isReal,
  };
}

function engineOf({ engines }: Context, problem: ConductivityProblem): Engine<KuboPencil> {
  const { meshed, extent, spins } = problem;
  if (meshed)
    return engines.alone({ cell: meshed.cell, kubo: cellOperators(meshed.cell, extent, spins) });
  const { pattern, h, s, operators, components } = problem.sample();
  const places = new Int32Array(5 * pattern.columns.length);
  entryRows(pattern).forEach((row, e) => {
    places[5 * e + 3] = row;
    places[5 * e + 4] = pattern.columns[e];
  });
  const termsOf = ({ re, im }: Values): Couplings => ({
    places,
    values: new Float64Array(2 * re.length).map((_, v) => (v % 2 ? im : re)?.[v >> 1] ?? 0),
  });
  const asTerms = (pair: { h: Values; s?: Values }): { h: Couplings; s?: Couplings } => ({
    h: termsOf(pair.h),
    s: pair.s && termsOf(pair.s),
  });
  return engines.alone({
    cell: { size: pattern.size, ...asTerms({ h, s }) },
    kubo: { operators: operators.map(asTerms), components },
  });
}

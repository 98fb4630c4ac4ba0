import { secondsOf } from "../../linalg/cost/rates.js";
import {
  blochCost,
  blochResult,
  type BlochResult,
  type BlochTask,
  type PeriodicPencil,
} from "../../linalg/dense/bloch.js";
import type { Engine } from "../run/engine.js";
import { runInOrder } from "../run/in-order.js";
import type { Controls } from "../run/options.js";
import { judgeDefects } from "./defects.js";

/** Much less is not worth a message to a thread, or a file. */
const SECONDS_PER_TASK = 0.03;

/** Does a task of any number of k-points in parts, and refuses matrices that are not Hermitian. */
export async function solveAtPoints(
  engine: Engine<PeriodicPencil> & Controls & { keeps: number },
  whole: BlochTask,
): Promise<BlochResult> {
  const { waves } = whole;
  const { cell } = engine.pencil;
  const total = waves.length / 3;
  const taskOf = (first: number, count: number): BlochTask => ({
    ...whole,
    waves: waves.slice(3 * first, 3 * (first + count)),
  });
  // A task first sorts the terms, which should be a small part of it.
  const seconds = Math.max(SECONDS_PER_TASK, secondsOf({ steps: 100 * cell.h.values.length }));
  const each = Math.ceil(seconds / secondsOf(blochCost(taskOf(0, 1), engine.pencil)));
  const tasks = Array.from({ length: Math.ceil(total / each) }, (_, k) => taskOf(k * each, each));
  const all = blochResult(whole, cell.size);
  const arraysOf = ({ levels, defects, vectors, weights, spins }: BlochResult): Float64Array[] =>
    [levels, ...defects, vectors?.re, vectors?.im, weights, spins].filter((array) => !!array);
  await runInOrder(engine, "k-points", tasks, (result, k) => {
    const parts = arraysOf(result);
    arraysOf(all).forEach((array, p) => array.set(parts[p], (k * each * array.length) / total));
  });
  judgeDefects("the Hamiltonian", cell.h, all.defects[0], waves, engine.onWarning);
  if (cell.s) judgeDefects("the overlap", cell.s, all.defects[1], waves, engine.onWarning);
  return all;
}

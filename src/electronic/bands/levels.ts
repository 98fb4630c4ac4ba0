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
import { runsOf } from "./runs.js";

/** Does a task of any number of k-points in parts, and refuses matrices that are not Hermitian. */
export async function solveAtPoints(
  engine: Engine<PeriodicPencil> & Controls & { keeps: number },
  whole: BlochTask,
): Promise<BlochResult> {
  const { waves } = whole;
  const { cell } = engine.pencil;
  const total = waves.length / 3;
  const { tasks, each } = runsOf(
    cell,
    waves,
    (own): BlochTask => ({ ...whole, waves: own }),
    (task) => blochCost(task, engine.pencil),
  );
  let all = blochResult(whole, cell.size);
  const arraysOf = ({ levels, defects, vectors, weights, spins }: BlochResult): Float64Array[] =>
    [levels, ...defects, vectors?.re, vectors?.im, weights, spins].filter((array) => !!array);
  await runInOrder(engine, "k-points", tasks, (result, k) => {
    if (tasks.length === 1) return void (all = result);
    const parts = arraysOf(result);
    arraysOf(all).forEach((array, p) => array.set(parts[p], (k * each * array.length) / total));
  });
  judgeDefects("the Hamiltonian", cell.h, all.defects[0], waves, engine.onWarning);
  if (cell.s) judgeDefects("the overlap", cell.s, all.defects[1], waves, engine.onWarning);
  return all;
}

import { tasksOnDisk, type TaskStore } from "../store.node.js";
import { onePerCrew, wavesOf } from "./crews.js";
import { lacksIn, partsOf, Pieces } from "./pieces.node.js";
import type { SplitRule } from "./rule.node.js";
import type { Try } from "./tries.js";

/**
 * The stages that can run now, if the plan alone tells. A merge between two waves then need not
 * order the matrix again. Undefined wherever there may be something to plan, write or combine.
 */
export function nextWave(
  store: TaskStore,
  { parts, memory }: SplitRule,
): { missing: number[]; finished: number } | undefined {
  const [tasks, onDisk] = [store.tasks(), tasksOnDisk(store.root)];
  const open = tasks.filter((task) => !onDisk.has(task));
  if (open.length === 0 || memory !== undefined) return undefined;
  const missing: number[] = [];
  for (const task of open) {
    const attempt = store.latestTry(task);
    const ready = attempt && attempt.terms.split === parts && readyOf(store.root, attempt);
    if (!ready) return undefined;
    missing.push(...ready);
  }
  return { missing, finished: tasks.length - open.length };
}

/** Undefined if one of them would need the whole problem. */
function readyOf(root: string, attempt: Try): number[] | undefined {
  const { terms, cut, steps, crews, first } = attempt;
  const pieces = new Pieces(root, attempt);
  if (pieces.retry) return undefined;
  const [wave] = wavesOf(pieces.pending(), crews);
  const lacksOf = lacksIn(partsOf(root, attempt), pieces, terms);
  const isSupplied = wave.every(({ step, part }) =>
    step === "end" ? !cut.isTiled : !lacksOf(part),
  );
  if (!isSupplied) return undefined;
  return onePerCrew(wave, crews).map((step) => first + steps.indexOf(step));
}

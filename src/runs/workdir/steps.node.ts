import { join } from "node:path";
import { discard } from "../../io/draft.node.js";
import type { Warn } from "../../support/errors.js";
import { entriesOf } from "./disk.node.js";
import { readRecord, writeRecord } from "./record.node.js";

// steps/ROUND-TASK.rec is what a calculation knew between two of its steps. The name says where the
// plan goes on from there, so a task's process need not read the file.

/** The one before the latest stands in for it, should that be damaged. */
const KEPT_STEPS = 2;

/** A place in the plan: the numbers of the next round and of the next task. */
export interface Mark {
  readonly round: number;
  readonly task: number;
}

const START: Mark = { round: 0, task: 0 };

/** Where the plan of the step in hand begins. */
export function latestMark(root: string): Mark {
  return marksIn(root)[0] ?? START;
}

/** The latest intact state and its mark. Damaged ones are removed, so that every process goes on from it. */
export function readStep(
  root: string,
  fingerprint: string,
  onWarning: Warn,
): { state?: object; mark: Mark } {
  for (const mark of marksIn(root)) {
    const path = pathOf(root, mark);
    const found = readRecord<{ fingerprint: string; state: object }>(path);
    // Another run has just replaced it.
    if (found === "missing" && latestMark(root).round > mark.round)
      return readStep(root, fingerprint, onWarning);
    if (found === "missing") continue;
    if (found !== "damaged" && found.fingerprint === fingerprint)
      return { state: found.state, mark };
    onWarning(`${path} is damaged, and its step will be taken again`);
    discard(path);
  }
  return { mark: START };
}

export function writeStep(root: string, mark: Mark, fingerprint: string, state: object): void {
  writeRecord(pathOf(root, mark), { fingerprint, state });
  for (const old of marksIn(root).slice(KEPT_STEPS)) discard(pathOf(root, old));
}

/** The latest first. */
function marksIn(root: string): Mark[] {
  const marks = entriesOf(join(root, "steps")).flatMap((name) => {
    const [, round, task] = /^(\d+)-(\d+)\.rec$/.exec(name) ?? [];
    return round ? [{ round: Number(round), task: Number(task) }] : [];
  });
  return marks.sort((a, b) => b.round - a.round);
}

function pathOf(root: string, { round, task }: Mark): string {
  return join(root, "steps", `${round}-${task}.rec`);
}

import { join } from "node:path";
import { NATIVE_BYTES } from "../../../linalg/kernels/core.js";
import type { Whole } from "../../../linalg/parts/division.js";
import { heapOf, tooLargeAFront } from "../../../linalg/parts/fit.js";
import { finerSchedules } from "../../../linalg/parts/schedule.js";
import type { EliminationTask } from "../../../linalg/tasks/tasks.js";
import { InputError, type Warn } from "../../../support/errors.js";
import { gigabytes } from "../../../support/platform/memory.js";
import { stageRequest, taskRequest } from "../job-memory.js";
import { checksumOf, readRecord, writeRecord } from "../record.node.js";

/** split.rec: how tasks are split. It holds until a later run says otherwise. */
export interface SplitRule {
  /** At least this many subtrees; 1 leaves tasks whole. */
  readonly parts?: number;
  /** The most bytes that a job may ask for. */
  readonly memory?: number;
}

const FILE = "split.rec";
/** A figure that is printed to three digits must still be enough. */
const ROUNDING = 1.005;

export function readRule(root: string, given: SplitRule, onWarning: Warn): SplitRule {
  const found = readRecord<SplitRule>(join(root, FILE));
  if (found === "damaged")
    onWarning(`${join(root, FILE)} is damaged: give --split again, if it was given`);
  const stored = typeof found === "string" ? {} : found;
  return { parts: given.parts ?? stored.parts, memory: given.memory ?? stored.memory };
}

export function keepRule(root: string, rule: SplitRule): void {
  const found = readRecord<SplitRule>(join(root, FILE));
  const isKept =
    found !== "damaged" && checksumOf(found === "missing" ? {} : found) === checksumOf(rule);
  if (!isKept) writeRecord(join(root, FILE), rule);
}

export function splits(
  whole: Whole,
  task: EliminationTask,
  { parts = 1, memory }: SplitRule,
): boolean {
  return parts > 1 || (memory !== undefined && taskRequest(whole, task, 1, memory) > memory);
}

/** For a task that `splits`: the fewest subtrees that the rule allows. */
export function subtreesFor(
  whole: Whole,
  task: EliminationTask,
  isTiled: boolean,
  { parts = 1, memory }: SplitRule,
): number {
  const from = Math.max(2, parts);
  const most = memory ?? Infinity;
  let least = parts > 1 ? Infinity : taskRequest(whole, task, 1, memory);
  for (const { split, schedule } of finerSchedules(whole, task, {
    from,
    isTiled,
    holdsPieces: false,
  })) {
    if (heapOf(schedule) > NATIVE_BYTES) continue;
    const { steps, peaks } = schedule;
    const largest = steps.reduce(
      (bytes, step, k) => Math.max(bytes, stageRequest(whole, step, isTiled, peaks[k])),
      0,
    );
    if (largest <= most) return split;
    least = Math.min(least, largest);
  }
  if (least === Infinity) throw tooLargeAFront(whole);
  throw new InputError(
    `however it is split, a job needs about ${gigabytes(ROUNDING * least)} of memory, and the cap is ${gigabytes(most)}`,
  );
}

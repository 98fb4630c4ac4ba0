/** Bytes to ask of a cluster for one process. */
import type { Analysis } from "../../linalg/hierarchy/analysis.js";
import type { Pencil } from "../../linalg/hierarchy/pencil.js";
import type { Whole } from "../../linalg/parts/division.js";
import type { Step } from "../../linalg/parts/stages.js";
import { plannedBytes, taskBytes } from "../../linalg/tasks/cost.js";
import type { Task } from "../../linalg/tasks/tasks.js";

/** Node and the command's code. */
const PROCESS_BYTES = 1.5e8;
/** For pivots that are passed up, and for arrays that the collector has yet to free. */
const MARGIN = 1.25;
/** What an ordinary node is taken to have. A task whose dense form needs more must compress. */
const NODE_BYTES = 64e9;

/** For a whole task. `most` is what a job may ask for, if that is known. */
export function taskRequest(
  { analysis, pencil }: Whole,
  task: Task,
  cpus: number,
  most?: number,
): number {
  const resident = residentBytes(analysis, pencil);
  const room = most === undefined ? NODE_BYTES : (most - PROCESS_BYTES) / MARGIN - resident;
  // Each further thread has its own copy of the matrix, and its own stack of fronts.
  const sharing = 1 + (cpus - 1) / 4;
  return request(sharing * plannedBytes(analysis, pencil, task, room) + resident);
}

/** For a stage that holds `bytes`. Only the end of a task with tiles loads the whole problem. */
export function stageRequest(
  { analysis, pencil }: Whole,
  { step }: Step,
  isTiled: boolean,
  bytes: number,
): number {
  return request(bytes + (step === "end" && isTiled ? residentBytes(analysis, pencil) : 0));
}

/** For a merge. It dissects the system and sums the results, and with room to spare runs a count whole. */
export function mergeRequest({ analysis, pencil }: Whole, most = Infinity): number {
  const resident = residentBytes(analysis, pencil);
  const count = taskBytes(analysis, pencil, { kind: "count", shift: 0 });
  return Math.max(request(2 * resident), Math.min(most, request(count + 4 * resident)));
}

/** The pattern and the pencil as read, and the analysis made from them. */
function residentBytes({ pattern, placeInParent }: Analysis, { h, s }: Pencil): number {
  const valueArrays = [h.re, h.im, s?.re, s?.im].filter(Boolean).length;
  const perEntry = 24 + 8 * valueArrays;
  return perEntry * pattern.columns.length + 64 * pattern.size + 12 * placeInParent.length;
}

function request(bytes: number): number {
  return PROCESS_BYTES + MARGIN * bytes;
}

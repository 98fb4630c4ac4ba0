/** How many parts a task needs to fit in one process. */
import { InputError } from "../../support/errors.js";
import { gigabytes } from "../../support/platform/memory.js";
import { noRoom } from "../../support/platform/room.js";
import { NATIVE_BYTES } from "../kernels/core.js";
import { taskBytes, THREAD_BYTES } from "../tasks/cost.js";
import type { EliminationTask } from "../tasks/tasks.js";
import type { Whole } from "./division.js";
import { finerSchedules, type Schedule } from "./schedule.js";

/** What one process can offer a task. */
export interface Means {
  /** Bytes for all its threads, and the most for one heap. */
  readonly room: number;
  readonly mostHeap: number;
  readonly threads: number;
  readonly hasScratch: boolean;
}

/** Further threads are worth up to this many times more parts, for each of them. */
const FINER_PER_THREAD = 4;

export function systemOf({ analysis }: Whole): string {
  return `a system of ${analysis.pattern.size} sites with these couplings`;
}

/** The fewest subtrees, `from` or more, that keep the threads busy. Undefined if none fit. */
export function splitToFit(
  whole: Whole,
  task: EliminationTask,
  isTiled: boolean,
  means: Means,
  from = 2,
): number | undefined {
  const { room, mostHeap, threads, hasScratch } = means;
  const fitting: number[] = [];
  for (const { split, schedule } of schedules(whole, task, isTiled, hasScratch, from)) {
    if (THREAD_BYTES + schedule.peak > room || heapOf(schedule) > mostHeap) continue;
    if (split >= threads && threads * THREAD_BYTES + schedule.peakOn(threads) <= room) return split;
    if (fitting.push(split) > 1 && split >= FINER_PER_THREAD * threads * fitting[0]) break;
  }
  return fitting.at(-1);
}

/** As many threads as find a subtree to work on, for most of the time. */
export function threadsFor(schedule: Schedule, room: number, most: number): number {
  const fits = (threads: number): boolean =>
    threads * THREAD_BYTES + Math.max(schedule.peak, schedule.peakOn(Math.ceil(threads / 2))) <=
    room;
  let threads = 1;
  while (threads < most && fits(threads + 1)) threads++;
  return threads;
}

/** Names the least memory that would do, and says so if scratch files would lower it. */
export function refusal(
  whole: Whole,
  task: EliminationTask,
  isTiled: boolean,
  means: Means,
): InputError {
  const { room, mostHeap, hasScratch } = means;
  const unsplit = taskBytes(
    whole.analysis,
    whole.pencil,
    isTiled ? task : { ...task, tiles: undefined },
  );
  const least = (withScratch: boolean): number =>
    [...schedules(whole, task, isTiled, withScratch, 2)]
      .filter(({ schedule }) => heapOf(schedule) <= mostHeap)
      .reduce(
        (bytes, { schedule }) => Math.min(bytes, THREAD_BYTES + schedule.peak),
        unsplit <= mostHeap ? unsplit : Infinity,
      );
  const needed = least(hasScratch);
  if (needed === Infinity && mostHeap < NATIVE_BYTES) {
    return new InputError(
      `${systemOf(whole)} needs about ${gigabytes(unsplit)} of memory, and WebAssembly is limited to ` +
        `${gigabytes(mostHeap)}: use the native back end`,
    );
  }
  if (needed === Infinity) return tooLargeAFront(whole, isTiled && !hasScratch);
  const helps = !hasScratch && least(true) < 0.9 * needed;
  return noRoom(systemOf(whole), needed - room, helps ? "; with --scratch it needs less" : "");
}

/** No split makes a front smaller. */
export function tooLargeAFront(whole: Whole, needsScratch = false): InputError {
  const remedy = needsScratch ? "with --scratch it runs in parts" : "only low-rank tiles can help";
  return new InputError(
    `${systemOf(whole)} needs more than ${gigabytes(NATIVE_BYTES)} in one array, which is the limit: ${remedy}`,
  );
}

/** Tiles are not computed twice, so in parts they need somewhere to wait. */
function schedules(
  whole: Whole,
  task: EliminationTask,
  isTiled: boolean,
  hasScratch: boolean,
  from: number,
): Iterable<{ split: number; schedule: Schedule }> {
  if (isTiled && !hasScratch) return [];
  return finerSchedules(whole, task, { from, isTiled, holdsPieces: !hasScratch });
}

export function heapOf({ steps, costs }: Schedule): number {
  return steps.reduce((most, step) => Math.max(most, costs.heap(step)), 0);
}

import { setTimeout as sleep } from "node:timers/promises";
import { checkWholeNumber } from "../../electronic/run/values.js";
import { taskSeconds } from "../../linalg/tasks/cost.js";
import { ComputationError, InputError, type Warn } from "../../support/errors.js";
import { refuseUnknownOptions } from "../../support/option-names.js";
import { gigabytes } from "../../support/platform/memory.js";
import { typed, type Optional } from "../../support/tables.js";
import { mergeRequest } from "../workdir/job-memory.js";
import { readyIn, type Backlog, type Handout } from "../workdir/replay.node.js";
import { tasksOnDisk } from "../workdir/store.node.js";
import type { WorkDir } from "../workdir/work-dir.node.js";
import { jobsUnder } from "./queue.node.js";
import { checkSbatchOptions } from "./sbatch-options.js";
import type { Settings } from "./scripts.node.js";
import {
  describeFailures,
  describeMergeLog,
  latestSubmission,
  readSubmission,
  slurmFolder,
  submissionNumbers,
  tasksOf,
} from "./submissions.node.js";
import { prepare, submit, type SlurmScript } from "./submit.node.js";

const OPTIONS = {
  /** Further options for every job, one in each string, such as "--time=2:00:00". */
  sbatch: typed<readonly string[]>(),
  /** The most elements in an array; 1000 unless told. More tasks than this share elements. */
  arraySize: typed<number>(),
  /** False returns as soon as jobs are in the queue. A later call collects the result. */
  wait: typed<boolean>(),
  /** Writes the plan and the scripts, and submits nothing. */
  dryRun: typed<boolean>(),
  /** Told the ids of the run's jobs, once it has submitted them or found them in the queue. */
  onQueued: typed<(jobs: readonly string[]) => void>(),
};

/** How a run goes to Slurm. The directory's `threads` and `memory`, if it has them, are each job's. */
export interface SlurmOptions extends Optional<typeof OPTIONS> {}

/** One of: the result; without waiting, the ids of the queued jobs; a dry run's scripts. */
export interface SlurmOutcome<Result> {
  readonly result?: Result;
  readonly jobs?: readonly string[];
  readonly scripts?: readonly SlurmScript[];
}

/** Slurm's own default for MaxArraySize allows this many. */
const ARRAY_SIZE = 1000;
/** Counts of fewer seconds are done at once even on a login node. */
const TRIFLING_SECONDS = 0.2;
/** The merge job itself runs a batch of so few counts: a search would else queue for each step. */
const FEW_COUNTS = 2;
/** The pause between two looks at the queue is a tenth of the wait so far, within these ms. */
const PAUSE = { least: 1000, most: 30_000 };
/** The controller may be restarting: squeue may fail so many times in a row. */
const PATIENCE = 10;
const REMEDY = "Finished tasks are kept: run the command again to redo only the rest";

/**
 * Sends the missing tasks out as a job array, followed by a job that merges them and submits the
 * next round if there is one. Jobs of an earlier call are waited for, not submitted again.
 */
export async function runOnSlurm<Result extends object>(
  workDir: WorkDir<Result>,
  options: SlurmOptions = {},
): Promise<SlurmOutcome<Result>> {
  refuseUnknownOptions("runOnSlurm", options, OPTIONS);
  const { wait = true, dryRun = false, onQueued } = options;
  const settings = settingsOf(workDir, options);
  const { root } = settings;

  const wasSubmitted = !dryRun && submissionNumbers(root).length > 0;
  const queued = wasSubmitted ? await jobsUnder(slurmFolder(root)) : [];
  if (queued.length > 0) {
    onQueued?.(queued);
    if (!wait) return { jobs: queued };
    await waitForQueue(workDir);
  }

  const { result, backlog } = await workDir.advance(isTrifling, true);
  if (!backlog) return { result };
  const earlier = latestSubmission(root);
  const redone = !dryRun && earlier && describeFailures(root, earlier, readyIn(backlog));
  if (redone) workDir.controls.onWarning(`${redone}. What is missing is submitted again`);
  warnOfMergeMemory(backlog, workDir.controls.onWarning);
  const prepared = prepare(settings, backlog);
  if (dryRun) return { scripts: prepared.scripts };
  const jobs = await submit(settings, prepared);
  onQueued?.(jobs);
  if (!wait) return { jobs };

  await waitForQueue(workDir);
  const outcome = await workDir.advance(isTrifling, true);
  if (!outcome.backlog) return { result: outcome.result };
  const last = latestSubmission(root) ?? prepared.submission;
  const failures =
    describeFailures(root, last, readyIn(outcome.backlog)) ??
    `the merge job did not submit the next round: ${describeMergeLog(root, last)}`;
  throw new ComputationError(`${failures}. ${REMEDY}`);
}

/**
 * The merge job of a submission: it finishes the run, names the failures, or submits more.
 * `threads` are those of the tasks that it submits, and not its own.
 */
export async function mergeAfter<Result extends object>(
  workDir: WorkDir<Result>,
  number: number,
  options: SlurmOptions & { readonly threads?: number },
): Promise<SlurmOutcome<Result>> {
  const settings = { ...settingsOf(workDir, options), threads: options.threads };
  const ended = readSubmission(settings.root, number);
  // Without it a task that always fails would be submitted for ever.
  if (!ended) throw new InputError(`${settings.root} has no record of a submission ${number}`);
  const submitted = new Set(tasksOf(ended));
  const { result, backlog } = await workDir.advance(
    (backlog) =>
      isTrifling(backlog) ||
      (backlog.tasks.size <= FEW_COUNTS &&
        [...backlog.tasks].every(([task, { kind }]) => kind === "count" && !submitted.has(task))),
  );
  if (!backlog) return { result };
  const failures = describeFailures(settings.root, ended, readyIn(backlog));
  if (failures) throw new ComputationError(`${failures}. ${REMEDY}`);
  const jobs = await submit(settings, prepare(settings, backlog));
  options.onQueued?.(jobs);
  return { jobs };
}

function settingsOf({ path, controls }: WorkDir<object>, options: SlurmOptions): Settings {
  // squeue lists one job to a line.
  if (/[\n\r]/.test(path)) throw new InputError("Slurm cannot use a folder with a line break");
  return {
    root: path,
    sbatch: checkSbatchOptions(options.sbatch ?? []),
    arraySize: checkWholeNumber("the array's size", options.arraySize ?? ARRAY_SIZE, 1),
    threads: controls.threads,
    backend: controls.backend,
  };
}

function warnOfMergeMemory(backlog: Handout, onWarning: Warn): void {
  const { memory = Infinity } = backlog;
  const request = mergeRequest(backlog, memory);
  if (request <= memory) return;
  onWarning(
    `the merge job holds the whole matrix, and so asks for ${gigabytes(request)}, which is over the cap`,
  );
}

function isTrifling({ analysis, pencil, tasks }: Backlog): boolean {
  const all = [...tasks.values()];
  const seconds = all.reduce((sum, task) => sum + taskSeconds(analysis, pencil, task), 0);
  return seconds < TRIFLING_SECONDS && all.every(({ kind }) => kind === "count");
}

/** A merge job submits its successors before it ends, so an empty queue is the end of the run. */
async function waitForQueue({
  path,
  controls: { onProgress, signal },
}: WorkDir<object>): Promise<void> {
  const start = performance.now();
  for (let refusals = 0; ;) {
    const latest = latestSubmission(path);
    const [tasks, finished] = [latest ? tasksOf(latest) : [], tasksOnDisk(path)];
    const done = tasks.filter((task) => finished.has(task)).length;
    onProgress?.({
      stage: `tasks of submission ${latest?.number ?? 1}`,
      done,
      total: tasks.length,
    });

    const pause = Math.min(PAUSE.most, Math.max(PAUSE.least, (performance.now() - start) / 10));
    await sleep(pause, undefined, { signal }).catch(() => signal?.throwIfAborted());
    try {
      if ((await jobsUnder(slurmFolder(path))).length === 0) return;
      refusals = 0;
    } catch (error) {
      if (++refusals < PATIENCE) continue;
      (error as Error).message += ". The jobs go on: run again to wait for them";
      throw error;
    }
  }
}

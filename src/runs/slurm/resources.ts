import { subtreeTimes, type Analysis } from "../../linalg/hierarchy/analysis.js";
import type { Pencil } from "../../linalg/hierarchy/pencil.js";
import type { Whole } from "../../linalg/parts/division.js";
import { splitTree } from "../../linalg/runner/split.js";
import { taskSeconds } from "../../linalg/tasks/cost.js";
import type { Task } from "../../linalg/tasks/tasks.js";
import { InputError } from "../../support/errors.js";
import { gigabytes } from "../../support/platform/memory.js";
import { mergeRequest, taskRequest } from "../workdir/job-memory.js";
import type { Handout } from "../workdir/replay.node.js";
import type { Job } from "../workdir/split/splitter.node.js";

type Cap = Pick<Handout, "memory">;

/** What one job asks of the cluster. */
export interface Resources {
  readonly cpus: number;
  readonly megabytes: number;
}

/** A job array: the tasks of each element, and what each asks for. */
export interface JobArray {
  readonly shares: readonly (readonly number[])[];
  readonly resources: Resources;
}

const MOST_CPUS = 8;
/** A smaller share is over before a larger allocation would have begun. */
const LEAST_SECONDS_PER_CPU = 3;
const LEAST_EFFICIENCY = 0.7;

/**
 * The arrays for a backlog, each to run after the one before, and the tasks that they finish.
 * Only as many split tasks go out as fill an array, so that their pieces do not fill the disk.
 */
export function arraysFor(
  backlog: Handout,
  arraySize: number,
  threads?: number,
): { arrays: JobArray[]; tasks: number[] } {
  const whole = [...backlog.tasks.keys()]
    .filter((task) => !backlog.waves.has(task))
    .sort((a, b) => a - b);
  const tasks = [...whole];
  const waves: Job[][] = [];
  for (const [task, own] of backlog.waves) {
    if (
      waves.length > 0 &&
      own.some((jobs, k) => jobs.length + (waves[k]?.length ?? 0) > arraySize)
    )
      break;
    own.forEach((jobs, k) => (waves[k] ??= []).push(...jobs));
    tasks.push(task);
  }
  const arrays = waves.map((jobs) => ({
    shares: evenShares(
      jobs.map(({ number }) => number),
      arraySize,
    ),
    resources: {
      cpus: 1,
      megabytes: megabytes(largest(jobs.map(({ request }) => request)), backlog),
    },
  }));
  if (whole.length > 0) {
    const resources = taskResources(
      backlog,
      whole.map((task) => backlog.tasks.get(task) as Task),
      threads,
    );
    arrays.unshift({ shares: evenShares(whole, arraySize), resources });
  }
  return { arrays, tasks };
}

export function mergeResources(backlog: Handout): Resources {
  return { cpus: 1, megabytes: megabytes(mergeRequest(backlog, backlog.memory), backlog) };
}

/** For a job that runs some of these tasks, one after another. */
export function taskResources(
  backlog: Whole & Cap,
  tasks: readonly Task[],
  threads?: number,
): Resources {
  const { analysis, pencil, memory = Infinity } = backlog;
  const request = (cpus: number): number =>
    largest(tasks.map((task) => taskRequest(backlog, task, cpus, backlog.memory)));
  let cpus = threads ?? usefulCpus(analysis, pencil, tasks[0]);
  while (cpus > 1 && request(cpus) > memory) cpus--;
  if (request(cpus) > memory) {
    throw new InputError(
      `these tasks cannot be split, and one needs about ${gigabytes(request(1))} of memory; the cap is ${gigabytes(memory)}`,
    );
  }
  return { cpus, megabytes: megabytes(request(cpus), backlog) };
}

/** The most threads, a power of two, that one task keeps busy. */
function usefulCpus(analysis: Analysis, pencil: Pencil, task: Task): number {
  if (task.kind !== "inversion" || task.tiles) return 1;
  const seconds = taskSeconds(analysis, pencil, task);
  let cpus = MOST_CPUS;
  while (cpus > 1 && (seconds < cpus * LEAST_SECONDS_PER_CPU || !isEfficient(analysis, cpus)))
    cpus /= 2;
  return cpus;
}

/** A split task lasts as long as its leader, who has all that the followers do not. */
function isEfficient(analysis: Analysis, cpus: number): boolean {
  const timeOf = subtreeTimes(analysis);
  const total = timeOf(analysis.parent.length - 1, 0);
  const leader = splitTree(analysis, cpus)
    .flat()
    .reduce((rest, root) => rest - timeOf(root), total);
  return total / (cpus * leader) >= LEAST_EFFICIENCY;
}

/** At most `most` runs of the tasks, whose lengths differ by at most one. */
function evenShares(tasks: readonly number[], most: number): number[][] {
  const count = Math.min(most, tasks.length);
  const start = (share: number): number => Math.floor((share * tasks.length) / count);
  return Array.from({ length: count }, (_, share) => tasks.slice(start(share), start(share + 1)));
}

function largest(values: readonly number[]): number {
  return values.reduce((a, b) => Math.max(a, b), 0);
}

/** In Slurm's megabytes of 2²⁰ bytes. Rounding does not take a request over the cap. */
function megabytes(bytes: number, { memory = Infinity }: Cap): number {
  return Math.min(
    Math.ceil(bytes / 2 ** 20),
    bytes <= memory ? Math.floor(memory / 2 ** 20) : Infinity,
  );
}

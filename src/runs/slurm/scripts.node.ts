import { join } from "node:path";
import { quote } from "shell-quote";
import { packageFile } from "../../support/platform/package-files.node.js";
import type { JobArray, Resources } from "./resources.js";
import { requestsMemory } from "./sbatch-options.js";

// Slurm parses #SBATCH lines by rules of its own, so they hold only our own numbers and names. All
// that the user wrote goes to sbatch as an argument, or into a script's command, quoted.

/** Jobs run the compiled command, even when this module runs from source. */
const COMMAND = "dist/cli/main.js";

/** The files of a submission's first array have no number. */
const numberOf = (array: number): string => (array > 0 ? `-${array + 1}` : "");

export const tasksScriptName = (array: number): string => `tasks${numberOf(array)}.sh`;
export const MERGE_SCRIPT = "merge.sh";
export const MERGE_LOG = "merge.log";
export const elementLog = (array: number, element: number | string): string =>
  `element${numberOf(array)}-${element}.log`;

/** What every submission of a run hands on to the next. */
export interface Settings {
  readonly root: string;
  readonly sbatch: readonly string[];
  readonly arraySize: number;
  readonly threads?: number;
  readonly backend?: string;
}

/** Element k of the array runs the tasks `shares[k]`. */
export function tasksScript(
  { root, sbatch, backend }: Settings,
  { shares, resources }: JobArray,
  array: number,
): string {
  // Where an earlier array has failed, its successors leave the work to the next submission.
  const command = resolvent([
    "task",
    root,
    ...flag("backend", backend),
    ...(array > 0 ? ["--ready-only"] : []),
  ]);
  return [
    ...header("tasks", resources, sbatch),
    `#SBATCH --array=0-${shares.length - 1}`,
    "",
    ...ownLog(root, elementLog(array, "$SLURM_ARRAY_TASK_ID")),
    `shares=(${shares.map(ranges).join(" ")})`,
    `exec ${command} "\${shares[SLURM_ARRAY_TASK_ID]}" --threads="\${SLURM_CPUS_PER_TASK:-1}"\n`,
  ].join("\n");
}

export function mergeScript(settings: Settings, submission: number, resources: Resources): string {
  const command = resolvent([
    "merge",
    settings.root,
    ...flag("after-submission", submission),
    ...flag("array-size", settings.arraySize),
    ...flag("threads", settings.threads),
    ...flag("backend", settings.backend),
    ...settings.sbatch.flatMap((option) => flag("sbatch", option)),
  ]);
  const lines = header("merge", resources, settings.sbatch);
  return [...lines, "", ...ownLog(settings.root, MERGE_LOG), `exec ${command}\n`].join("\n");
}

/** Slurm expands each % in a log's path, the job's folder included, and cannot take a backslash. */
export function logOption(folder: string, name: string): string {
  if (folder.includes("\\")) return "--output=/dev/null";
  return `--output=${join(folder.replaceAll("%", "%%"), name)}`;
}

/** Where Slurm cannot open the log, the script does. */
function ownLog(root: string, name: string): string[] {
  return root.includes("\\") ? [`exec >"${name}" 2>&1`] : [];
}

/** Ascending numbers as text such as "0-3,7". */
export function ranges(numbers: readonly number[]): string {
  const runs: [first: number, last: number][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(",");
}

function header(name: string, { cpus, megabytes }: Resources, sbatch: readonly string[]): string[] {
  const memory = requestsMemory(sbatch) ? [] : [`mem=${megabytes}M`];
  const options = [`job-name=resolvent-${name}`, `cpus-per-task=${cpus}`, ...memory];
  return ["#!/bin/bash", ...options.map((option) => `#SBATCH --${option}`)];
}

function resolvent(args: readonly string[]): string {
  return quote([process.execPath, packageFile(COMMAND, "a Slurm job"), ...args]);
}

function flag(name: string, value: string | number | undefined): string[] {
  return value === undefined ? [] : [`--${name}=${value}`];
}

import type { DensityResult, LdosResult } from "../electronic/options.js";
import { mergeAfter } from "../io/slurm/run.node.js";
import { WorkDir } from "../io/workdir/work-dir.node.js";
import { InputError } from "../linalg/errors.js";
import type { Job } from "./job.js";
import { densityJob } from "./jobs/density.js";
import { ldosJob } from "./jobs/ldos.js";
import type { MergeFlags } from "./merge.js";
import { Monitor } from "./monitor.js";
import { checkTargets, writeTargets } from "./outputs.js";
import { formatJson } from "./record.js";
import { formatTable } from "./table.js";
import { mergeOrList, onSlurm, reportOf } from "./work-dir.js";

type Result = DensityResult | LdosResult;

const TASKS_MISSING = 3;
const MATRICES = [
  ["density-matrix", "densityMatrix"],
  ["energy-density-matrix", "energyDensityMatrix"],
] as const;

/** Merges a work directory, and reports as the command that made it would. */
export async function runMerge(flags: MergeFlags): Promise<void> {
  const monitor = await Monitor.open(flags.quiet);
  const { onProgress, onWarning, warnings } = monitor;
  // A merge job has one CPU: its --threads are for the tasks that it submits.
  const threads = flags["after-submission"] === undefined ? flags.threads : 1;
  const controls = { threads, backend: flags.backend, onProgress, onWarning };
  const workDir = await WorkDir.open(flags.dir, { ...controls, local: flags.out !== undefined });
  const { command, system, options } = workDir.problem;

  for (const [flag, option] of MATRICES) {
    if (flags[flag] === undefined || options[option]) continue;
    throw new InputError(`the run in ${flags.dir} was planned without --${flag}`);
  }
  const job = { density: densityJob, ldos: ldosJob }[command] as unknown as Job<MergeFlags, Result>;
  const targets = Object.entries(job.outputs).flatMap(([flag, output]) => {
    const path = flags[flag as keyof MergeFlags];
    return typeof path === "string" ? [{ flag, path, ...output }] : [];
  });
  checkTargets(targets, []);

  const result = await merge(workDir, flags).finally(() => monitor.clearBar());
  if (!result) return;
  const { written, failures } = await writeTargets(targets, result, system);
  const report = reportOf(job, () => workDir);
  if (flags.json) {
    // The directory holds the matrices, but not how they were made: NaN prints as null.
    const subject = { system, format: null, files: [], notes: [], disorder: NaN, seed: NaN };
    const record = { command, args: process.argv.slice(2), subject, files: [], written, warnings };
    process.stdout.write(formatJson(report.json(result), record));
  } else {
    const notes = flags.quiet ? "" : written.map((path) => `wrote ${path}\n`).join("");
    process.stdout.write(
      [...report.tables(result).map(formatTable), notes].filter(Boolean).join("\n"),
    );
  }
  if (failures) throw failures;
}

async function merge(workDir: WorkDir, flags: MergeFlags): Promise<Result | undefined> {
  const { "after-submission": submission, threads } = flags;
  if (submission !== undefined) {
    return onSlurm(workDir, { ...flags, "no-wait": true }, (options) =>
      mergeAfter(workDir, submission, { ...options, onQueued: undefined, threads }),
    );
  }
  if (flags.slurm) return onSlurm(workDir, flags);
  const result = await mergeOrList(workDir, flags);
  if (!result) process.exitCode = TASKS_MISSING;
  return result;
}

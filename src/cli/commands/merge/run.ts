import { calculationNamed } from "../../../electronic/calculations.js";
import { engineOf } from "../../../electronic/run/options.js";
import { mergeAfter } from "../../../runs/slurm/run.node.js";
import { WorkDir } from "../../../runs/workdir/work-dir.node.js";
import { InputError } from "../../../support/errors.js";
import { Monitor } from "../../monitor.js";
import { checkPlaces, checkTargets, switchesFor, targetsOf } from "../../outputs.js";
import { checkPlotFlags } from "../../plot-flags.js";
import { present } from "../../present.js";
import type { Report } from "../../report.js";
import type { MergeFlags } from "../../work-dir-flags.js";
import { mergeOrList, onSlurm } from "../../work-dir.js";
import { CALCULATION_COMMANDS } from "../calculations.js";

const TASKS_MISSING = 3;

/** Merges a work directory, and reports as the command that made it would. */
export async function runMerge(flags: MergeFlags): Promise<void> {
  const monitor = await Monitor.open(flags.quiet);
  const { onProgress, onWarning, warnings } = monitor;
  // A merge job has one CPU: its --threads are for the tasks that it submits.
  const threads = flags["after-submission"] === undefined ? flags.threads : 1;
  const opened = await WorkDir.open<object>(flags.dir, {
    ...engineOf(flags),
    threads,
    split: flags.split,
    onProgress,
    onWarning,
  });
  const { command, system, options } = opened.problem;
  const [definition] = CALCULATION_COMMANDS.filter(({ name }) => name === command);
  const report = (await definition.load()) as Report<object, object>;

  const targets = targetsOf(report.outputs, flags);
  const table = new Map(Object.entries(calculationNamed(command).options));
  const isPlanned = (flag: string): boolean => {
    const { needs } = report.outputs[flag] ?? { needs: "" };
    return (
      needs === undefined || Boolean(options[needs]) || table.get(needs)?.changesAnswer === false
    );
  };
  const isGiven = (flag: string): boolean => flags[flag as keyof MergeFlags] !== undefined;
  const outputs = CALCULATION_COMMANDS.flatMap((each) => Object.keys(each.outputs ?? {}));
  const unplanned = outputs.find((flag) => isGiven(flag) && !isPlanned(flag));
  if (unplanned) throw new InputError(`the run in ${flags.dir} was planned without --${unplanned}`);
  checkTargets(targets, []);
  await checkPlaces(targets, system);
  report.checkOutputs?.(flags, system);
  const pictures = definition.flags?.Pictures ?? {};
  const controls = CALCULATION_COMMANDS.flatMap((each) => Object.keys(each.flags?.Pictures ?? {}));
  const foreign = controls.find((flag) => isGiven(flag) && !(flag in pictures));
  if (foreign) throw new InputError(`--${foreign} applies to no picture of ${command}`);
  checkPlotFlags(flags, pictures, targets);

  const workDir = opened.selecting({
    ...switchesFor(report.outputs, targets),
    ...report.withheld?.(options),
  });
  const result = await merge(workDir, flags).finally(() => monitor.clearBar());
  // The directory holds the matrices, but not how they were made: NaN prints as null.
  const subject = { system, format: null, files: [], notes: [], disorder: NaN, seed: NaN };
  const run = { command, targets, subject, files: [], warnings, workDir };
  if (result) await present(report, result, flags, run);
}

async function merge(workDir: WorkDir<object>, flags: MergeFlags): Promise<object | undefined> {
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

import { counted } from "../io/writers/energy-text.js";
import { runOnSlurm, type SlurmOptions, type SlurmOutcome } from "../runs/slurm/run.node.js";
import { WorkDir } from "../runs/workdir/work-dir.node.js";
import type { CommonFlags } from "./flags.js";
import type { SlurmFlags, WorkDirFlags } from "./work-dir-flags.js";

export { WorkDir };

/** Takes a work directory as far as the flags say. Undefined if the work was handed on. */
export function carryOn(
  workDir: WorkDir<object>,
  flags: CommonFlags & WorkDirFlags,
): Promise<object | undefined> {
  if (flags.slurm) return onSlurm(workDir, flags);
  return flags["plan-only"] ? mergeOrList(workDir, flags) : workDir.run();
}

/** The result, or else it prints the numbers of the missing tasks, one to a line. */
export async function mergeOrList<Result extends object>(
  workDir: WorkDir<Result>,
  flags: CommonFlags,
): Promise<Result | undefined> {
  const { result, missing } = await workDir.merge();
  if (!missing) return result;
  note(flags, `${counted(missing.length, "task")} to run before the next merge`);
  printUnfinished(workDir, flags, { missing }, missing);
  return undefined;
}

/** The result, or else it prints the queued jobs or a dry run's scripts. */
export async function onSlurm<Result extends object>(
  workDir: WorkDir<Result>,
  flags: CommonFlags & SlurmFlags,
  start: (options: SlurmOptions) => Promise<SlurmOutcome<Result>> = (options) =>
    runOnSlurm(workDir, options),
): Promise<Result | undefined> {
  const wait = !flags["no-wait"];
  const { result, jobs, scripts } = await start({
    sbatch: flags.sbatch,
    arraySize: flags["array-size"],
    wait,
    dryRun: flags["dry-run"],
    onQueued: (ids) =>
      note(
        flags,
        wait
          ? `waiting for Slurm's jobs ${ids.join(", ")}, which go on if this command is stopped`
          : "run this command again to collect the result and to write its files",
      ),
  });
  if (jobs)
    printUnfinished(
      workDir,
      flags,
      { jobs },
      jobs.map((id) => `queued job ${id}`),
    );
  if (scripts) {
    const texts = scripts.map(({ path, text }) => `# ==> ${path} <==\n${text}`);
    const commands = scripts.map(({ command }) => command);
    printUnfinished(workDir, flags, { scripts }, [
      ...texts,
      "# ==> to submit them <==",
      ...commands,
    ]);
  }
  return result;
}

function printUnfinished(
  { path }: WorkDir<object>,
  { json }: CommonFlags,
  fields: object,
  lines: readonly (string | number)[],
): void {
  const text = json
    ? JSON.stringify({ finished: false, workDir: { path }, ...fields })
    : lines.join("\n");
  process.stdout.write(`${text}\n`);
}

function note({ quiet }: CommonFlags, message: string): void {
  if (!quiet) process.stderr.write(`resolvent: ${message}\n`);
}

import type { Hamiltonian } from "../electronic/hamiltonian.js";
import type { DensityResult, LdosResult } from "../electronic/options.js";
import { runOnSlurm, type SlurmOptions, type SlurmOutcome } from "../io/slurm/run.node.js";
import type { WorkDirControls } from "../io/workdir/sitting.node.js";
import { WorkDir } from "../io/workdir/work-dir.node.js";
import type { DensityFlags } from "./density.js";
import type { CommonFlags } from "./flags.js";
import type { Job } from "./job.js";
import { densityJob, densityOptions } from "./jobs/density.js";
import { ldosJob, ldosOptions } from "./jobs/ldos.js";
import type { LdosFlags } from "./ldos.js";
import { counted } from "./table.js";
import type { SlurmFlags, WorkDirFlags } from "./work-dir-flags.js";

type Stored = DensityResult | LdosResult;

export function storedDensityJob(path: string): Job<DensityFlags, DensityResult> {
  return inWorkDir(densityJob, (system, flags, controls) =>
    WorkDir.density(path, system, { ...controls, ...densityOptions(system, flags) }),
  );
}

export function storedLdosJob(path: string): Job<LdosFlags, LdosResult> {
  return inWorkDir(ldosJob, (system, flags, controls) =>
    WorkDir.ldos(path, system, { ...controls, ...ldosOptions(flags) }),
  );
}

function inWorkDir<Flags extends CommonFlags & WorkDirFlags, Result extends Stored>(
  job: Job<Flags, Result>,
  open: (system: Hamiltonian, flags: Flags, controls: WorkDirControls) => Promise<WorkDir<Result>>,
): Job<Flags, Result> {
  let workDir: WorkDir<Result>;
  return {
    ...job,
    // The tasks may run on larger machines.
    factorEntryBytes: 0,
    ...reportOf(job, () => workDir),
    run: async (system, flags, controls) => {
      workDir = await open(system, flags, controls);
      if (flags.slurm) return onSlurm(workDir, flags);
      return flags["plan-only"] ? mergeOrList(workDir, flags) : workDir.run();
    },
  };
}

/** A job's report, with an account of the directory's tasks. */
export function reportOf<Flags, Result>(
  job: Job<Flags, Result>,
  workDir: () => WorkDir,
): Pick<Job<Flags, Result>, "json" | "tables"> {
  return {
    json: (result) => ({
      ...job.json(result),
      workDir: { path: workDir().path, ...workDir().tasks },
    }),
    tables: (result) => {
      const { path, tasks } = workDir();
      const account = `${tasks.computed} computed here, ${tasks.reused} read from ${path}`;
      return [...job.tables(result), [["tasks", account]]];
    },
  };
}

/** The result, or else it prints the numbers of the missing tasks, one to a line. */
export async function mergeOrList<Result extends Stored>(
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
export async function onSlurm<Result extends Stored>(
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
  { path }: WorkDir,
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

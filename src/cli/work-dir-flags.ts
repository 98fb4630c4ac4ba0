import { InputError } from "../support/errors.js";
import {
  atMostOne,
  optional,
  refuseAny,
  toggle,
  type CommonFlags,
  type Flag,
  type ValuesOf,
} from "./flags.js";
import { text, wholeFrom } from "./values.js";

/** Unlike any other flag's, its values begin with dashes. The library checks them. */
const sbatch: Flag<string[] | undefined> = {
  option: {
    type: "string",
    nargs: 1,
    describe: "One further option for every job, as in --sbatch=--time=2:00:00; may be repeated",
  },
  read: (found) => [found].flat().map(String),
};

export const splitFlag = {
  split: optional(wholeFrom(1), "Turn each inversion into tasks, over about this many subtrees"),
};

export const slurmFlags = {
  slurm: toggle("Run the tasks as a Slurm job array, and wait for the result"),
  sbatch,
  "array-size": optional(wholeFrom(1), "At most this many jobs in an array [1000]"),
  "no-wait": toggle("Leave once the jobs are queued; the same command collects the result"),
  "dry-run": toggle("Write the plan, print the Slurm scripts, and submit nothing"),
};

export const workDirFlags = {
  "work-dir": optional(text("a folder's name"), "Keep finished tasks here, and resume from them"),
  "plan-only": toggle("Write the plan, and list its tasks for another launcher to run"),
  ...splitFlag,
  ...slurmFlags,
};

export const mergeJobFlags = {
  "after-submission": optional(wholeFrom(1), "Act as the merge job of DIR/slurm/N"),
};

export type MergeFlags = CommonFlags &
  SlurmFlags &
  ValuesOf<typeof mergeJobFlags & typeof splitFlag> & { readonly dir: string };
export type SlurmFlags = ValuesOf<typeof slurmFlags>;
export type WorkDirFlags = ValuesOf<typeof workDirFlags>;

export function checkSlurmFlags(flags: SlurmFlags): void {
  if (flags.slurm) return;
  refuseAny(flags, ["sbatch", "array-size", "no-wait", "dry-run"], "applies only to --slurm");
}

export function checkWorkDirFlags(flags: WorkDirFlags): void {
  checkSlurmFlags(flags);
  if (flags["work-dir"] === undefined)
    refuseAny(flags, ["split"], "needs --work-dir; on one machine, --memory splits by itself");
  if (atMostOne(flags, ["slurm", "plan-only"]) && flags["work-dir"] === undefined) {
    const reason = flags.slurm
      ? "--slurm needs --work-dir, on a file system that the nodes share"
      : "--plan-only needs --work-dir";
    throw new InputError(reason);
  }
}

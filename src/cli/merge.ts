import type { CommandModule } from "yargs";
import { InputError } from "../linalg/errors.js";
import { declareFlags, optional, type CommonFlags, type ValuesOf } from "./flags.js";
import { path, wholeFrom } from "./values.js";
import { checkSlurmFlags, slurmFlags, type SlurmFlags } from "./work-dir-flags.js";

const output = {
  out: optional(path, "As for density or ldos (.npy, .csv)"),
  plot: optional(path, "As for density or ldos (.png, .svg)"),
  "density-matrix": optional(path, "Write P, if the run was planned with it (.mtx)"),
  "energy-density-matrix": optional(path, "The same for the energy-density matrix (.mtx)"),
};

const mergeJob = {
  "after-submission": optional(wholeFrom(1), "Act as the merge job of DIR/slurm/N"),
};

export type MergeFlags = CommonFlags &
  SlurmFlags &
  ValuesOf<typeof output & typeof mergeJob> & { readonly dir: string };

export const mergeCommand: CommandModule = {
  command: "merge <dir>",
  describe: "The result in a work directory, or the tasks that it lacks",
  builder: (parser) => {
    parser
      .usage(
        "$0 merge DIR\n\nCombine the finished tasks and print the result. If tasks are missing, " +
          "print their numbers and exit with status 3.",
      )
      .positional("dir", { type: "string", describe: "The work directory" })
      .example("$0 merge run --out rho.npy", "");
    declareFlags(parser, "Output:", output);
    declareFlags(parser, "Slurm:", { ...slurmFlags, ...mergeJob });
    return parser;
  },
  handler: async (argv) => {
    if (argv._.length > 1) throw new InputError(`unexpected argument "${argv._[1]}"`);
    const flags = argv as unknown as MergeFlags;
    if (flags["after-submission"] === undefined) checkSlurmFlags(flags);
    await (await import("./merge-run.js")).runMerge(flags);
  },
};

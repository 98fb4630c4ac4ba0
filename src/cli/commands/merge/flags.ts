import type { CommandModule } from "yargs";
import { InputError } from "../../../support/errors.js";
import { coordinatesFlag } from "../../definition.js";
import { declareFlags, optional, type FlagTable } from "../../flags.js";
import { path } from "../../values.js";
import {
  checkSlurmFlags,
  mergeJobFlags,
  slurmFlags,
  splitFlag,
  type MergeFlags,
} from "../../work-dir-flags.js";
import { CALCULATION_COMMANDS } from "../calculations.js";

/** The output flags of every calculation, each with the commands that have it. */
function outputFlags(): FlagTable {
  const owners = new Map<string, string[]>();
  for (const { name, outputs = {} } of CALCULATION_COMMANDS) {
    for (const flag of Object.keys(outputs)) owners.set(flag, [...(owners.get(flag) ?? []), name]);
  }
  return Object.fromEntries(
    [...owners].map(([flag, names]) => [flag, optional(path, `As for ${names.join(", ")}`)]),
  );
}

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
    declareFlags(parser, "Output:", { ...outputFlags(), ...coordinatesFlag });
    const pictureFlags = {};
    for (const { flags } of CALCULATION_COMMANDS) Object.assign(pictureFlags, flags?.Pictures);
    declareFlags(parser, "Pictures:", pictureFlags);
    declareFlags(parser, "Slurm:", { ...splitFlag, ...slurmFlags, ...mergeJobFlags });
    return parser;
  },
  handler: async (argv) => {
    if (argv._.length > 1) throw new InputError(`unexpected argument "${argv._[1]}"`);
    const flags = argv as unknown as MergeFlags;
    if (flags["after-submission"] === undefined) checkSlurmFlags(flags);
    await (await import("./run.js")).runMerge(flags);
  },
};

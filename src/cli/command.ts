import type { CommandModule } from "yargs";
import { InputError } from "../linalg/errors.js";
import { declareFlags, optional, type CommonFlags, type Flag, type ValuesOf } from "./flags.js";
import type { Job } from "./job.js";
import { checkSystemFlags, fileFlags, modelFlags, sampleFlags } from "./system-flags.js";
import type { SystemFlags } from "./system-flags.js";
import { path } from "./values.js";

const saveFlags = {
  "save-hamiltonian": optional(path, "Write H, with its potential and disorder (.mtx)"),
};

/** The flags of every command that works on a system. */
export type JobFlags = CommonFlags & SystemFlags & ValuesOf<typeof saveFlags>;

/** What the parser knows of a command. Its job is loaded only when it runs. */
interface Definition<Flags, Result> {
  readonly name: string;
  readonly summary: string;
  /** The arguments after the system. */
  readonly synopsis: string;
  readonly examples: readonly string[];
  /** Tables of flags, by their heading in the help. */
  readonly flags: Readonly<Record<string, Record<string, Flag<unknown>>>>;
  /** Refuses flags that do not go together. */
  readonly check?: (flags: Flags) => void;
  readonly load: (flags: Flags) => Promise<Job<Flags, Result>>;
}

/** The yargs module of a command that takes a file or a model. */
export function systemCommand<Flags extends JobFlags, Result>(
  definition: Definition<Flags, Result>,
): CommandModule {
  const { name, summary, synopsis, examples } = definition;
  const groups = {
    ...definition.flags,
    Output: { ...definition.flags.Output, ...saveFlags },
    "System from a file": fileFlags,
    "System from a model": modelFlags,
    "Either system": sampleFlags,
  };
  return {
    command: `${name} [file]`,
    describe: summary,
    builder: (parser) => {
      parser.usage(`$0 ${name} (FILE | --model NAME --size 64x64) ${synopsis}\n\n${summary}.`);
      parser.positional("file", {
        type: "string",
        describe: "A matrix, a Wannier90 file or a JSON model",
      });
      for (const [heading, table] of Object.entries(groups)) {
        declareFlags(parser, `${heading}:`, table);
      }
      for (const example of examples) parser.example(`$0 ${name} ${example}`, "");
      return parser;
    },
    handler: async (argv) => {
      // What follows "--" is left among the loose arguments.
      const [file, extra] = [argv.file ?? [], argv._.slice(1)].flat();
      if (extra !== undefined) throw new InputError(`unexpected argument "${extra}"`);
      const flags = { ...argv, file } as unknown as Flags;
      checkSystemFlags(flags);
      definition.check?.(flags);
      const [{ runJob }, job] = await Promise.all([import("./job.js"), definition.load(flags)]);
      await runJob(name, job, flags);
    },
  };
}

import type { CommandModule } from "yargs";
import { InputError } from "../support/errors.js";
import { saveFlags, type Definition, type RunFlags } from "./definition.js";
import { declareFlags, optional, type FlagTable } from "./flags.js";
import { flagsOfOptions } from "./option-flags.js";
import {
  checkSystemFlags,
  fileFlags,
  forUnitCell,
  modelFlags,
  sampleFlags,
} from "./system-flags.js";
import { path } from "./values.js";
import { checkWorkDirFlags, workDirFlags } from "./work-dir-flags.js";

/** The yargs module of a command that runs a calculation on a file or a model. */
export function calculationCommand(definition: Definition): CommandModule {
  const {
    name,
    summary,
    synopsis,
    examples,
    options,
    outputs = {},
    flags: further = {},
  } = definition;
  const groups: Record<string, FlagTable> = { ...flagsOfOptions(options) };
  const { Pictures, ...others } = further;
  const files = Object.entries(outputs).map(([flag, help]) => [flag, optional(path, help)]);
  const own = { ...others, Output: Object.fromEntries(files), Pictures };
  for (const [heading, table] of Object.entries(own))
    groups[heading] = { ...groups[heading], ...table };
  const { takesAtoms } = definition;
  const { supercell, format } = fileFlags;
  Object.assign(
    groups,
    { "Long runs": workDirFlags },
    takesAtoms
      ? { Structure: { supercell, format } }
      : {
          Output: { ...groups.Output, ...saveFlags },
          "System from a file": fileFlags,
          "System from a model": modelFlags,
          "Either system": sampleFlags,
        },
  );
  return {
    command: `${name} [file]`,
    describe: summary,
    builder: (parser) => {
      const model = definition.takesUnitCell ? "--model NAME" : "--model NAME --size 64x64";
      const system = takesAtoms ? "STRUCTURE" : `(FILE | ${model})`;
      parser.usage(`$0 ${name} ${system} ${synopsis}\n\n${summary}.`);
      parser.positional("file", {
        type: "string",
        describe: takesAtoms
          ? "XYZ, extended XYZ, POSCAR or gen"
          : "A matrix, a crystal, atoms or a JSON model",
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
      if (takesAtoms && file === undefined) throw new InputError("give a file of atoms");
      const given = { ...argv, file, bareAtoms: takesAtoms } as unknown as RunFlags;
      // On a k mesh the sample is the cell, and keeps its model's disorder.
      const isMeshed = given["k-mesh"] !== undefined && !takesAtoms;
      const meshed = isMeshed ? { ...forUnitCell(given), disorder: given.disorder } : given;
      const flags = definition.takesUnitCell ? forUnitCell(given) : meshed;
      checkSystemFlags(flags);
      checkWorkDirFlags(flags);
      definition.check?.(flags);
      await (await import("./run.js")).runCalculation(definition, flags);
    },
  };
}

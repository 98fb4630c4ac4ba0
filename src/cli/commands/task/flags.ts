import type { CommandModule } from "yargs";
import { declareFlags } from "../../flags.js";
import { stageFlags, type TaskFlags } from "./line.js";

export const taskCommand: CommandModule = {
  command: "task <dir> <tasks..>",
  describe: "Run planned tasks of a work directory",
  builder: (parser) => {
    declareFlags(parser, "Split tasks:", stageFlags);
    return parser
      .usage("$0 task DIR TASK...\n\nRun tasks that merge has listed, and store their results.")
      .positional("dir", { type: "string", describe: "The work directory" })
      .positional("tasks", { type: "string", describe: "Task numbers, such as 7 or 0-15,20" })
      .example("$0 task run 7 --threads 1", "");
  },
  handler: async (argv) => (await import("./run.js")).runTaskCommand(argv as unknown as TaskFlags),
};

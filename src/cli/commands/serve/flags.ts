import type { CommandModule } from "yargs";
import { engineOf } from "../../../electronic/run/options.js";
import { InputError } from "../../../support/errors.js";
import { declareFlags, optional, type CommonFlags, type ValuesOf } from "../../flags.js";
import { wholeFrom } from "../../values.js";
import { VERSION } from "../../version.js";

const flags = {
  parent: optional(wholeFrom(1), "End as soon as the process of this id does, even in a call"),
};

export const serveCommand: CommandModule = {
  command: "serve",
  describe: "Answer a program's requests on standard input and output",
  builder: (parser) => {
    declareFlags(parser, "Client:", flags);
    return parser.usage(
      "$0 serve\n\nAnswer requests on standard input and output, as the Python package needs. " +
        "No port is opened.",
    );
  },
  handler: async (argv) => {
    const given = argv as unknown as CommonFlags & ValuesOf<typeof flags>;
    if (process.stdin.isTTY || process.stdout.isTTY) {
      throw new InputError("serve speaks in binary to a program, and not to a terminal");
    }
    const { endWithProcess, serve } = await import("../../../runs/serve/server.node.js");
    if (given.parent) endWithProcess(given.parent);
    await serve(process.stdin, process.stdout, { ...engineOf(given), version: VERSION });
  },
};

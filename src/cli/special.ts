import type { CommandModule } from "yargs";
import { SIGNATURES } from "./special-signatures.js";

export interface SpecialArguments {
  readonly name?: string;
  /** The function's arguments as typed, so that no decimal is rounded on the way. */
  readonly values?: string[];
  readonly table?: string;
  readonly precise?: boolean;
  readonly json?: boolean;
}

const names = Object.entries(SIGNATURES).map(
  ([name, parameters]) => `${name} ${parameters.join(" ")}`,
);

export const specialCommand: CommandModule<object, SpecialArguments> = {
  command: "special [name] [values..]",
  describe: "Evaluate a special function at a point, or on each row of a table",
  builder: (yargs) =>
    yargs
      // Or -1e-3 and -inf would be read as options.
      .parserConfiguration({ "unknown-options-as-args": true, "parse-positional-numbers": false })
      .positional("name", { type: "string", describe: "The function, from the list below" })
      .positional("values", { type: "string", array: true, describe: "Its arguments, in order" })
      .option("table", {
        type: "string",
        requiresArg: true,
        describe: "A CSV file with a column named after each argument",
      })
      .option("precise", {
        type: "boolean",
        describe: "Double-double arithmetic, for the Fermi-Dirac and three-electron integrals",
      })
      .example("$0 special elliptic-pi 1.2 -0.5 0.3", "")
      .example("$0 special fermi-dirac --table in.csv", "")
      .epilogue(["Functions (m is the parameter k²):", ...names].join("\n")),
  handler: async (argv) => {
    const { runSpecial } = await import("./special-run.js");
    await runSpecial(argv);
  },
};

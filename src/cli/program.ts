import yargs, { type Argv } from "yargs";
import { InputError } from "../support/errors.js";
import { calculationCommand } from "./command.js";
import { CALCULATION_COMMANDS } from "./commands/calculations.js";
import { mergeCommand } from "./commands/merge/flags.js";
import { serveCommand } from "./commands/serve/flags.js";
import { specialCommand } from "./commands/special/flags.js";
import { taskCommand } from "./commands/task/flags.js";
import { commonFlags, declareFlags } from "./flags.js";
import { energyFlags } from "./option-flags.js";
import { VERSION } from "./version.js";
import { asMeant, splitValue } from "./words.js";

/** The type declarations of yargs lack these methods. */
type Parser = Argv & {
  usageConfiguration(settings: { "hide-types": boolean }): Parser;
  getInternalMethods(): { getUsageInstance(): { cacheHelpMessage(): void } };
};

/** The refusals that a word too many leads to. */
const LOOSE_WORD = /^(give a file or --model, not both|(unknown|unexpected) argument (?!--))/;

const ENERGY_FLAGS = CALCULATION_COMMANDS.flatMap(({ options }) => energyFlags(options));

/** Parses the arguments after the program's name, and runs the command that they give. */
export async function runCommandLine(typed: string[]): Promise<void> {
  const args = asMeant(typed, ENERGY_FLAGS);
  const parser = (yargs(args[0] === "help" ? [...args.slice(1), "--help"] : args) as Parser)
    .usageConfiguration({ "hide-types": true })
    .scriptName("resolvent")
    .usage("$0 COMMAND …\n\nElectron density and Green's functions of large sparse Hamiltonians.")
    .command(CALCULATION_COMMANDS.map(calculationCommand))
    .command(specialCommand)
    .command(taskCommand)
    .command(mergeCommand)
    .command(serveCommand)
    .example("$0 density --model anderson --size 64x64 --electrons 128 --temperature 300K", "")
    .epilogue("For a command's flags: resolvent COMMAND --help")
    .parserConfiguration({
      "boolean-negation": false,
      "camel-case-expansion": false,
      "dot-notation": false,
      "nargs-eats-options": true,
      "parse-numbers": false,
      "parse-positional-numbers": false,
    })
    .demandCommand(
      1,
      `Give a command: ${CALCULATION_COMMANDS.map(({ name }) => name).join(", ")} or special`,
    )
    .strict()
    .recommendCommands()
    .check((argv) => refuseRepeatedToggles(args, argv))
    .fail((message, error) => {
      // yargs passes a handler's error on as it is, and wraps that of a flag's reader.
      if (error && error.name !== "YError") throw error;
      throw new InputError(reworded(message, typed));
    })
    .version(VERSION)
    .alias("help", "h")
    .locale("en")
    .updateStrings({
      "Not enough arguments following: %s": "--%s needs a value",
      "Argument unexpected for: %s": "--%s takes no value",
      "Did you mean %s?": "Unknown command; did you mean %s?",
    })
    .wrap(Math.min(100, process.stdout.columns || 100))
    .exitProcess(false) as Parser;
  declareFlags(parser, "Options:", commonFlags);
  // yargs lays out the help in case a command fails, which takes longer than a small run. We show none.
  parser.getInternalMethods().getUsageInstance().cacheHelpMessage = () => undefined;
  try {
    await parser.parseAsync();
  } catch (error) {
    const cause = error instanceof InputError && LOOSE_WORD.test(error.message) && splitValue(args);
    throw cause ? new InputError(cause) : error;
  }
}

/** yargs names flags without their dashes. */
function reworded(message: string, args: readonly string[]): string {
  const [, fault, list] = /^(Unknown|Missing required) arguments?: (.*)/.exec(message) ?? [];
  if (!fault) return message[0].toLowerCase() + message.slice(1);
  const names = list.split(", ");
  if (fault !== "Unknown") return `missing ${names.map((name) => `--${name}`).join(", ")}`;
  const asTyped = (name: string): string =>
    args.find((arg) => arg.replace(/^-+|=.*/g, "").toLowerCase() === name.toLowerCase()) ?? name;
  return `unknown argument ${names.map(asTyped).join(", ")}; --help lists what is known`;
}

function refuseRepeatedToggles(args: readonly string[], argv: Record<string, unknown>): true {
  const repeated = args.find((arg, k) => argv[arg.slice(2)] === true && args.indexOf(arg) < k);
  if (repeated) throw new InputError(`${repeated} is given more than once`);
  return true;
}

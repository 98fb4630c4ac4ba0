#!/usr/bin/env node
import { debuglog } from "node:util";
import yargs from "yargs";
import { ComputationError, InputError } from "../linalg/errors.js";
import { countCommand } from "./count.js";
import { densityCommand } from "./density.js";
import { diagCommand } from "./diag.js";
import { commonFlags, declareFlags } from "./flags.js";
import { ldosCommand } from "./ldos.js";
import { specialCommand } from "./special.js";
import { VERSION } from "./version.js";

declare module "yargs" {
  // The type declarations lag behind yargs.
  interface Argv<T> {
    usageConfiguration(settings: { "hide-types"?: boolean }): Argv<T>;
  }
}

async function main(args: string[]): Promise<void> {
  const parser = yargs(args)
    .scriptName("resolvent")
    .usage("$0 COMMAND …\n\nElectron density and Green's functions of large sparse Hamiltonians.")
    .command(densityCommand)
    .command(diagCommand)
    .command(ldosCommand)
    .command(countCommand)
    .command(specialCommand)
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
    .demandCommand(1, "Give a command: density, diag, ldos, count or special")
    .strict()
    .recommendCommands()
    .check((argv) => refuseRepeatedToggles(args, argv))
    .fail((message, error) => {
      // yargs passes a handler's error on as it is, and wraps that of a flag's reader.
      if (error && error.name !== "YError") throw error;
      throw new InputError(message[0].toLowerCase() + message.slice(1));
    })
    .version(VERSION)
    .alias("help", "h")
    .locale("en")
    .updateStrings({ "Not enough arguments following: %s": "--%s needs a value" })
    .usageConfiguration({ "hide-types": true })
    .wrap(Math.min(100, process.stdout.columns || 100))
    .exitProcess(false);
  declareFlags(parser, "Options:", commonFlags);
  await parser.parseAsync();
}

function refuseRepeatedToggles(args: readonly string[], argv: Record<string, unknown>): true {
  const repeated = args.find((arg, k) => argv[arg.slice(2)] === true && args.indexOf(arg) < k);
  if (repeated) throw new InputError(`${repeated} is given more than once`);
  return true;
}

/** Ends with one line. NODE_DEBUG=resolvent adds the stack. */
function fail(error: unknown): void {
  debuglog("resolvent")("%O", error);
  const isExpected = error instanceof InputError || error instanceof ComputationError;
  const message = isExpected ? error.message : `the run failed: ${error}`;
  const line = `resolvent: ${message.trim().replace(/\s*\n\s*/g, " ")}\n`;
  const exit = (): never => process.exit(error instanceof InputError ? 2 : 1);
  // What was printed before the fault must reach a slow reader first.
  process.stderr.write(line, () => process.stdout.write("", exit));
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as head, is no fault.
  if (error.code === "EPIPE") process.exit(0);
  fail(new ComputationError(`cannot write to standard output: ${error.message}`));
});
process.stderr.on("error", () => {});
process.on("uncaughtException", fail);
await main(process.argv.slice(2)).catch(fail);

#!/usr/bin/env node
import { debuglog } from "node:util";
import { ComputationError, InputError } from "../support/errors.js";
import { readPlainLine } from "./commands/task/line.js";

async function run(args: string[]): Promise<void> {
  const task = args[0] === "task" && readPlainLine(args.slice(1));
  if (task) await (await import("./commands/task/run.js")).runTaskCommand(task);
  else await (await import("./program.js")).runCommandLine(args);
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
await run(process.argv.slice(2)).catch(fail);

// The body of `resolvent special`, loaded only when that command runs.
import { ComputationError, InputError } from "../../../support/errors.js";
import { plainDecimal } from "../../../support/text.js";
import { type Evaluation, type SpecialFunction, findFunction } from "./functions.js";
import type { SpecialArguments } from "./signatures.js";

const print = (text: string): void => void process.stdout.write(text);

/** An argument in the spelling that `Number` reads, with all its digits. */
function readArgument(text: string, parameter: string): string {
  if (/^[+-]?nan$/i.test(text)) return "NaN";
  const infinite = /^(?:\+|([-−]))?(inf|infinity|∞)$/i.exec(text);
  if (infinite) return infinite[1] ? "-Infinity" : "Infinity";
  const decimal = plainDecimal(text.trim());
  if (decimal !== undefined) return decimal;
  throw new InputError(`${parameter} must be a number such as -1.5e-3 or inf, got "${text}"`);
}

/** A JSON number would lose a precise result's digits, and cannot be infinite: hence `text`. */
function forJson({ text, errorEstimate }: Evaluation): object {
  return { result: Number(text), text, errorEstimate };
}

function runPoint(fn: SpecialFunction, values: readonly string[], json: boolean): void {
  const { name, parameters } = fn;
  if (values.length !== parameters.length) {
    const expected = `${parameters.length} arguments (${parameters.join(", ")}) or --table`;
    throw new InputError(`${name} takes ${expected}, got ${values.length}`);
  }
  const evaluation = fn.evaluate(values.map((text, i) => readArgument(text, parameters[i])));
  print(`${json ? JSON.stringify({ name, ...forJson(evaluation) }) : evaluation.text}\n`);
}

async function runTable(fn: SpecialFunction, path: string, json: boolean): Promise<void> {
  const { evaluateTable } = await import("./table.js");
  const { csvLine } = await import("../../../io/writers/csv.js");
  const { headings, rows } = await evaluateTable(path, fn);
  let resultHeading = "result";
  for (let n = 2; headings.includes(resultHeading); n++) resultHeading = `result${n}`;
  if (!json) print(csvLine([...headings, resultHeading]));

  const records: object[] = [];
  const failures: Error[] = [];
  let [count, lines, due] = [0, "", 0];
  for (const { line, cells, outcome } of rows) {
    const failed = outcome instanceof Error;
    count++;
    if (failed) {
      failures.push(outcome);
      process.stderr.write(`resolvent: ${outcome.message}\n`);
    }
    if (!json) lines += csvLine([...cells, failed ? "" : outcome.text]);
    else records.push({ line, cells, ...(failed ? { error: outcome.message } : forJson(outcome)) });
    // A write costs more than most rows, and a slow row should still show at once.
    if (performance.now() < due) continue;
    print(lines);
    [lines, due] = ["", performance.now() + 2];
  }
  print(json ? `${JSON.stringify({ name: fn.name, headings, rows: records })}\n` : lines);

  if (failures.length === 0) return;
  const Failure = failures.some((e) => e instanceof InputError) ? InputError : ComputationError;
  throw new Failure(`no result for ${failures.length} of ${count} rows`);
}

export async function runSpecial(argv: SpecialArguments): Promise<void> {
  const { name, values = [], table, precise = false, json = false } = argv;
  const option = [name, ...values].find((word) => word?.startsWith("--"));
  if (option) throw new InputError(`unknown option ${option}`);
  const fn = findFunction(name, precise);
  if (table === undefined) return runPoint(fn, values, json);
  if (values.length > 0) throw new InputError("give either the arguments or --table, not both");
  return runTable(fn, table === "-" ? "/dev/stdin" : table, json);
}

// The build replaces this module by a bundle of all that it imports; see scripts/bundle.js.
import { engineOf } from "../../../electronic/run/options.js";
import { runTasks } from "../../../runs/workdir/run-tasks.node.js";
import { InputError } from "../../../support/errors.js";
import { Monitor } from "../../monitor.js";
import type { TaskFlags } from "./line.js";

export async function runTaskCommand(flags: TaskFlags): Promise<void> {
  const { dir, tasks, json, quiet } = flags;
  const spans = tasks.flatMap((list) => list.split(",")).map(readSpan);
  const monitor = await Monitor.open(quiet);
  const { onProgress, onWarning, warnings } = monitor;
  const controls = {
    ...engineOf(flags),
    readyOnly: flags["ready-only"],
    onProgress,
    onWarning,
  };
  const computed = await runTasks(dir, numbersIn(spans), controls).finally(() =>
    monitor.clearBar(),
  );
  const account = computed.length > 0 ? `computed ${computed.join(", ")}` : "finished already";
  if (json) process.stdout.write(`${JSON.stringify({ computed, warnings })}\n`);
  else if (!quiet) process.stdout.write(`${account}\n`);
}

type Span = readonly [first: number, last: number];

function readSpan(text: string): Span {
  const [, first, last = first] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(text) ?? [];
  if (Number(first) <= Number(last)) return [Number(first), Number(last)];
  throw new InputError(`expected task numbers such as 7 or 0-15,20, got "${text}"`);
}

/** Lazily, so that a mistyped span is refused where it leaves the plan, and fills no memory. */
function* numbersIn(spans: readonly Span[]): Generator<number> {
  for (const [first, last] of spans)
    for (let number = first; number <= last; number++) yield number;
}

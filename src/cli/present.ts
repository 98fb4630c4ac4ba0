import { calculationNamed } from "../electronic/calculations.js";
import { printedFields } from "../linalg/result-table.js";
import type { WorkDir } from "../runs/workdir/work-dir.node.js";
import { ComputationError } from "../support/errors.js";
import type { CommonFlags } from "./flags.js";
import { writeTargets, type Target } from "./outputs.js";
import { formatJson, type RunRecord } from "./record.js";
import type { Report } from "./report.js";
import { formatTable } from "./table.js";

interface Run extends Omit<RunRecord, "args" | "written"> {
  readonly targets: readonly Target<object>[];
  readonly workDir?: WorkDir<object>;
}

/** Writes a result's files, and prints it as a table or as JSON. */
export async function present(
  report: Report<object>,
  result: object,
  flags: CommonFlags,
  { targets, workDir, ...run }: Run,
): Promise<void> {
  const { written, failures } = await writeTargets(targets, result, run.subject.system, flags);
  const stored = workDir && { path: workDir.path, ...workDir.tasks };
  if (flags.json) {
    const { result: table, alsoPrinted } = calculationNamed(run.command);
    const fields = { ...printedFields(table, result), ...alsoPrinted?.of(result), workDir: stored };
    process.stdout.write(formatJson(fields, { ...run, args: process.argv.slice(2), written }));
  } else {
    const tables = report.tables(result);
    if (stored) {
      tables.push([
        ["tasks", `${stored.computed} computed here, ${stored.reused} read from ${stored.path}`],
      ]);
    }
    const notes = [...run.subject.notes, ...written.map((path) => `wrote ${path}`)];
    const closing = flags.quiet || notes.length === 0 ? [] : [`${notes.join("\n")}\n`];
    process.stdout.write([...tables.map(formatTable), ...closing].join("\n"));
  }
  if (failures) throw failures;
  const failure = report.failure?.(result);
  if (failure) throw new ComputationError(failure);
}

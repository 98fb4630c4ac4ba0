import { calculationNamed } from "../electronic/calculations.js";
import { calculate } from "../electronic/run/calculator.js";
import { engineOf } from "../electronic/run/options.js";
import { parseSlice } from "../io/pictures/controls.js";
import type { WorkDir } from "../runs/workdir/work-dir.node.js";
import { InputError } from "../support/errors.js";
import { underCap } from "../support/platform/cap.js";
import type { Definition, RunFlags } from "./definition.js";
import { leadInputs } from "./lead-flags.js";
import { Monitor } from "./monitor.js";
import { optionsOfFlags } from "./option-flags.js";
import { checkPlaces, checkTargets, matrixOutput, switchesFor, targetsOf } from "./outputs.js";
import { checkPlotFlags } from "./plot-flags.js";
import { present } from "./present.js";
import { fingerprints } from "./record.js";
import type { Report } from "./report.js";
import { subjectOf } from "./system.js";

const FILE_FLAGS = ["file", "overlap", "imaginary", "potential", "positions", "slater-koster"];

const savedHamiltonian = matrixOutput<object>("the Hamiltonian", (_, system) => system.matrix);

export function runCalculation(definition: Definition, flags: RunFlags): Promise<void> {
  // With Slurm the cap is that of the jobs.
  const cap = flags.slurm ? undefined : flags.memory;
  return underCap(cap, () => calculateAndReport(definition, flags));
}

/** Checks the paths, makes the system, calculates, writes the files, and prints the result. */
async function calculateAndReport(definition: Definition, flags: RunFlags): Promise<void> {
  const { name } = definition;
  const report = (await definition.load()) as Report<object, RunFlags>;
  const targets = targetsOf({ ...report.outputs, "save-hamiltonian": savedHamiltonian }, flags);
  const folder = flags["work-dir"];
  const given = [...FILE_FLAGS, ...(definition.inputs ?? [])].flatMap((flag) => flags[flag] ?? []);
  const named = [...(given as string[]), ...leadInputs(flags)];
  checkTargets(targets, named);
  checkPlotFlags(flags, definition.flags?.Pictures ?? {}, targets);

  const monitor = await Monitor.open(flags.quiet);
  const { onProgress, onWarning, warnings } = monitor;
  // A work directory's tasks may run on larger machines, and scratch files hold a factor.
  const entryBytes = folder || flags.scratch ? 0 : report.factorEntryBytes;
  const subject = await subjectOf(
    flags,
    onWarning,
    report.mayOnlyMultiply?.(flags) ? null : entryBytes,
  );
  const { system } = subject;
  // A reader may have opened more files than were named.
  const inputs = [...new Set([...subject.files, ...named])];
  checkTargets(targets, inputs);
  if (typeof flags.slice === "string") {
    const { checkSlice } = await import("../io/pictures/section.js");
    checkSlice(system.geometry ?? {}, parseSlice(flags.slice));
  }
  await checkPlaces(targets, system);
  report.checkOutputs?.(flags, system);
  if (system.mass && flags["save-hamiltonian"]) {
    throw new InputError("--save-hamiltonian needs a sparse H, and the compact stencil's is dense");
  }
  // Taken now, for the files may change during a long run.
  const files = flags.json ? await fingerprints(inputs) : [];

  const options = {
    ...optionsOfFlags(definition.options, flags),
    ...switchesFor(report.outputs, targets),
    ...(await report.options?.(flags, system, onWarning)),
    ...engineOf(flags),
    ...{ onProgress, onWarning },
  };
  let workDir: WorkDir<object> | undefined;
  const compute = async (): Promise<object | undefined> => {
    if (folder === undefined) return calculate(calculationNamed(name), system, options);
    const stored = await import("./work-dir.js");
    workDir = await stored.WorkDir.for(name, folder, system, { ...options, split: flags.split });
    return stored.carryOn(workDir, flags);
  };
  const result = await compute().finally(() => monitor.clearBar());
  const run = { command: name, targets, subject, files, warnings, workDir };
  // Work that was handed on leaves nothing to report.
  if (result) await present(report, result, flags, run);
}

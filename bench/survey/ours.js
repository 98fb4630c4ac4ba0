// A row of the survey as a call of the library, and as a command line.
import { writeFileSync } from "node:fs";
import { calculationNamed } from "../../dist/electronic/calculations.js";
import { uniformSequence } from "../../dist/electronic/models/random.js";
import { calculate } from "../../dist/electronic/run/calculator.js";
import * as resolvent from "../../dist/index.js";
import { loadSystem, plotBands, plotDensity, savePicture } from "../../dist/runs/index.js";
import { scratch } from "../harness.js";

const quiet = { onWarning: () => undefined };
const drawn = (length, [low, high] = [0, 1], seed = 1) => {
  const random = uniformSequence(seed);
  return new Float64Array(length).map(() => low + (high - low) * random());
};

/** What is to be timed. The system is built before, unless that is the work. */
export async function libraryWork({ kind, name, model, options, ...row }) {
  if (kind === "reader") return () => loadSystem(row.file, { ...options, ...quiet });
  if (kind === "builder") return () => resolvent.modelFromJson(model);
  if (kind === "function") {
    const columns = row.ranges.map((range, k) => drawn(row.count, range, k + 1));
    return () => resolvent.elementwise(resolvent[name], columns);
  }
  const system = await resolvent.modelFromJson(model);
  const { matrix, geometry } = system;
  if (kind === "calculation")
    return () => calculate(calculationNamed(name), system, { ...options, ...quiet, threads: 1 });
  if (kind === "solves") {
    const b = drawn(50 * matrix.size);
    return () => resolvent.factorize(matrix, { geometry, shift: row.shift }).solveMany(b, 50);
  }
  const levels = options && (await resolvent.bands(system, options));
  const values = drawn(matrix.size);
  const draw = () => (levels ? plotBands(levels) : plotDensity(system, values));
  return () => savePicture(`${scratch}ours.png`, draw());
}

const FLAGS = { kT: "kt", shifts: "shift", leads: "lead" };

/** Undefined where no command does the work alone. */
export function commandLine({ kind, name, model, options }) {
  if (kind !== "calculation") return undefined;
  writeFileSync(`${scratch}model.json`, JSON.stringify(model));
  const flags = Object.entries(options).flatMap(([option, value]) => {
    const isList = Array.isArray(value) && option !== "kMesh";
    const kebab = option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const flag = FLAGS[option] ?? (isList ? "energy" : kebab);
    const text = (x) => (x.im ? `${x.re}+${x.im}i` : Array.isArray(x) ? x.join("x") : x);
    return (isList ? value : [value]).map((each) => `--${flag}=${text(each)}`);
  });
  return [name, `${scratch}model.json`, ...flags, "--threads=1"];
}

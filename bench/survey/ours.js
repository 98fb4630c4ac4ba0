// A row of the survey as a call of the library, and as a command line.
import { writeFileSync } from "node:fs";
import { calculationNamed } from "../../dist/electronic/calculations.js";
import { uniformSequence } from "../../dist/electronic/models/random.js";
import { calculate } from "../../dist/electronic/run/calculator.js";
import * as resolvent from "../../dist/index.js";
import * as io from "../../dist/runs/index.js";
import { scratch } from "../harness.js";

const quiet = { onWarning: () => undefined };
const drawn = (length, [low, high] = [0, 1], seed = 1) => {
  const random = uniformSequence(seed);
  return new Float64Array(length).map(() => low + (high - low) * random());
};

/** What is to be timed. The system is built before, unless that is the work. */
export async function libraryWork({ kind, name, model, options, ...row }) {
  if (kind === "reader") return () => io.loadSystem(row.file, { ...options, ...quiet });
  if (kind === "table") {
    if (row.peer !== "potential") return () => io.loadAtoms(row.file);
    const sample = resolvent.andersonModel({ size: [row.side, row.side] });
    return () => io.loadPotential(row.file, sample);
  }
  if (kind === "builder") return () => resolvent.modelFromJson(model);
  if (kind === "function") {
    const columns = row.ranges.map((range, k) => drawn(row.count, range, k + 1));
    const [f, [a, b, c]] = [resolvent[name], columns];
    return typeof f(...columns.map(([first]) => first)) === "number"
      ? () => resolvent.elementwise(f, columns)
      : () => Array.from(a, (x, k) => f(x, b[k], c?.[k]));
  }
  const system = await resolvent.modelFromJson(model);
  const { matrix, geometry } = system;
  const run = () => calculate(calculationNamed(name), system, { ...options, ...quiet, threads: 1 });
  if (kind === "calculation") return run;
  if (kind === "solves") {
    const b = drawn(50 * matrix.size);
    return () => resolvent.factorize(matrix, { geometry, shift: row.shift }).solveMany(b, 50);
  }
  const result = name ? await run() : drawn(matrix.size);
  const drawing = (ARGUMENTS[row.plot] ?? (() => [result]))(system, result);
  return () => io.savePicture(`${scratch}ours.png`, io[row.plot](...drawing));
}

/** Of the pictures that take more than a result. */
const ARGUMENTS = {
  plotDensity: (system, values) => [system, values],
  plotMoments: (system, result) => [system, result],
  plotGap: (system, result) => [system, result],
  plotCurve: (_, { energies, total }) => [{ x: energies, y: total }],
  plotMarker: (system, { marker }) => [system, marker],
  plotCurrents: (system, state) => [system, resolvent.bondCurrents(system, state)],
};

const FLAGS = { kT: "kt", shifts: "shift", leads: "lead" };

/** Undefined where no command does the work alone. */
export function commandLine({ kind, name, model, options, table }) {
  if (table) return ["special", "owen-t", "--table", table];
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

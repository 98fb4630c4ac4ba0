import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { andersonModel, continuumModel } from "../../../src/electronic/index.js";
import { density, ldos } from "../../support/poles.js";
import { runTasks, WorkDir } from "../../../src/runs/index.js";
import { InputError } from "../../../src/support/errors.js";
import { flipBit, listener, numbersOf, scratch, snapshot } from "./support.js";

const model = andersonModel({ size: [5, 4], disorder: 1, seed: 3 });
const filling = { electrons: 13, kT: 0.1, tol: 1e-5 };
const grid = { from: 0, to: 4, points: 6, broadening: 0.2 };

/** A ring of six with complex hopping, and an overlap that only a count shows to be definite. */
const ring = (own, re, im) => {
  const step = (i, j) => [0, 1, 0, 0, 0, -1][(j - i + 6) % 6];
  const sites = [0, 1, 2, 3, 4, 5];
  const columns = Int32Array.from(sites.flatMap(() => sites));
  const values = (value) => Float64Array.from(columns, (j, e) => value(Math.floor(e / 6), j));
  return {
    size: 6,
    rowStart: Int32Array.from([...sites, 6], (i) => 6 * i),
    columns,
    re: values((i, j) => (i === j ? own(i) : re(step(i, j)))),
    im: values((i, j) => im * step(i, j) + 0),
  };
};
const complexRing = ring(
  (i) => i / 7,
  (step) => (step ? -1 : 0),
  0.3,
);
const overlap = ring(
  () => 1,
  () => 0.3,
  0,
);

describe.each([
  ["a search for μ", "density", model, filling],
  ["Matsubara poles and their tail", "density", model, { ...filling, method: "matsubara" }],
  [
    "a complex H with an overlap, and P",
    "density",
    complexRing,
    { ...filling, electrons: 5, overlap, densityMatrix: true },
  ],
  [
    "the compact stencil",
    "density",
    continuumModel({ size: [4, 4], stencil: "compact" }),
    { electrons: 4, kT: 0.2, tol: 1e-4 },
  ],
  ["an ldos", "ldos", model, grid],
  ["an ldos that repeats its energy", "ldos", model, { ...grid, to: 0 }],
])("%s", (_, command, system, options) => {
  test("has the bits of a plain run: stored, resumed, or passed between task and merge", async () => {
    const expected = numbersOf(await { density, ldos }[command](system, options));
    const path = scratch();
    const first = await WorkDir.for(command, path, system, options);
    expect(numbersOf(await first.run())).toEqual(expected);
    const { computed } = first.tasks;
    expect(readdirSync(join(path, "tasks"))).toHaveLength(computed);

    const before = snapshot(path);
    const again = await WorkDir.for(command, path, system, options);
    expect(numbersOf(await again.run())).toEqual(expected);
    expect(again.tasks).toEqual({ computed: 0, reused: computed });
    expect(snapshot(path)).toEqual(before);

    const shared = scratch();
    let merged = await (await WorkDir.for(command, shared, system, options)).merge();
    const ran = [];
    const { warnings, controls } = listener();
    while (merged.missing) {
      ran.push(...(await runTasks(shared, merged.missing.toReversed())));
      merged = await (await WorkDir.open(shared, { ...controls, local: true })).merge();
    }
    expect(warnings).toEqual([]);
    expect(numbersOf(merged.result)).toEqual(expected);
    expect(ran).toHaveLength(computed);
  });
});

test("an aborted run keeps what it finished, and the next does only the rest", async () => {
  const path = scratch();
  const aborter = new AbortController();
  const onProgress = ({ done }) => done === 4 && aborter.abort(new Error("enough"));
  const stopped = await WorkDir.for("ldos", path, model, {
    ...grid,
    onProgress,
    signal: aborter.signal,
  });
  await expect(stopped.run()).rejects.toThrow("enough");
  const resumed = await WorkDir.for("ldos", path, model, { ...grid, threads: 2 });
  expect(numbersOf(await resumed.run())).toEqual(numbersOf(await ldos(model, grid)));
  expect(resumed.tasks).toEqual({ computed: 2, reused: 4 });
});

test("damage to any one file is repaired with a warning, and costs at most that task", async () => {
  const path = scratch();
  const options = { mu: 1.5, kT: 0.5, tol: 1e-3 };
  const expected = numbersOf(await (await WorkDir.for("density", path, model, options)).run());
  const names = Object.keys(snapshot(path));
  expect(new Set(names.map((name) => name.split(/[/.]/)[0]))).toEqual(
    new Set(["manifest", "problem", "result", "plan", "pencils", "tasks"]),
  );
  for (const name of names) {
    flipBit(join(path, name));
    // A pencil is read only when a task needs it.
    if (name.startsWith("pencils")) rmSync(join(path, "result.rec"));
    const { warnings, controls } = listener();
    const workDir = await WorkDir.for("density", path, model, { ...options, ...controls });
    expect(numbersOf(await workDir.run())).toEqual(expected);
    expect(warnings).toEqual([expect.stringContaining(`${join(path, name)} is damaged`)]);
    expect(workDir.tasks.computed).toBe(name.startsWith("tasks") ? 1 : 0);
  }
});

test("an intact result under another task's name is not believed", async () => {
  const path = scratch();
  const expected = numbersOf(await (await WorkDir.for("ldos", path, model, grid)).run());
  copyFileSync(join(path, "tasks/1.rec"), join(path, "tasks/2.rec"));
  const { warnings, controls } = listener();
  expect(numbersOf(await (await WorkDir.open(path, controls)).run())).toEqual(expected);
  expect(warnings).toEqual([expect.stringMatching(/2\.rec does not match the plan/)]);
});

test("another problem's directory is refused, with the difference, and left untouched", async () => {
  const path = scratch();
  await (await WorkDir.for("density", path, model, filling)).run();
  const before = snapshot(path);
  const re = model.matrix.re.map((value, entry) => (entry ? value : value * (1 + 2 ** -52)));
  for (const [system, options, reason] of [
    [model, { kT: 0.2 }, "kT is 0.1 there, and 0.2 here"],
    [model, { electrons: 14 }, "electrons is 13 there, and 14 here"],
    [model, { electrons: undefined, mu: 1 }, "electrons is 13 there, and unset here"],
    [model, { tol: undefined }, "tol is 0.00001 there, and 1e-8 here"],
    [model, { spin: 1 }, "spin is 2"],
    [model, { method: "dense" }, "method is poles"],
    [model, { densityMatrix: true }, "densityMatrix is false"],
    [{ ...model, matrix: { ...model.matrix, re } }, {}, "matrices"],
    [{ ...model, unit: "ev" }, {}, "unit"],
    [andersonModel({ size: [5, 5] }), {}, "20 sites, not 25"],
  ]) {
    await expect(WorkDir.for("density", path, system, { ...filling, ...options })).rejects.toThrow(
      reason,
    );
  }
  await expect(WorkDir.for("ldos", path, model, grid)).rejects.toThrow(InputError);
  expect(snapshot(path)).toEqual(before);
});

test("of two problems that open one new directory, the second to begin is refused", async () => {
  const path = scratch();
  const [first, second] = [
    await WorkDir.for("ldos", path, model, grid),
    await WorkDir.for("ldos", path, model, { ...grid, points: 3 }),
  ];
  await first.run();
  const before = snapshot(path);
  await expect(second.run()).rejects.toThrow("another problem");
  expect(snapshot(path)).toEqual(before);
});

test("another spelling of the same options is the same problem", async () => {
  const path = scratch();
  await (await WorkDir.for("density", path, model, filling)).run();
  const spelled = { kT: "0.1 hartree", spin: 2, method: "poles", densityMatrix: false };
  const again = await WorkDir.for("density", path, model, { ...filling, ...spelled });
  await again.run();
  expect(again.tasks.computed).toBe(0);
});

test("a misspelt option is refused", async () => {
  await expect(WorkDir.for("ldos", scratch(), model, { ...grid, spim: 2 })).rejects.toThrow(
    /no option "spim": the nearest is "spin"/,
  );
});

test("what is not a work directory of a known version is refused and left untouched", async () => {
  const path = scratch();
  await expect(WorkDir.open(path)).rejects.toThrow("is not a work directory");
  await expect(runTasks(path, [0])).rejects.toThrow("is not a work directory");
  writeFileSync(join(path, "thesis.tex"), "");
  await expect(WorkDir.for("ldos", path, model, grid)).rejects.toThrow("holds thesis.tex");
  await expect(WorkDir.for("ldos", join(path, "thesis.tex"), model, grid)).rejects.toThrow(
    InputError,
  );
  await expect(WorkDir.for("ldos", "", model, grid)).rejects.toThrow(InputError);
  expect(readdirSync(path)).toEqual(["thesis.tex"]);

  const later = scratch();
  await (await WorkDir.for("ldos", later, model, grid)).merge();
  const manifest = JSON.parse(readFileSync(join(later, "manifest.json")));
  writeFileSync(join(later, "manifest.json"), JSON.stringify({ ...manifest, formatVersion: 99 }));
  const before = snapshot(later);
  await expect(WorkDir.for("ldos", later, model, grid)).rejects.toThrow("format version 99");
  await expect(runTasks(later, [0])).rejects.toThrow("format version 99");
  expect(snapshot(later)).toEqual(before);
});

test("a refused option does not take the directory", async () => {
  const path = join(scratch(), "run");
  const workDir = await WorkDir.for("density", path, model, { ...filling, electrons: 1000 });
  await expect(workDir.run()).rejects.toThrow(InputError);
  expect(existsSync(path)).toBe(false);
});

test("a task is run once, and one beyond the plan is refused before any is run", async () => {
  const path = scratch();
  await (await WorkDir.for("ldos", path, model, grid)).merge();
  await expect(runTasks(path, [0, 6])).rejects.toThrow("no task 6: its tasks so far are 0 to 5");
  await expect(runTasks(path, [0.5])).rejects.toThrow(InputError);
  expect(await runTasks(path, [0, 2, 2])).toEqual([0, 2]);
  expect(await runTasks(path, [0, 1, 2])).toEqual([1]);
  expect(await (await WorkDir.open(path)).merge()).toEqual({ missing: [3, 4, 5] });
});

test("tasks from two back ends are all kept, and the mixture is reported", async () => {
  const path = scratch();
  await (await WorkDir.for("ldos", path, model, grid)).merge();
  await runTasks(path, [0], { backend: "wasm" });
  const { warnings, controls } = listener();
  const workDir = await WorkDir.open(path, controls);
  await workDir.run();
  expect(workDir.tasks).toEqual({ computed: 5, reused: 1 });
  const isMixed = (await ldos(model, grid)).backend === "native";
  expect(warnings.some((warning) => warning.includes("some on wasm"))).toBe(isMixed);
});

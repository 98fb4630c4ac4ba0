// Inversions as many tasks: the same numbers, whatever is lost on the way.
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { andersonModel, buildModel, selectedInverse } from "../../../src/index.js";
import { density } from "../../support/poles.js";
import { pendingStages, stepsOf } from "../../../src/linalg/parts/stages.js";
import { runTasks, WorkDir } from "../../../src/runs/index.js";
import { crewsOf, onePerCrew, wavesOf } from "../../../src/runs/workdir/split/crews.js";
import { largestDifference, matrixDifference } from "../../electronic/systems.js";
import { backends } from "../../support/backends.js";
import * as dense from "../../support/dense.js";
import { randomMatrix, randomStream } from "../../support/random.js";
import { roughPotential, separable } from "../../support/separable.js";
import { flipBit, killedAt, listener, resolvent, scratch, snapshot } from "./support.js";

const modelOf = ({ size, potential }) => andersonModel({ size, potential, disorder: 0 });
const lattice = separable(roughPotential(24, 1, 1), roughPotential(20, 1, 2));
const shift = { re: 1.3, im: 0.05 };
const distance = (x, y) => Math.max(largestDifference(x.re, y.re), largestDifference(x.im, y.im));

/** As another launcher would. `between` is called after each wave. */
async function launch(workDir, controls = {}, between = () => {}) {
  for (let wave = 0; wave < 200; wave++) {
    const { result, missing } = await workDir.merge();
    if (result) return result;
    for (const number of missing.toReversed()) await runTasks(workDir.path, [number], controls);
    between(wave);
  }
  throw new Error("the tasks never end");
}

function filesIn(root, folder) {
  const path = join(root, folder);
  const names = existsSync(path) ? readdirSync(path, { recursive: true }) : [];
  return names.filter((name) => name.endsWith(".rec")).map((name) => join(path, name));
}

describe.each(backends)("on %s", (backend) => {
  test("any matrix in any number of parts has G and ln det as it has whole", async () => {
    const cases = fc.record({
      size: fc.integer({ min: 1, max: 250 }),
      degree: fc.constantFrom(1, 2, 3, 6),
      complex: fc.boolean(),
      symmetry: fc.constantFrom("symmetric", "hermitian", "none"),
      diagonal: fc.constantFrom(0, 1),
      z: fc.constantFrom({ re: 0.3, im: 0.02 }, { re: 0, im: 1e-3 }, { re: 0.37, im: 0 }),
      split: fc.constantFrom(2, 3, 8, 30),
      isLaunched: fc.boolean(),
      seed: fc.nat(),
    });
    const property = fc.asyncProperty(cases, async ({ z, split, isLaunched, seed, ...shape }) => {
      const matrix = randomMatrix(shape, randomStream(seed));
      const options = { shifts: [z], elements: true, backend, onWarning: () => {} };
      const workDir = await WorkDir.for("diag", scratch(), { matrix }, { ...options, split });
      const [found] = (await (isLaunched ? launch(workDir, { backend }) : workDir.run())).results;
      const [whole] = (await selectedInverse(matrix, options)).results;
      const g = dense.denseInverse(dense.denseShifted(matrix, z));
      expect(dense.relativeError(found.elements, dense.onPattern(g, found.elements))).toBeLessThan(
        1e-9,
      );
      expect(dense.relativeError(found.elements, whole.elements)).toBeLessThan(1e-12);
      expect(found.logDeterminant.re).toBeCloseTo(g.logDeterminant.re, 8);
      expect(found.logDeterminant.im).toBeCloseTo(whole.logDeterminant.im, 10);
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });

  test.each([
    ["in order", { re: 1.3, im: 0.05 }],
    ["with pivots passed up", { re: 3, im: 1e-6 }],
  ])("subtrees with a wide halo have the same bits the second time, %s", async (_, z) => {
    const { matrix, geometry } = andersonModel({ size: [12, 12, 12], disorder: 0 });
    const options = { shifts: [z], backend, onWarning: () => {} };
    const workDir = await WorkDir.for(
      "diag",
      scratch(),
      { matrix, geometry },
      { ...options, split: 2 },
    );
    const [found] = (await workDir.run()).results;
    const [whole] = (await selectedInverse(matrix, { ...options, geometry })).results;
    expect(distance(found.diagonal, whole.diagonal)).toBe(0);
  });

  test("tiles stay within their tolerance, and are the same however they are split", async () => {
    const stripes = (seed) => roughPotential(72, 0.005, seed).map((v, x) => v + 0.75 * (-1) ** x);
    const sheet = separable(stripes(1), stripes(2));
    const model = modelOf(sheet);
    const z = { re: 1.25, im: 0.1 };
    const options = { shifts: [z], tol: 1e-5, compression: "on", backend };
    const whole = await selectedInverse(model.matrix, { ...options, geometry: model.geometry });
    for (const [split, finish] of [
      [2, (workDir) => workDir.run()],
      [4, (workDir) => launch(workDir, { backend })],
    ]) {
      const found = await finish(
        await WorkDir.for("diag", scratch(), model, { ...options, split }),
      );
      const { diagonal } = found.results[0];
      expect(distance(diagonal, sheet.green(z))).toBeLessThan(found.compression.errorEstimate);
      expect(found.compression.errorEstimate).toBeLessThan(1e-5);
      expect(distance(diagonal, whole.results[0].diagonal)).toBeLessThan(1e-12);
    }
  });
});

test("a density on narrow and wide tiles is the same split as whole", async () => {
  const metal = separable(roughPotential(48, 0.005, 1), roughPotential(48, 0.005, 2));
  const options = { mu: 0.1, kT: 0.003, tol: 1e-5, compression: "on", method: "poles" };
  const widths = new Set();
  const wrapRunner = (runner) =>
    Object.assign(Object.create(runner), {
      run(pencil, tasks, controls) {
        for (const { kind, tiles } of tasks) if (kind === "inversion") widths.add(tiles.isWide);
        return runner.run(pencil, tasks, controls);
      },
    });
  const whole = await density(modelOf(metal), { ...options, wrapRunner });
  expect(widths).toEqual(new Set([true, false]));
  const workDir = await WorkDir.for("density", scratch(), modelOf(metal), { ...options, split: 3 });
  const { density: found, errorBound } = await launch(workDir);
  expect(largestDifference(found.data, metal.density(0.1, 0.003))).toBeLessThan(errorBound);
  expect(largestDifference(found.data, whole.density.data)).toBeLessThan(1e-12);
});

test("a search for μ, with an overlap and a field, gives the same density matrix", async () => {
  const bonds = (value) =>
    [
      [1, 0],
      [0, 1],
    ].map((cell) => ({ cell, value }));
  const model = buildModel({
    size: [10, 9],
    boundary: "open",
    hoppings: bonds(-2.7),
    overlaps: bonds(0.12),
    disorder: 3,
    flux: 0.1,
  });
  const options = { electrons: 70, kT: 0.5, tol: 1e-6, densityMatrix: true };
  const whole = await density(model, options);
  const found = await launch(
    await WorkDir.for("density", scratch(), model, { ...options, split: 3 }),
  );
  expect(found.mu).toBeCloseTo(whole.mu, 12);
  expect(matrixDifference(found.densityMatrix, whole.densityMatrix)).toBeLessThan(1e-12);
});

test("a count in parts is exact", async () => {
  const workDir = await WorkDir.for("count", scratch(), modelOf(lattice), { below: 2.5, split: 5 });
  expect((await launch(workDir)).count).toBe(lattice.energies.filter((e) => e < 2.5).length);
});

test("stages load only their parts, and each piece goes once nothing needs it", async () => {
  const root = scratch();
  const workDir = await WorkDir.for("diag", root, modelOf(lattice), { shifts: [shift], split: 8 });
  const [kinds, widths] = [[], []];
  for (let { missing } = await workDir.merge(); missing; { missing } = await workDir.merge()) {
    rmSync(join(root, "pencils"), { recursive: true, force: true });
    expect(await runTasks(root, missing)).toEqual(missing);
    widths.push(missing.length);
    const names = filesIn(root, "pieces").map((path) => /(\w+)-\d+\.rec$/.exec(path)[1]);
    kinds.push([...new Set(names)].sort().join(" "));
  }
  expect(kinds).toEqual(["factor schur", "factor inverse rows", "factor inverse rows", "rows", ""]);
  // These fronts are light, so they share tasks. Two subtrees hang from the root.
  expect(widths).toEqual([8, 1, 1 + 2, 6, 1]);
  expect(distance((await workDir.run()).results[0].diagonal, lattice.green(shift))).toBeLessThan(
    1e-12,
  );
  expect([...filesIn(root, "parts"), ...filesIn(root, "pieces")]).toEqual([]);
});

test("heavy fronts have a task each, and light ones share as few as will do", () => {
  const times = [2, 0.4, 0.01, 0.4, 0.4, undefined];
  const regions = times.map((seconds) => ({ children: [0], seconds }));
  regions.push({ children: [], seconds: 1e-9 }, { children: [], seconds: 1e-9 });
  const steps = regions.map((_, part) => ({ part, reads: [], writes: [] }));
  const crews = [...new Set(crewsOf(steps, { regions }).values())];
  const parts = crews.map((crew) => crew.map(({ part }) => part).sort());
  expect(parts.sort()).toEqual([[0], [1, 2, 3], [4], [5], [6], [7]]);
});

test("whatever pieces exist, a wave's tasks read nothing that another of them is to write", () => {
  const tree = fc.array(fc.record({ parent: fc.nat(), seconds: fc.constantFrom(0.01, 0.4, 2) }));
  const property = fc.property(tree, fc.func(fc.boolean()), (parts, exists) => {
    const regions = [...parts, { seconds: 1e9 }].map(({ seconds }, part) => ({
      seconds,
      children: [],
      hasParent: part < parts.length,
    }));
    parts.forEach(({ parent }, part) =>
      regions[part + 1 + (parent % (parts.length - part))].children.push(part),
    );
    const steps = stepsOf({ kind: "inversion" }, { regions });
    const crews = crewsOf(steps, { regions });
    const pending = new Set(pendingStages(steps, exists));
    const written = new Set();
    for (const wave of wavesOf([...pending], crews)) {
      const before = [...written];
      for (const task of onePerCrew(wave, crews)) {
        const seen = new Set(before);
        for (const step of crews.get(task).filter((each) => wave.includes(each))) {
          expect(step.reads.filter((name) => !seen.has(name) && !exists(name))).toEqual([]);
          for (const name of step.writes) for (const names of [seen, written]) names.add(name);
          pending.delete(step);
        }
      }
    }
    expect([...pending]).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a task killed between its levels goes on from the fronts that it finished", async () => {
  const root = scratch();
  const workDir = await WorkDir.for("diag", root, modelOf(lattice), { shifts: [shift], split: 8 });
  await runTasks(root, (await workDir.merge()).missing);
  const { missing } = await workDir.merge();
  const { signal } = resolvent(root, `task . ${missing}`, killedAt("before 5"));
  expect(signal).toBe("SIGKILL");
  const factors = () =>
    Object.entries(snapshot(join(root, "pieces"))).filter(([name]) => /factor.*rec$/.test(name));
  const kept = factors();
  expect(kept).toHaveLength(8 + 2);

  const { warnings, controls } = listener();
  expect(await workDir.merge()).toEqual({ missing });
  await runTasks(root, missing, controls);
  expect(factors()).toEqual(kept);
  const { results } = await launch(workDir, controls);
  expect(distance(results[0].diagonal, lattice.green(shift))).toBeLessThan(1e-12);
  expect(warnings).toEqual([]);
});

test("a merge between two waves does not need the whole problem, but mends the label", async () => {
  const [root, model] = [scratch(), modelOf(lattice)];
  const workDir = await WorkDir.for("diag", root, model, { shifts: [shift], split: 8 });
  await runTasks(root, (await workDir.merge()).missing);
  for (const name of ["pencils", "problem.rec"]) rmSync(join(root, name), { recursive: true });
  const { missing } = await workDir.merge();
  expect(filesIn(root, "pencils")).toEqual([]);

  // A lost part takes the long way, which must come to the same tasks.
  rmSync(join(root, "parts"), { recursive: true });
  expect(await (await WorkDir.open(root)).merge()).toEqual({ missing });
  expect(filesIn(root, "pencils")).toHaveLength(1);
});

describe.each([
  ["lost", rmSync],
  ["damaged", flipBit],
])("a %s file is made again", (_, spoil) => {
  test.each(["pieces", "parts"])("among the %s, after any wave", async (folder) => {
    const model = modelOf(lattice);
    for (const when of [0, 1, 2, 3]) {
      const { controls } = listener();
      const options = { shifts: [shift], split: 8, ...controls };
      const workDir = await WorkDir.for("diag", scratch(), model, options);
      const { results } = await launch(workDir, controls, (wave) => {
        if (wave !== when) return;
        const files = filesIn(workDir.path, folder);
        expect(files.length).toBeGreaterThan(1);
        for (const path of files.filter((_, k) => k % 2 === when % 2)) spoil(path);
      });
      expect(distance(results[0].diagonal, lattice.green(shift))).toBeLessThan(1e-12);
    }
  });
});

test("a stage that comes before its turn makes what it needs, unless told not to", async () => {
  const root = scratch();
  const workDir = await WorkDir.for("diag", root, modelOf(lattice), { shifts: [shift], split: 2 });
  const turn = Math.max(...(await workDir.merge()).missing) + 1;
  await expect(runTasks(root, [turn], { readyOnly: true })).rejects.toThrow(
    /needs what task \d+ leaves/,
  );
  const { warnings, controls } = listener();
  expect(await runTasks(root, [turn], controls)).toEqual([turn]);
  expect(warnings).toEqual([expect.stringMatching(/will be recomputed/)]);
  expect(distance((await workDir.run()).results[0].diagonal, lattice.green(shift))).toBeLessThan(
    1e-12,
  );
});

test("a run may go on with another split, or with none, and keeps its finished tasks", async () => {
  const [root, model] = [scratch(), modelOf(lattice)];
  const shifts = [shift, { re: 3, im: 1 }];
  await runTasks(
    root,
    (await (await WorkDir.for("diag", root, model, { shifts })).merge()).missing.slice(1),
  );
  for (const split of [4, 8]) {
    const { missing } = await (await WorkDir.for("diag", root, model, { shifts, split })).merge();
    expect(missing).toHaveLength(split);
    await runTasks(root, missing);
  }
  const workDir = await WorkDir.for("diag", root, model, { shifts, split: 1 });
  expect((await workDir.merge()).missing).toEqual([0]);
  expect((await (await WorkDir.open(root)).merge()).missing).toEqual([0]);
  const { results } = await workDir.run();
  shifts.forEach((z, k) =>
    expect(distance(results[k].diagonal, lattice.green(z))).toBeLessThan(1e-12),
  );
  expect(workDir.tasks).toEqual({ computed: 1, reused: 1 });
  expect(filesIn(root, "pieces")).toEqual([]);
});

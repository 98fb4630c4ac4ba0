// The fixtures were written in format versions 1 and 2, and are never written again: a release that fails
// here cannot open its users' directories. A new version of the format gets fixtures of its own.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runTasks, WorkDir } from "../../../src/runs/index.js";
import { listener, scratch } from "./support.js";

// A ring of three with H[j, j+1] = −exp(0.3i), and S[j, j±1] = 0.2.
const [c, s] = [-0.955336489125606, -0.29552020666133955];
const full = {
  size: 3,
  rowStart: Int32Array.of(0, 3, 6, 9),
  columns: Int32Array.of(0, 1, 2, 0, 1, 2, 0, 1, 2),
};
const ring = {
  matrix: {
    ...full,
    re: Float64Array.of(0, c, c, c, 0, c, c, c, 0),
    im: Float64Array.of(0, s, -s, -s, 0, s, s, -s, 0),
  },
  overlap: { ...full, re: Float64Array.of(1, 0.2, 0.2, 0.2, 1, 0.2, 0.2, 0.2, 1) },
  unit: "ev",
  geometry: { lattice: { size: [3], periodic: [true], orbitals: 1 } },
};
const levels = [0, 1, 2]
  .map((m) => (2 * Math.PI * m) / 3)
  .map((k) => (-2 * Math.cos(k + 0.3)) / (1 + 0.4 * Math.cos(k)));
const sumOverLevels = (term) => levels.reduce((sum, level) => sum + term(level), 0);

const grid = { from: -1, to: 1, points: 3, broadening: "250 meV" };
const filling = { mu: 0.1, kT: 0.5, tol: 1e-6, densityMatrix: true };

function copyOf(name, version = 1) {
  const path = scratch();
  const fixture = new URL(`../../fixtures/work-dir-v${version}/${name}`, import.meta.url);
  cpSync(fixture, path, { recursive: true });
  return path;
}

function expectLorentzians({ total }) {
  [-1, 0, 1].forEach((energy, k) => {
    const exact = sumOverLevels((level) => 0.25 / Math.PI / ((level - energy) ** 2 + 0.25 ** 2));
    expect(total[k]).toBeCloseTo(exact, 13);
  });
}

function expectFermiSum({ density, densityMatrix }) {
  const exact = sumOverLevels((level) => 2 / 3 / (1 + Math.exp((level - 0.1) / 0.5)));
  for (const site of [0, 1, 2]) expect(Math.abs(density.get(site) - exact)).toBeLessThan(1e-6);
  expect(densityMatrix.im).toHaveLength(9);
}

test("the command that began a version 1 directory resumes it", async () => {
  const { warnings, controls } = listener();
  const workDir = await WorkDir.for("ldos", copyOf("ldos"), ring, {
    ...grid,
    ...controls,
    backend: "wasm",
  });
  expectLorentzians(await workDir.run());
  expect(workDir.tasks).toEqual({ computed: 1, reused: 2 });
  expect(warnings).toEqual([]);
});

test("a task that version 1 planned runs, and merges with those that it finished", async () => {
  const path = copyOf("ldos");
  expect(await runTasks(path, [0, 1, 2], { backend: "wasm" })).toEqual([1]);
  expectLorentzians((await (await WorkDir.open(path)).merge()).result);
});

test("a density that version 1 finished is read back with no task run", async () => {
  const { warnings, controls } = listener();
  const workDir = await WorkDir.for("density", copyOf("density"), ring, {
    ...filling,
    ...controls,
  });
  expectFermiSum((await workDir.merge()).result);
  expect(warnings).toEqual([]);
});

test.each([undefined, 2])(
  "a density that version 1 left unfinished is completed, split %s",
  async (split) => {
    const path = copyOf("density");
    for (const name of ["result.rec", "tasks/1.rec"]) rmSync(join(path, name));
    expectFermiSum(await (await WorkDir.open(path, { backend: "wasm", split })).run());
  },
);

// A ring of 100 with levels 1 − cos k, at the shift 1 + 0.1i, after the first wave of `--split 4`.
test("a split inversion of version 2 computes its pieces again, and reads none of the old", async () => {
  const { warnings, controls } = listener();
  const path = copyOf("split", 2);
  await expect(runTasks(path, [3], { readyOnly: true })).rejects.toThrow(/is not there/);
  const workDir = await WorkDir.open(path, controls);
  let merged = await workDir.merge();
  for (; merged.missing; merged = await workDir.merge())
    await runTasks(path, merged.missing, controls);
  const { result } = merged;
  const cosines = Array.from({ length: 100 }, (_, m) => Math.cos((2 * Math.PI * m) / 100));
  const exact = cosines.reduce((sum, c) => sum + 0.1 / (c * c + 0.01), 0) / 100;
  for (const im of result.results[0].diagonal.im) expect(im).toBeCloseTo(exact, 13);
  expect(warnings).toEqual([]);
});

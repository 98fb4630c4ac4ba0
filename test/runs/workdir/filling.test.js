import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { grapheneModel } from "../../../src/index.js";
import { WorkDir } from "../../../src/runs/index.js";
import { diagonalMatrix } from "../../electronic/systems.js";
import { scratch } from "./support.js";

const finish = async (path) => (await WorkDir.open(path, { backend: "wasm" })).run();

test("a directory keeps the spin of its system", async () => {
  const [path, matrix] = [scratch(), diagonalMatrix([-3, -2, -1, 1])];
  const state = { electrons: 2, kT: 0.02 };
  await (await WorkDir.for("density", path, { matrix, spin: "channel" }, state)).merge();
  const { spin, energy } = await finish(path);
  expect(spin).toBe(1);
  expect(energy).toBeCloseTo(-5, 6);
  await WorkDir.for("density", path, matrix, { ...state, spin: 1 });
  await expect(WorkDir.for("density", path, matrix, state)).rejects.toThrow(
    /spin is 1 there, and 2 here/,
  );
});

const flake = grapheneModel({ size: [2, 2], vacancies: { fraction: 0.125 } });
const state = { kT: 1, tol: 1e-3 };

test("a directory keeps the electrons that a vacancy leaves", async () => {
  const path = scratch();
  await (await WorkDir.for("density", path, flake, { ...state, electronsPerCell: 2 })).merge();
  expect((await finish(path)).electrons).toBeCloseTo(7, 9);
  await WorkDir.for("density", path, flake, { ...state, electronsPerCell: 2 });
});

test("a directory that stores electrons for each whole cell finishes with those", async () => {
  const path = scratch();
  cpSync(new URL("../../fixtures/work-dir-v2/vacancy", import.meta.url), path, { recursive: true });
  rmSync(join(path, "result.rec"));
  expect((await finish(path)).electrons).toBeCloseTo(8, 9);
  await WorkDir.for("density", path, flake, { ...state, electrons: 8 });
  await expect(
    WorkDir.for("density", path, flake, { ...state, electronsPerCell: 2 }),
  ).rejects.toThrow(/electrons is 8 there, and 7 here/);
});

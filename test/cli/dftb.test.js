import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SKF_FILES, WATER_XYZ } from "../support/skf.js";
import { json, run, workspace } from "./run.js";

const SHEET = WATER_XYZ.replace("\n\n", '\nLattice="3.1 0 0 0.4 3.3 0 0 0 9" pbc="T T F"\n');
const prepare = () => workspace({ ...SKF_FILES, "water.xyz": WATER_XYZ, "sheet.xyz": SHEET });

test("dftb writes atoms that it reads again, with their charges and forces", async () => {
  prepare();
  const first = await json("dftb sheet.xyz --parameters . --k-mesh 2x2 --out out.xyz --plot q.svg");
  const rows = readFileSync("out.xyz", "utf8").trim().split("\n").slice(2);
  expect(rows.map((row) => row.split(" ").slice(4).map(Number))).toEqual(
    first.forces.map((force, a) => [first.charges[a], ...force]),
  );
  expect((await json("dftb out.xyz --parameters . --k-mesh 2x2")).energy).toBe(first.energy);
  expect(
    (await json("dftb sheet.xyz --parameters . --supercell 2x2 --k-mesh 1x1")).energy,
  ).toBeCloseTo(4 * first.energy, 5);
});

test.each([
  ["water.xyz", "", ""],
  ["sheet.xyz", " --k-mesh 2x2", " --supercell 2x2x1"],
])("the model that dftb writes of %s has its μ", async (file, mesh, cells) => {
  prepare();
  const { mu } = await json(
    `dftb ${file} --parameters . --temperature 0 --out-model m.json${mesh}`,
  );
  expect(
    (await json(`density m.json --electrons-per-cell 8 --temperature 0${cells}`)).mu,
  ).toBeCloseTo(mu, 9);
});

test("dftb fails if it does not converge, and goes on from its work directory", async () => {
  prepare();
  const line = "dftb water.xyz --parameters . --work-dir run";
  await expect(run(`${line} --max-steps 3`)).rejects.toThrow(/did not converge in 3 steps/);
  const [resumed, whole] = [await json(line), await json("dftb water.xyz --parameters .")];
  expect(resumed.energy).toBeCloseTo(whole.energy, 5);
  expect((await json("merge run --out merged.xyz")).energy).toBe(resumed.energy);
});

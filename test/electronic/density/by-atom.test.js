import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { andersonModel, density, InputError } from "../../../src/index.js";
import { resolvent, scratch } from "../../runs/workdir/support.js";
import { matrixOf } from "../../support/random.js";

const closeTo = (values) => values.map((value) => expect.closeTo(value, 8));

test.each(["dense", "poles"])(
  "sites at one position are an atom, in any order: %s",
  async (method) => {
    // Sites 0 and 1 are a dimer with the levels ±5, whose lower state weighs them 1 : 4. Site 2 is full.
    const entries = [
      [0, 0, 3],
      [1, 1, -3],
      [0, 1, 4],
      [1, 0, 4],
      [2, 2, -1],
      [3, 3, 1],
    ];
    const positions = Float64Array.of(2, 0, 0, 0, 0, 0, 2, 0, 0, -0, 0, 0);
    const system = { matrix: matrixOf(4, entries), geometry: { positions } };
    const { byAtom } = await density(system, { mu: 0, kT: 0, method, byAtom: true });
    expect([...byAtom.data]).toEqual(closeTo([2.4, 1.6]));
  },
);

test("a system with no atoms and no positions is refused", async () => {
  const run = density(andersonModel({ size: [4] }).matrix, { mu: 0, kT: 1, byAtom: true });
  await expect(run).rejects.toThrow(InputError);
  await expect(run).rejects.toThrow(/needs a structure, or the positions/);
});

test("the command writes each atom's sum beside it, also from a work directory", () => {
  const folder = scratch();
  // Uncoupled levels: N's two are full, and B's is empty.
  const orbitals = [
    { species: "N", energy: -2 },
    { species: "N", energy: -1 },
    { species: "B", energy: 1, position: [0.5] },
  ];
  const model = { size: [2], latticeVectors: [[3]], orbitals, hoppings: [] };
  writeFileSync(join(folder, "bn.json"), JSON.stringify(model));
  const run = resolvent(
    folder,
    "density bn.json --mu 0 --kt 0 --by-atom --out n.csv --work-dir run",
  );
  expect(run.stderr).toBe("");
  resolvent(folder, "merge run --out n.xyz");
  const rows = (name, from, mark) =>
    readFileSync(join(folder, name), "utf8")
      .trim()
      .split("\n")
      .slice(from)
      .map((line) => line.split(mark));

  expect(rows("n.csv", 0, ",")[0]).toEqual(["atom", "density"]);
  expect(rows("n.csv", 1, ",").map((row) => Number(row[1]))).toEqual(closeTo([4, 0, 4, 0]));
  const atoms = rows("n.xyz", 2, " ");
  expect(atoms.map(([symbol, x]) => `${symbol} ${x}`)).toEqual(["N 0", "B 1.5", "N 3", "B 4.5"]);
  expect(atoms.map((row) => Number(row[4]))).toEqual(closeTo([4, 0, 4, 0]));
});

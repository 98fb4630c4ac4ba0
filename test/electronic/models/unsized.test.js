import { expect, test } from "vitest";
import * as resolvent from "../../../src/index.js";
import { expectRefusal, json, workspace } from "../../cli/run.js";
import { expectClose } from "./dense.js";

const { bands, countBelow, modelFromJson, Solver, structureModel } = resolvent;
const WAYS_ON = /Γ point alone: give a k mesh .* or a supercell .* 1x1x1 .* bands and surface/;

const ring = (count, options) =>
  structureModel({
    atoms: {
      positions: Array.from({ length: count }, (_, k) => [k]),
      latticeVectors: [[count, 0, 0]],
    },
    hopping: -1,
    cutoff: 1.1,
    ...options,
  });

test.each([1, 2])(
  "a cell of %d atoms of a chain needs a size, but for its bands",
  async (count) => {
    const cell = await ring(count);
    await expect(countBelow(cell, -1.9)).rejects.toThrow(WAYS_ON);
    await expect(
      countBelow(
        resolvent.withPotential(cell, () => 1),
        0,
      ),
    ).rejects.toThrow(WAYS_ON);
    const solver = new Solver(cell);
    await expect(solver.countBelow(cell, -1.9)).rejects.toThrow(WAYS_ON);
    await solver.dispose();
    const { energies } = await bands(cell, { kpoints: [[0, 0, 0]] });
    expectClose([energies.get(0, 0)], [-2]);
    expect((await countBelow(await ring(count, { size: [1, 1, 1] }), -1.9)).count).toBe(1);
    expect((await countBelow(await ring(count, { boundary: "open" }), -1.9)).count).toBe(0);
  },
);

test("a large cell needs none, even if a weak bond reaches half-way across", async () => {
  expect((await countBelow(await ring(8), -1.9)).count).toBe(1);
  const tailed = await ring(8, { hopping: (r) => (r < 1.1 ? -1 : -1e-3), cutoff: 4.5 });
  expect((await countBelow(tailed, -1.9)).count).toBe(1);
});

test("the one cell of a model with no size is for bands alone", async () => {
  const cell = await modelFromJson({ model: "graphene" }, { oneCell: true });
  await expect(countBelow(cell, 0)).rejects.toThrow(WAYS_ON);
});

test("every command on the finite sample refuses", async () => {
  workspace({ "chain.xyz": '1\nLattice="1 0 0 0 9 0 0 0 9" pbc="T F F"\nC 0 0 0\n' });
  const chain = "chain.xyz --hopping=-1 --cutoff 1.1";
  const grid = "--from 0 --to 1 --broadening 0.1";
  for (const line of [
    "density --mu 0 --kt 0.1",
    "density --mu 0 --kt 0.1 --work-dir w",
    "scf --electrons 1 --kt 0.1 --hubbard 1",
    `ldos ${grid} --points 2`,
    "diag --shift 1i",
    "count --below 0",
    "states --near 0 --count 1",
  ]) {
    await expectRefusal(`${line} ${chain}`, WAYS_ON);
  }
  expect((await json(`count --below 0 ${chain} --supercell 1x1x1`)).count).toBe(1);
  expect(
    (await json(`surface ${chain} --axis 1 ${grid} --energies 2 --path "G=0,0,0 X=0,0.5,0"`))
      .warnings,
  ).toEqual([]);
});

import { expect, test } from "vitest";
import { json, workspace } from "./run.js";

const dimer = {
  size: [2],
  boundary: "open",
  hoppings: [{ cell: [1], value: -1 }],
  overlaps: [{ cell: [1], value: 0.25 }],
};

// The bonding level is (V − 1)/(1 + s) with V on the diagonal, and V − 1/(1 + s) on the overlap.
test.each([
  ["", 1.2],
  ["--potential-on diagonal", 0.8],
  ["--potential-on overlap", 1.2],
])("a potential of 2 with '%s' puts the bonding level at %d", async (flag, level) => {
  workspace({
    "bare.json": JSON.stringify(dimer),
    "own.json": JSON.stringify({ ...dimer, potential: [2, 2] }),
  });
  for (const system of ["bare.json --potential 2", "own.json"]) {
    const result = await json(`density ${system} ${flag} --electrons 2 --kt 0.01`);
    expect(result.energy).toBeCloseTo(2 * level, 6);
    expect(result.warnings).toEqual([]);
  }
});

test("a model file's choice holds for --potential too, unless the flag replaces it", async () => {
  workspace({ "m.json": JSON.stringify({ ...dimer, potentialOn: "diagonal" }) });
  const line = "density m.json --potential 2 --electrons 2 --kt 0.01";
  expect((await json(line)).energy).toBeCloseTo(1.6, 6);
  expect((await json(`${line} --potential-on overlap`)).energy).toBeCloseTo(2.4, 6);
});

import { expect, test } from "vitest";
import { expectRefusal, json, matrixMarket, workspace } from "./run.js";

const GRAPHENE = "density --model graphene --mu 0.1";
const dimer = matrixMarket([
  [0, -1],
  [-1, 0],
]);

test.each([
  ["--size 3 2 --temperature 300 K", "--size 3x2 --temperature 300K"],
  ["--size=3 x 2 --kT 25 meV", "--size 3x2 --kt 0.025"],
  ["--size 3, 2 --boundary open periodic --KT=0.1", "--size 3x2 --boundary open,periodic --kt 0.1"],
])("%s is read as meant", async (loose, strict) => {
  const [actual, expected] = [
    await json(`${GRAPHENE} ${loose}`),
    await json(`${GRAPHENE} ${strict}`),
  ];
  expect([actual.sites, actual.kT, actual.energy]).toEqual([12, expected.kT, expected.energy]);
});

test("a file that is named like a unit is still the system", async () => {
  workspace({ K: dimer });
  expect((await json("count --below 0 K")).count).toBe(1);
});

test("any other value that has come apart is named", async () => {
  workspace({ "H.mtx": dimer });
  await expectRefusal(
    `${GRAPHENE} --size 2x2 --kt 1 --potential 2 x`,
    /"x" after --potential 2: .* quotes/,
  );
  await expectRefusal("diag H.mtx --shift 0.1 + 2i", /"\+" after --shift 0.1: .* quotes/);
  await expectRefusal(`${GRAPHENE} --size 2x2 --kt 1 H.mtx`, /not both/);
});

test.each(["count --below 0 --disorder 1MeV", "count --below 1 MeV", "diag --shift '1+2i MeV'"])(
  "%s is refused for its unit",
  (line) => expectRefusal(`${line} --model graphene --size 2x2`, /million eV: write meV/),
);

test("--electrons-per-site fills the sites that are present, in a work directory too", async () => {
  workspace({
    "m.json": JSON.stringify({ model: "graphene", size: [3, 3], vacancies: [[1, 1, 0]] }),
  });
  const result = await json("density m.json --electrons-per-site 1 --kt 0.1 --work-dir run");
  expect(result.electrons).toBeCloseTo(17, 6);
  expect(result.warnings).toEqual([]);
  await expectRefusal(
    "density m.json --electrons 18 --kt 0.1 --work-dir run",
    /17 there, and 18 here/,
  );
});

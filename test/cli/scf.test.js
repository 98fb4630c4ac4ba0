import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { flake, largestDifference } from "../electronic/scf/oracles.js";
import { expectRefusal, json, readCsv, readNpy, spawned, workspace } from "./run.js";

const FLAKE = "scf --model graphene --size 3x2 --boundary open --electrons 12 --kt 0.1";

test("the triangle's spins are written up and then down, and its moments are drawn", async () => {
  const { folder, expected } = flake("triangle");
  const names = ["H.mtx", "moments.txt"];
  workspace(Object.fromEntries(names.map((name) => [name, readFileSync(new URL(name, folder))])));
  const line =
    "scf H.mtx --unit ev --electrons 33 --kt 0.01 --hubbard 3000meV --moments moments.txt";
  const result = await json(`${line} --out n.npy --out-potential v.csv --plot-moments m.svg`);
  expect(result.magnetization).toBeCloseTo(-3, 6);
  expect(result.inputs.files.map(({ path }) => path)).toEqual(names);
  const { shape, values } = readNpy("n.npy");
  expect(shape).toEqual([2, 33]);
  expect(largestDifference(values, [...expected.up, ...expected.down])).toBeLessThan(1e-6);
  const { header, rows } = readCsv("v.csv");
  expect(header).toBe("spin,site,potential");
  expect(rows[33][2]).toBeCloseTo(3 * expected.up[0], 5);
  expect(readFileSync("m.svg", "utf8")).toContain("Magnetic moments");
});

test("without a Hubbard term there is one value for each site", async () => {
  workspace();
  await json(`${FLAKE} --hartree --onsite-coulomb 9 --neutral 0.9,1.1 --out n.npy`);
  const { shape, values } = readNpy("n.npy");
  expect(shape).toEqual([12]);
  expect(values[1]).toBeGreaterThan(values[0]);
});

test("with no moments the run finds the antiferromagnet, and with none asked for it stays", async () => {
  workspace();
  const line = "scf --model anderson --size 4x4 --disorder 0 --electrons 16 --kt 0.05 --hubbard 4";
  expect((await json(line)).freeEnergy).toBeCloseTo(28.30519, 4);
  expect((await json(`${line} --moments 0`)).freeEnergy).toBeCloseTo(35.584, 3);
});

test("a run that does not converge writes what it has, and exits with 1", () => {
  workspace();
  const { status, stdout, stderr } = spawned(
    `${FLAKE} --hubbard-by-site 3,2 --moments random --seed 3 --max-steps 2 --out n.npy --json`,
  );
  expect(status).toBe(1);
  expect(stderr).toMatch("did not converge in 2 steps");
  expect(JSON.parse(stdout)).toMatchObject({ converged: false, steps: 2 });
  expect(JSON.parse(stdout).warnings).toEqual([expect.stringMatching("not converged")]);
  expect(readNpy("n.npy").shape).toEqual([2, 12]);
});

test.each([
  ["", "give an interaction"],
  ["--hubbard 3 --permittivity 2", "only with --hartree"],
  ["--hartree --moments random", "only with --hubbard"],
  ["--hubbard 3 --moments m.csv --out m.csv", "would overwrite the input"],
  ["--hubbard 3 --moments stagered", "--moments"],
])("scf %s is refused", async (flags, message) => {
  workspace({ "m.csv": "0\n".repeat(12) });
  await expectRefusal(`${FLAKE} ${flags}`, message);
});

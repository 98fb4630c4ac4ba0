import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import {
  expectClose,
  expectRefusal,
  json,
  matrixMarket,
  readCsv,
  readNpy,
  run,
  sum,
  workspace,
} from "./run.js";

const DEVICES = fileURLToPath(new URL("../fixtures/transport", import.meta.url));

test.each(["constriction", "zigzag", "hall-junction", "rashba"])(
  "the %s device agrees with Kwant",
  async (name) => {
    workspace();
    const expected = JSON.parse(readFileSync(`${DEVICES}/${name}/expected.json`));
    const leads = Array.from({ length: expected.leads }, (_, k) =>
      ["cell", "hopping", "coupling"].map((part) => `${DEVICES}/${name}/lead${k}-${part}.mtx`),
    );
    const flags = [
      ...leads.map((files) => `--lead '${files}'`),
      ...expected.energies.map((e) => `--energy ${e}`),
    ];
    const result = await json(
      `transmission '${DEVICES}/${name}/device.mtx' ${flags.join(" ")} --ldos ldos.npy --out T.npy`,
    );
    const between = result.transmission.map((t) => t.map((row, a) => row.with(a, 0)));
    expectClose(between.flat(2), expected.transmission.flat(2), 1e-10);
    expect(result.marked).toEqual([]);
    expect(readNpy("T.npy")).toMatchObject({
      shape: [4, leads.length, leads.length],
      values: result.transmission.flat(2),
    });
    const ldos = readNpy("ldos.npy");
    expect(ldos.shape).toEqual([4, result.sites]);
    expectClose(ldos.values.slice(0, result.sites), expected.ldosAtFirstEnergy, 1e-10);
  },
);

const CHAIN = {
  "H.mtx": matrixMarket([
    [0, -1],
    [-1, 0.5],
  ]),
  "h.mtx": matrixMarket([[0]]),
  "v.mtx": matrixMarket([[-1]]),
  "left.mtx": matrixMarket([[-1], [0]]),
  "right.mtx": "%%MatrixMarket matrix array real general\n2 1\n0\n-1\n",
  "none.mtx": matrixMarket([[0], [0]]),
};
const LINE = "transmission H.mtx --lead h.mtx,v.mtx,left.mtx";
const BOTH = `${LINE} --lead h.mtx,v.mtx,right.mtx`;

test("the files of one energy hold the closed form of an impurity", async () => {
  workspace(CHAIN);
  await run(
    `${BOTH} --energy 0 --currents J.csv --injected in.csv --ldos all.csv --out T.csv --plot T.svg`,
  );
  expect(readCsv("J.csv").header).toBe("from,to,current");
  expectClose(readCsv("J.csv").rows.flat(), [0, 1, 16 / 17], 1e-12);
  expectClose(readCsv("T.csv").rows[0], [0, 1, 1, 1 / 17, 16 / 17, 16 / 17, 1 / 17], 1e-12);
  const atImpurity = [
    readCsv("all.csv").rows[0][2],
    sum(readCsv("in.csv").rows.map((row) => row[3])),
  ];
  expectClose(atImpurity, [8 / 17 / Math.PI, 8 / 17 / Math.PI], 1e-12);
  expect(readFileSync("T.svg", "utf8")).toMatch("from 0 to 1");
});

test("a band edge is marked and warned of, and the sweep goes on", async () => {
  workspace(CHAIN);
  const { stdout, stderr } = await run(`${BOTH} --from -2 --to 0 --points 2`);
  expect(stderr).toMatch("the energy -2 is at a band edge of lead 0");
  expect(stdout).toMatch(/-2 .* band edge\n0 +1 1 +0.9411764706/);
});

test("a work directory gives the same result, and merges it again", async () => {
  workspace();
  const line =
    "transmission --model graphene --size 4x3 --boundary open --disorder 1 --lead=-x --lead=+x --energy 1.5 --kt 0.002";
  const [direct, stored] = [await json(line), await json(`${line} --work-dir run`)];
  const merged = await json("merge run");
  expect(stored.conductance).toEqual(direct.conductance);
  expect(merged.conductance).toEqual(direct.conductance);
  expect(merged.workDir.computed).toBe(0);
});

test.each([
  [`${LINE} --lead h.mtx,v.mtx,none.mtx --energy 0`, "lead 1: it touches no site"],
  [
    `${LINE} --lead h.mtx,v.mtx,v.mtx --energy 0`,
    "lead 1: its coupling is 1 × 1, but must be 2 × 1",
  ],
  [`${LINE} --lead h.mtx,H.mtx,left.mtx --energy 0`, "lead 1: its hopping is 2 × 2"],
  [`${LINE} --lead h.mtx,v.mtx --energy 0`, "lead 1: expected a face"],
  [`${LINE} --lead=-x --energy 0`, "lead 1 (-x): a face needs a model"],
  ["transmission --model graphene --size 3x3 --lead=-x --energy 0", "periodic along x"],
  ["transmission H.mtx --energy 0", "give --lead"],
  [BOTH, "give energies (--energy), or from"],
  [`${BOTH} --energy 0 --energy 1 --currents J.csv`, "takes one energy"],
  [`${BOTH} --energy 0 --save-hamiltonian v.mtx`, "would overwrite the input v.mtx"],
  [`${BOTH} --energy 0 --resistance 0,1,2,3`, "four of the leads 0 to 1"],
])("%s is refused", async (line, message) => {
  workspace(CHAIN);
  await expectRefusal(line, message);
});

test("a lead continues a field in tesla", async () => {
  const line = "transmission --model graphene --size 5x8 --boundary open --field 300T --energy 1.1";
  const { transmission, modes } = await json(`${line} --lead=-x --lead=+x`);
  expect(modes[0][0]).toBeGreaterThan(0);
  expectClose(transmission[0].flat(), [0, modes[0][0], modes[0][0], 0], 1e-10);
});

test("surface writes graphene's edge state, which the bulk lacks", async () => {
  workspace({ "k.txt": "0.5 0 0\n0 0 0\n" });
  const line =
    "surface --model graphene --axis 2 --kpoints k.txt --from 0 --to 1 --energies 2 --broadening 0.001";
  await run(`${line} --out A.npy --plot A.svg --plot-range 0,1`);
  await run(`${line} --out A.csv`);
  const { shape, values } = readNpy("A.npy");
  expect(shape).toEqual([3, 2, 2]);
  const weights = [0, 4, 8, 2].map((at) => Math.PI * 0.001 * values[at]);
  expectClose(weights, [1, 1, 0, 0], 1e-6);
  expect(readCsv("A.csv").rows[1].slice(4)).toEqual([1, values[1], values[5], values[9]]);
});

test("a conservation law gives transmissions by block", async () => {
  const [c, s] = [Math.cos(0.3), Math.sin(0.3)];
  const file = (rows) =>
    `%%MatrixMarket matrix array real general\n2 2\n${[0, 1].flatMap((j) => rows.map((row) => row[j])).join("\n")}\n`;
  const matrices = {
    zero: [
      [0, 0],
      [0, 0],
    ],
    one: [
      [1, 0],
      [0, 1],
    ],
    turn: [
      [c, -s],
      [s, c],
    ],
    z: [
      [1, 0],
      [0, -1],
    ],
  };
  workspace(
    Object.fromEntries(Object.entries(matrices).map(([name, rows]) => [`${name}.mtx`, file(rows)])),
  );
  const line =
    "transmission zero.mtx --lead zero.mtx,one.mtx,one.mtx --lead zero.mtx,one.mtx,turn.mtx --energy 0.3 " +
    "--conservation-law z.mtx --conservation-law";
  const { blockTransmission } = await json(`${line} z.mtx`);
  expectClose(
    blockTransmission[0].map(([t]) => t),
    [0, 0, c * c, s * s],
    1e-12,
  );
  expect((await run(`${line} none`)).stdout).toMatch(
    /from block +modes +T to 0\.0 +T to 0\.1 +T to 1\.0\n/,
  );
});

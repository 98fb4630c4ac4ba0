import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { andersonModel, density, selectedInverse, Solver } from "../../src/index.js";
import { readPairs } from "../../src/io/portable.js";
import { denseInverse, denseShifted, forEachEntry } from "../support/dense.js";
import { eigenstates } from "../support/eigenstates.js";
import { expectRefusal, run, workspace } from "./run.js";

const MODEL = "--model anderson --size 8x7 --disorder 1";
const system = andersonModel({ size: [8, 7], disorder: 1 });
const PAIRS = [
  [0, 31],
  [55, 17],
  [3, 3],
  [31, 0],
];
const shift = { re: 1, im: 0.05 };
const g = denseInverse(denseShifted(system.matrix, shift));
const { levels, amplitudes } = eigenstates(system);
const p = (i, j, mu, kT) =>
  levels.reduce(
    (sum, e, n) => sum + (2 * amplitudes[i][n] * amplitudes[j][n]) / (1 + Math.exp((e - mu) / kT)),
    0,
  );

function elementOf(matrix, row, column) {
  let found;
  forEachEntry(matrix, (i, j, re, im) => i === row && j === column && (found = [re, im]));
  return found;
}

it("gives G at pairs, in both orders", async () => {
  const { results } = await selectedInverse(system.matrix, { shifts: [shift], pairs: PAIRS });
  for (const [i, j] of [...PAIRS, [17, 55]]) {
    const [re, im] = elementOf(results[0].elements, i, j);
    expect(Math.hypot(re - g.re[56 * i + j], im - g.im[56 * i + j])).toBeLessThan(1e-12);
  }
});

it.each([
  ["poles", 1, 0.05],
  ["dense", 1, 0.05],
  ["purify", (levels[0] + levels[1]) / 2, 0],
])("gives P at pairs by %s", async (method, mu, kT) => {
  const { densityMatrix } = await density(system, { mu, kT, method, pairs: PAIRS, threads: 1 });
  for (const [i, j] of PAIRS) {
    expect(Math.abs(elementOf(densityMatrix, i, j)[0] - p(i, j, mu, kT))).toBeLessThan(1e-8);
  }
});

it("lets each call of a solver have its own pairs", async () => {
  const solver = new Solver(system, { threads: 1 });
  for (const [i, j] of PAIRS) {
    const { results } = await solver.diag(system, { shifts: [shift], pairs: [[i, j]] });
    expect(elementOf(results[0].elements, i, j)[1]).toBeCloseTo(g.im[56 * i + j], 11);
  }
  await solver.dispose();
});

it.each(["", "--work-dir run"])("writes the pairs of a file %s", async (more) => {
  workspace({ "pairs.csv": "i,j\r\n0,31\r\n" });
  const written = (path) => readFileSync(path, "utf8").match(/^32 1 (\S+)/m)[1];
  await run(`diag ${MODEL} --shift 1+0.05i --pairs pairs.csv --elements g.mtx ${more}`);
  expect(Number(written("g.mtx"))).toBeCloseTo(g.re[31], 11);
  const state = "--mu 1 --kt 0.05 --pairs pairs.csv --density-matrix p.mtx";
  await run(`density ${MODEL} ${state} ${more && `${more}2`}`);
  expect(Number(written("p.mtx"))).toBeCloseTo(p(0, 31, 1, 0.05), 7);
});

it("refuses pairs that it cannot use", async () => {
  workspace({ "far.txt": "0 1\n2 56\n", "near.txt": "0 0\n" });
  await expectRefusal(`diag ${MODEL} --pairs far.txt --elements g.mtx`, /line 2: .* 0 to 55/);
  await expectRefusal(`diag ${MODEL} --pairs near.txt`, /give --elements/);
  const meshed = { mu: 1, kT: 0.1, kMesh: [2, 2], pairs: PAIRS };
  await expect(density(system, meshed)).rejects.toThrow(/no k mesh/);
  for (const pairs of [[0, 1], [[0, 1.5]], [[0, 1, 2]], [[-1, 0]], "pairs.txt"]) {
    await expect(density(system, { mu: 1, kT: 0.1, pairs })).rejects.toThrow(/pair/);
  }
});

it("reads pairs as people save them, and takes no mistyped pair for a title", () => {
  const read = (text) => readPairs(new TextEncoder().encode(text), "pairs");
  for (const text of ["4;7\n0;2", "# i j\n4 7\n\n0 2\n", ",i,j\n0,4,7\n1,0,2", "4e0 7.0\n0 2"]) {
    expect(read(text).flat()).toEqual([4, 7, 0, 2]);
  }
  for (const text of [
    "4 7x\n0 2\n1 3",
    "4\n0 2\n1 3",
    "1 2 3\n4 5 6",
    "0 1\n2 2.5",
    "0 1.000",
    "i,j\n",
  ]) {
    expect(() => read(text), text).toThrow(/^pairs/);
  }
});

import { describe, expect, test } from "vitest";
import { buildModel } from "../../src/electronic/models/builder.js";
import { evaluatePotential } from "../../src/io/potential/expression.js";
import { readPotential } from "../../src/io/potential/file.js";
import { InputError } from "../../src/support/errors.js";
import { bytesOf, npyFile, SAVED_AS } from "./fixtures.js";

const model = (spec) => buildModel({ hoppings: [], unit: "ev", ...spec });
const GRID = model({ size: [2, 3] });
const HONEYCOMB = {
  latticeVectors: [
    [1, 0],
    [0.5, Math.sqrt(0.75)],
  ],
  orbitals: [{ position: [0, 0] }, { position: [1 / 3, 1 / 3] }],
};
const SKEW = model({ ...HONEYCOMB, size: [2, 2] });
const VALUES = [0.001, -2.5, 3, 4, 5, 6];
const read = async (content, system = GRID) => [
  ...(await readPotential(bytesOf(content), "v", system)),
];
const lines = (rows) => rows.map((row) => `${row}\n`).join("");
const listed = (place) =>
  lines(VALUES.map((value, k) => place(Math.floor(k / 3), k % 3, value)).reverse());

describe("a potential file", () => {
  const grid = "0.001 -2.5 3\n4 5 6\n";

  test.each(Object.keys(SAVED_AS))("reads the same %s", async (way) => {
    for (const content of [grid, lines(VALUES), listed((...row) => row)]) {
      expect(await read(SAVED_AS[way](content))).toEqual(VALUES);
    }
  });

  test.each([
    ["a .npy grid", npyFile("<f8", [2, 3], Float64Array.from(VALUES))],
    [
      "a .npy grid in Fortran order",
      npyFile("<f8", [2, 3], Float64Array.of(0.001, 4, -2.5, 5, 3, 6), "True"),
    ],
    ["one row", VALUES.join()],
    ["a column of decimal commas", lines(VALUES).replaceAll(".", ",")],
    ["a grid of decimal commas", "0,001;-2,5;3\n4;5;6\n"],
    ["a data frame", ",0,1,2\n0,0.001,-2.5,3\n1,4,5,6\n"],
    ["a data frame without its index", "0,1,2\n0.001,-2.5,3\n4,5,6\n"],
    ["indices from 1", listed((i, j, value) => [i + 1, j + 1, value])],
    ["even steps", listed((i, j, value) => [0.1 * i, j / 3 - 1, value])],
    ["site numbers", listed((i, j, value) => [3 * i + j, value])],
    ["named columns in any order", `V,note,y,x\n${listed((i, j, value) => [value, "a", j, i])}`],
    ["a column beside remarks", `potential,remark\n${lines(VALUES.map((value) => [value, "ok"]))}`],
    ["in a code fence", `\`\`\`csv\n${lines(VALUES)}\`\`\`\n`],
  ])("may be %s", async (_, content) => {
    expect(await read(content)).toEqual(VALUES);
  });

  test.each([
    [`V (meV)\n${lines(VALUES)}`, 1e-3],
    [`V/µeV\n${lines(VALUES)}`, 1e-6],
    [`V [keV]\n${lines(VALUES)}`, 1e3],
    [`V,y,x\nmeV,-,-\n${listed((i, j, value) => [value, j, i])}`, 1e-3],
    [`x;y;V\n;;(Ry)\n${listed((...row) => row.join(";"))}`, 27.211386245988 / 2],
  ])("the unit in heading %# is converted", async (content, scale) => {
    const converted = await read(content);
    VALUES.forEach((value, k) => expect(converted[k] / value / scale).toBeCloseTo(1, 14));
  });

  test("a value for a cell goes to each of its orbitals", async () => {
    expect(await read("1 2\n3 4\n", SKEW)).toEqual([1, 1, 2, 2, 3, 3, 4, 4]);
  });

  test("rounded Cartesian coordinates find their sites", async () => {
    const { positions } = SKEW.geometry;
    const sites = [...Array(8).keys()];
    const rows = sites
      .map((k) => [positions[3 * k].toFixed(3), positions[3 * k + 1].toFixed(3), k])
      .reverse();
    expect(await read(lines(rows), SKEW)).toEqual(sites);
    await expect(read(lines(rows.slice(1)), SKEW)).rejects.toThrow(/no row gives site 7/);
    await expect(read(lines([...rows, [0.2, 0.7, 1]]), SKEW)).rejects.toThrow(/line 9: no site/);
  });

  test.each([
    ["1 2\n3 4\n5 6\n", /line 3: .*neither a grid of 2 × 3/],
    [lines(VALUES.slice(1)), /line 5: expected 6 values, or a grid of 2 × 3/],
    ["1 2 3\n4 5\n", /line \d: expected/],
    ["1 2 3\n4 inf 6\n", /line 2: expected a finite number/],
    [listed((i, j, value) => [i, j, value]).replace("1,1,5\n", ""), /ends after 5 of 6/],
    [listed((i, j, value) => [i, j, value]).replace("1,1,5", "1,2,5"), /line 2: .*listed twice/],
    [listed((i, j, value) => [i, j * j, value]), /off the even steps/],
    ["0,5\n1,5\n2,5\n3,5\n4,5\n5,5\n", /line 1: "0,5" may be one number or two/],
    [npyFile("<f8", [3, 2], new Float64Array(6)), /^v: .*got 3 × 2/],
    [npyFile("<c16", [6], new Float64Array(12).fill(1)), /must be real/],
  ])("%# is refused with its cause", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});

describe("a short list of impurities", () => {
  const honeycomb = model({ ...HONEYCOMB, size: [3, 4] });
  const place = (site) => [...honeycomb.geometry.positions.subarray(3 * site, 3 * site + 2)];
  const rounded = (site) => place(site).map((x) => x.toFixed(3));

  test.each([
    ["1 2 0.5\n", { 12: 0.5, 13: 0.5 }],
    ["j,i,V\n3,2,-1\n0,0,2\n", { 22: -1, 23: -1, 0: 2, 1: 2 }],
    ["i,j,orbital,V\n1,2,1,0.5\n", { 13: 0.5 }],
    ["i,j,V\n0,0,1\n0,1,1\n0,2,1\n0,3,1\n", Object.assign({}, Array(8).fill(1))],
    ["i,j,V\n0,0,1\n0,1,0\n1,0,0\n1,1,0\n2,3,0\n", { 0: 1, 1: 1 }],
    ["site,V\n17,4\n", { 17: 4 }],
    [`x,y,V\n${rounded(13)},0.5\n${rounded(2)},-1\n`, { 13: 0.5, 2: -1 }],
  ])("%j leaves the rest at zero, and says so", async (content, wanted) => {
    const notes = [];
    const onNote = (message) => notes.push(message);
    const values = await readPotential(bytesOf(content), "v", honeycomb, {
      onNote,
      onWarning: expect.unreachable,
    });
    expect([...values]).toEqual(Array.from({ length: 24 }, (_, site) => wanted[site] ?? 0));
    expect(notes).toEqual([expect.stringMatching(/impurities at \d of \d+ .*zero elsewhere/)]);
  });

  test.each([
    ["0 0 1\n3 4 1.5\n", /line 2: expected an index from 0 to 2, got 3/],
    ["1 1 1\n1 1 2.5\n", /line 2: this place is listed twice/],
    ["1 2 3\n2 3 4\n", /no grid of 3 × 4; .*header such as "i,j,V"/],
    ["x,y,V\n1,2,1\n", /line 2: no site lies at this place/],
    ["1 2\n3 4\n", /neither a grid of 3 × 4/],
    ["i,j,V\n0,0,1\n0,1,2\n0,2,3\n0,3,4\n1,0,5\n", /line 6: .*first 5 cells .*cut short/],
    ["i,j,V\n1,1,1\n2,1,2\n1,2,3\n2,2,4\n", /of a smaller lattice/],
    [`x,y,V\n${lines([0, 2, 4, 6].map((site) => [...rounded(site), 0]))}`, /cut short/],
  ])("%j is refused", async (content, message) => {
    await expect(read(content, honeycomb)).rejects.toThrow(message);
  });
});

describe("a potential expression", () => {
  test.each([
    ["x - 2 y^2", (x, y) => x - 2 * y * y],
    ["x**2 + cos(pi*y)", (x, y) => x * x + Math.cos(Math.PI * y)],
    ["y > 0 and x < 1 ? 25 meV : -1", (x, y) => (y > 0 && x < 1 ? 0.025 : -1)],
    ["0.5 Ry * (0 < y < 2)", (x, y) => (y === 1 ? 27.211386245988 / 4 : 0)],
    ["1.0D-1 * COS(Pi X) + 5 mev", (x) => 0.1 * Math.cos(Math.PI * x) + 0.005],
    ["-25meV", () => -0.025],
  ])("%s is taken at each cell", async (expression, formula) => {
    const values = await evaluatePotential(expression, GRID);
    VALUES.forEach((_, k) => expect(values[k]).toBeCloseTo(formula(Math.floor(k / 3), k % 3), 14));
  });

  test("its coordinates are the sites' positions where those are known", async () => {
    const values = await evaluatePotential("y + 10 orbital", SKEW);
    expect(values[7]).toBeCloseTo((4 / 3) * Math.sqrt(0.75) + 10, 14);
  });

  test.each([
    'evaluate("1")',
    "import({}, {})",
    'createUnit("a")',
    "x.constructor",
    "f(x) = 1",
    "x = 2",
    "1; 2",
    "1:1e9",
    "[1, 2]",
    "random()",
    "map(x, sin)",
    "sin",
    "w + 1",
    "x MeV",
    "1 +",
    "",
    "1 / x",
    "sqrt(-1 - x)",
    "sin(1, 2)",
  ])("%j is refused", async (expression) => {
    await expect(evaluatePotential(expression, GRID)).rejects.toThrow(InputError);
  });
});

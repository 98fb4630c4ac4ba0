import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { andersonModel, continuumModel, grapheneModel } from "../../src/electronic/index.js";
import { loadPotential } from "../../src/io/potential/load.node.js";
import { readPotential } from "../../src/io/potential/file.js";
import { bytesOf } from "./fixtures.js";

const SQUARE = andersonModel({ size: [2, 2], disorder: 0, unit: "ev" });
const ROWS = "0 0 0\n0 1 100\n1 0 200\n1 1 300\n";
const CSV = ROWS.replaceAll(" ", ",");

async function read(content, system = SQUARE) {
  const [notes, warnings] = [[], []];
  const values = await readPotential(bytesOf(content), "v", system, {
    onNote: (note) => notes.push(note),
    onWarning: (warning) => warnings.push(warning),
  });
  return { values: [...values].map((value) => Number(value.toPrecision(12))), notes, warnings };
}

describe("a unit of energy", () => {
  test("in a commented header is obeyed, and noted", async () => {
    const file = readFileSync(new URL("../fixtures/faults/potential-mev.txt", import.meta.url));
    expect(await read(file)).toEqual({
      values: [0, 0.1, 0.2, 0.3],
      notes: [expect.stringMatching(/x in column 1, y in column 2.*in meV, converted to ev/)],
      warnings: [],
    });
  });

  test.each([
    ...["x y V [meV]", "x (A) y (A) V (meV)", "x y V / meV", "x y V in meV", "x y V meV"].flatMap(
      (header) => [`${header}\n${ROWS}`, `# ${header}\n${ROWS}`, `# ${header}\n${CSV}`],
    ),
    `# x, y, V (meV)\n${ROWS}`,
    `# x y V\n# nm nm meV\n${ROWS}`,
    `x y V\n(nm) (nm) (meV)\n${ROWS}`,
    `# x y V(meV)\n# written by a script\n#-----\n${ROWS}`,
    `# units: meV\nx,y,V\n${CSV}`,
    `${ROWS}# units: meV\n`,
    `Gate potential in meV at T = 4 K\n${ROWS}`,
    `x,y,"V(x,y) [meV]"\n${CSV}`,
    `x,y,V_meV\n${CSV}`,
    `x,y,V（meV）\n${CSV}`,
    "# V (meV)\n0 100\n200 300\n",
    "# on-site energy of each site (meV)\n0\n100\n200\n300\n",
  ])("is obeyed in %j", async (content) => {
    expect((await read(content)).values).toEqual([0, 0.1, 0.2, 0.3]);
  });

  test.each(["# W = 2 meV, T = 300 K\n", "# x y V(x,y)\n", "# a sample (first try)\n", "x y V\n"])(
    "is not seen in %j",
    async (header) => expect((await read(header + ROWS)).values).toEqual([0, 100, 200, 300]),
  );

  test.each(["V (mV)", "V (K)", "V [V]", "V/K", "V_mV", "V (MeV)", "V (10^-3 eV)", "V (foo)"])(
    "is refused as %s",
    async (heading) => {
      await expect(read(`x,y,${heading}\n${CSV}`)).rejects.toThrow(/not a known unit/);
      await expect(read(`# x y ${heading}\n${ROWS}`)).rejects.toThrow(/not a known unit/);
    },
  );

  test.each(["in K", "in a.u.", "units: V", "in 1e-3 eV"])("is refused in the comment %j", (text) =>
    expect(read(`# ${text}\nx y V\n${ROWS}`)).rejects.toThrow(/not a known unit/),
  );

  test("is not that of a number, in a comment as wide as a grid", async () => {
    expect((await read("# 25 meV amplitude\n0 100\n200 300\n")).values).toEqual([0, 100, 200, 300]);
  });

  test("is refused where a title only mentions it", async () => {
    await expect(read(`# the meV scale, done again\n${ROWS}`)).rejects.toThrow(/mentions meV/);
  });

  test("is refused if there are two", async () => {
    await expect(read(`# in meV\n# in Ry\n${ROWS}`)).rejects.toThrow(/units meV and Ry/);
  });
});

describe("the order of the axes", () => {
  test.each([
    "# y x V (eV)",
    "y (A) x (A) V",
    "# columns: j i V",
    "# y, x, V",
    "# y x V\n# written by a script",
    "y x V\n# a remark",
    "pos_y pos_x V",
    "col row V",
    "n2 n1 V",
  ])("is obeyed in %j", async (header) => {
    expect((await read(`${header}\n${ROWS}`)).values).toEqual([0, 200, 100, 300]);
  });

  test.each([
    `# y x on-site energy\n${ROWS}`,
    "# rows: y, columns: x\n0 100\n200 300\n",
    "# x runs fastest\n0\n100\n200\n300\n",
  ])("is refused where it cannot be, as in %j", async (content) => {
    await expect(read(content)).rejects.toThrow(/gives the axes another order/);
  });
});

describe("a unit of length", () => {
  const sheet = grapheneModel({ size: [4, 4] });
  const place = (site, unit) =>
    [0, 1].map((axis) => sheet.geometry.positions[3 * site + axis] / unit).join(" ");

  test.each([
    ["A", 1],
    ["nm", 10],
    ["bohr", 0.529177],
  ])("%s is converted to graphene's ångström", async (name, unit) => {
    const header = `# x (${name}) y (${name}) V\n`;
    const sites = [...Array(32).keys()];
    const all = sites.map((site) => `${place(site, unit)} ${site}\n`).reverse();
    expect((await read(header + all.join(""), sheet)).values).toEqual(sites);
    const { values } = await read(`${header}${place(13, unit)} 1\n`, sheet);
    expect(values).toEqual(sites.map((site) => Number(site === 13)));
  });

  test("is converted to a continuum model's bohr", async () => {
    const line = continuumModel({ size: [6], spacing: 0.5 });
    expect((await read("x (Å),V\n1.0584,7\n", line)).values).toEqual([0, 0, 0, 0, 7, 0]);
  });

  test("is refused if unknown, or if the sites have no positions to match", async () => {
    await expect(read(`x (ft),y (ft),V\n${CSV}`)).rejects.toThrow(/unknown unit of length/);
    const lattice = { ...sheet, geometry: { lattice: sheet.geometry.lattice } };
    await expect(read("x (nm),y (nm),V\n1,2,3\n", lattice)).rejects.toThrow(/by index/);
  });
});

describe("bytes that are not text", () => {
  const legacy = (text) => read(Buffer.from(text, "latin1"));

  test.each([
    `x,y,\xca\xc6\xc4\xdc\n${CSV}`,
    `# M\xe4rz, a = 2 \xc5, W = 5 \xb5eV\0\nx y V\n${ROWS}`,
  ])("spoil no number in %j", async (text) =>
    expect(await legacy(text)).toMatchObject({ values: [0, 100, 200, 300], warnings: [] }),
  );

  test.each([
    "x,y,V (\xb5eV)",
    "x,y,V_\xb5eV",
    "# in \xb5eV",
    "x,y,V\xa3\xa8meV\xa3\xa9",
    "x (\xc5),y (\xc5),V",
  ])("are refused in the unit of %j", (header) =>
    expect(legacy(`${header}\n${CSV}`)).rejects.toThrow(/save it as UTF-8/),
  );
});

describe("the column of values", () => {
  const valuesOf = async (text, quantity) => [
    ...(await readPotential(bytesOf(text), "v", SQUARE, { quantity })),
  ];
  const rows = (row) => [0, 1, 2, 3].map((site) => `${row(site)}\n`).join("");

  test("is the quantity's own", async () => {
    const text = `moment (μB),site,potential (meV)\n${rows((site) => [-site / 4, site, 1000])}`;
    expect(await valuesOf(text)).toEqual([1, 1, 1, 1]);
    expect(await valuesOf(text, "moment")).toEqual([0, -0.25, -0.5, -0.75]);
    await expect(valuesOf(`V (meV)\n${rows(Number)}`, "moment")).rejects.toThrow(
      /must be in electrons/,
    );
  });

  test("is chosen for a file on disk too", async () => {
    const path = fileURLToPath(new URL("../fixtures/faults/potential-mev.txt", import.meta.url));
    await expect(loadPotential(path, SQUARE, { quantity: "moment" })).rejects.toThrow(
      /in electrons/,
    );
  });

  test("is not the weights beside it, even where it steps as a coordinate would", async () => {
    expect(await valuesOf(`V,weight\n${rows((site) => [site / 2, 1])}`)).toEqual([0, 0.5, 1, 1.5]);
  });

  test("is not chosen from two of one name", async () => {
    await expect(valuesOf(`site,V_old,V_new\n${rows((site) => [site, 1, 2])}`)).rejects.toThrow(
      /"v" twice/,
    );
  });
});

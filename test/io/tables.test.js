import { describe, expect, test } from "vitest";
import { readKpoints } from "../../src/io/kpoints.js";
import { readTable } from "../../src/io/text/table.js";
import { bytesOf, read, SAVED_AS } from "./fixtures.js";

function columnsOf(content, names = ["phi", "m"]) {
  const table = readTable(bytesOf(content), "t.csv");
  return names.map((name) => table.rows.map((row) => table.number(row, table.columnOf(name))));
}

const CLEAN = "phi,m\n0.5,0.001\n-2,3\n1.25,4\n";
const COLUMNS = [
  [0.5, -2, 1.25],
  [0.001, 3, 4],
];

test.each(Object.keys(SAVED_AS))("a table reads the same %s", (way) => {
  expect(columnsOf(SAVED_AS[way](CLEAN))).toEqual(COLUMNS);
});

test.each([
  "phi;m\n0,5;0,001\n-2;3\n1,25;4\n",
  "phi\tm\n0,5\t0,001\n-2\t3\n1,25\t4\n",
  "phi   m\n0,5   0,001\n -2 \t 3\n1,25  4\n",
  "sep=|\nphi|m\n0.5|1e-3\n−2|3\n1.25|4\n",
  '"phi","m"\n"0,5","0,001"\n"-2","3"\n"1,25","4"\n',
  "Run 3, 2024,,\n,,\nphi, m,\n0.5, .001,\n,,\n-2, 3,\n1.25, 4,\n",
  "# made by a script\n# phi m\n0.5 0.001\n-2 3\n# last\n1.25 4\n",
  'note,m,phi\n"a; b, and\nmore",0.001,0.5\nrun 2 of 3,3,-2\n,4,1.25\n',
  "phi,m,note\n0.5,0.001\n-2,3,\n1.25,4,last\n",
])("the layout %j gives the same numbers", (content) => {
  expect(columnsOf(content)).toEqual(COLUMNS);
});

test("a cell keeps all its digits, and may be infinite", () => {
  const table = readTable(bytesOf("h;a\n0,12345678901234567890123D+2;-Inf\n"), "t.csv");
  expect([0, 1].map((k) => table.decimal(table.rows.get(0), k))).toEqual([
    "0.12345678901234567890123e+2",
    "-Infinity",
  ]);
});

test.each([
  ["phi,m\n0.5,1\n0,5,1\n", /line 3: expected 2 columns, got 3; with decimal commas/],
  ["phi,m\n1,2\n3\n4,5\n", /line 3: expected a number in column "m", got nothing/],
  ["phi,m\n0.5x,1\n2,3\n", /line 2: .*got "0.5x"/],
  ["phi,m\nNaN,NaN\n2,3\n", /line 2: .*got "NaN"/],
  ["phi,m\n#N/A,1\n2,3\n", /line 2: .*got "#N\/A"/],
  ["phi,m\nn/a,n/a\n2,3\n", /line 2: .*got "n\/a"/],
  ["phi;m\n1.234;1\n0,5;1\n", /line 3: "0,5" .*ambiguous: line 2 has a decimal point/],
  ["phi\tm\n1,234\t1\n", /line 2: "1,234" .*decimals or thousands/],
  ['phi,m\n1,2\n3,"4\n5,6\n', /line 3: a quotation mark/],
  ["phi,m,phi\n1,2,3\n", /names "phi" twice/],
  [" \n\n", /t.csv: the table is empty/],
])("the table %j is refused with its cause", (content, message) => {
  expect(() => columnsOf(content)).toThrow(message);
});

test("with the headings known, all below them is data, and a ragged row can be kept", () => {
  const content = bytesOf("title\nH,a\nfoo,bar\n1,2,3\n4,5\n");
  const { rows } = readTable(content, "t.csv", { expected: ["h", "a"], keepRagged: true });
  expect(rows.map(({ line, problem }) => [line, problem?.slice(0, 25)])).toEqual([
    [3, undefined],
    [4, "expected 2 columns, got 3"],
    [5, undefined],
  ]);
});

const ERRORS = [
  "#DIV/0!",
  "#N/A",
  "#NAME?",
  "#¡VALOR!",
  "#ДЕЛ/0!",
  "#Н/Д",
  "#NV",
  "#GETTING_DATA",
  "Err:502",
];

test.each(ERRORS)("the error cell %s is refused wherever it stands", (cell) => {
  for (const delimiter of [",", ";", "\t", " "]) {
    for (let at = 0; at < 12; at++) {
      const cells = Array.from({ length: 12 }, (_, k) => (k === at ? cell : k / 16));
      const text = [0, 4, 8].map((k) => `${cells.slice(k, k + 4).join(delimiter)}\n`).join("");
      expect(() => readKpoints(bytesOf(text), "k")).toThrow(`line ${1 + Math.floor(at / 4)}: `);
    }
  }
});

test("an error cell in a dense matrix is no comment, and its cells are a table's", async () => {
  const options = { format: "dense-text" };
  await expect(read("1,2\n#REF!,0\n2,1\n", options)).rejects.toThrow(/line 2: .*got "#REF!"/);
  for (const text of ['"0.5", "2"\n2, 1\n', "0,5;2\n2;1\n", "0,5\t2\n2\t1\n", "0.5|2\n2|1\n"]) {
    expect([...(await read(text)).matrix.re]).toEqual([0.5, 2, 2, 1]);
  }
});

test("a long table keeps its cells and lines, in any order of asking", () => {
  const note = (k) => (k % 7 ? `n${k}` : `a, "b"\n# ${k}`);
  const line = (k) => `${k},"${note(k).replaceAll('"', '""')}"\n${k % 5 ? "" : '# a,"remark\n'}`;
  const lines = Array.from({ length: 20_000 }, (_, k) => line(k));
  const { rows } = readTable(`k,note\n${lines.join("")}`, "t");
  expect(rows.length).toBe(lines.length);
  for (const k of [19_999, 0, 7001, 14_000, 3]) {
    const first = lines.slice(0, k).join("").split("\n").length + 1;
    expect(rows.get(k)).toEqual({ line: first, cells: [`${k}`, note(k)] });
  }
  expect(rows.map(({ cells }) => cells[1])).toEqual(lines.map((_, k) => note(k)));
});

test("UTF-16 without its mark is refused as that", async () => {
  const bytes = Buffer.from("1 2\n2 1\n", "utf16le");
  expect(() => readTable(bytes, "t")).toThrow(/no byte-order mark; save it as UTF-8/);
  await expect(read(bytes)).rejects.toThrow(/no byte-order mark; save it as UTF-8/);
});

test("a last number is whole or cut by the width of those above it", async () => {
  const entries = [1, 2, 3, 4].map((k) => `${k} ${k} ${k}.2500e-03`).join("\n");
  const sparse = `%%MatrixMarket matrix coordinate real general\n4 4 4\n${entries}`;
  const square = Array(4).fill(Array(4).fill("4.2500e-03").join(" ")).join("\n");
  for (const text of [sparse, square]) {
    const { matrix, warnings } = await read(text);
    expect([matrix.re.at(-1), warnings]).toEqual([0.00425, []]);
    for (const cut of [1, 4, 6, 9])
      await expect(read(text.slice(0, -cut))).rejects.toThrow(/cut short/);
  }
});

describe("a table of k-points", () => {
  const kpointsOf = (content) => readKpoints(bytesOf(content), "k");
  const POINTS = [
    [0.5, 0.25, 0.001],
    [0, -1, 0.125],
  ];
  const ROWS = "0.5 0.25 0.001\n0 -1 0.125\n";

  test.each(Object.keys(SAVED_AS))("reads the same %s", (way) => {
    for (const text of [ROWS, "k3 k1 k2\n0.001 0.5 0.25\n0.125 0 -1\n"]) {
      expect(kpointsOf(SAVED_AS[way](text))).toEqual(POINTS);
    }
  });

  test.each([
    "k1;k2;k3\n0,5;0,25;0,001\n0;-1;0,125\n",
    '"k_z","weight","k_x","k_y"\n"0.001","2","0.5","0.25"\n"0.125","1","0","-1"\n',
    '"k2", "k1", "k3"\n"0.25", "0.5", "0.001"\n-1, 0, 0.125\n',
    "# kc kb ka\n# a remark\n0.001 0.25 0.5\n0.125 -1 0\n",
    ",k2,k1,k0\n0,0.001,0.25,0.5\n1,0.125,-1,0\n",
    "k1,k2,k3,distance,band_0\n0.5,0.25,0.001,0,-3\n0,-1,0.125,1.2,-2\n",
    "label k z y x\nX 1 0.001 0.25 0.5\nM 2 0.125 -1 0\n",
    "k1 k2 k3 label\n0.5 0.25 0.001 X\n0 -1 0.125\n",
    "b1,b2,k1,k2,k3\n7,8,0.5,0.25,0.001\n7,8,0,-1,0.125\n",
    "Path for 2 bands, v1\nmade in 2020\nn3,n2,n1\n0.001,0.25,0.5\n0.125,-1,0\n",
    `My path\n${ROWS}`,
    `My own path\n${ROWS}`,
    `2 points along a line\n${ROWS}`,
    `Run 3\nkx ky kz\n${ROWS}`,
    "1/2 1/4 1/1000\n0 -1 1/8\n",
    "0.5 0.25 0.001 0.75\n0 -1 0.125 0.25\n",
    "0.5 0.25 0.001 ! X, 1; a\n0 -1 0.125 # M\n",
    "0.5 0.25 0.001 X\n0 -1 0.125\n",
    "X,0.5,0.25,0.001\nΓ,0,-1,0.125\n",
    "Explicit list\n2\nReciprocal\n0.5 0.25 0.001 1\n0 -1 0.125 0\n",
    "K_POINTS crystal\n2\n0.5 0.25 0.001 1\n0 -1 0.125 1\n",
  ])("may be %j", (text) => expect(kpointsOf(text)).toEqual(POINTS));

  test("may leave out an axis by name", () => {
    expect(kpointsOf("k2,weight\n0.5,1\n")).toEqual([[0, 0.5, 0]]);
    expect(kpointsOf("k1\n0\n0.5\n")).toEqual([
      [0, 0, 0],
      [0.5, 0, 0],
    ]);
  });

  test.each([
    ["k1,k2,k3\n#DIV/0!,0,0\n0.5,0,0\n", /line 2: .*column "k1", got "#DIV\/0!"/],
    ["k1,k2,k3\n####,0,0\n0.5,0,0\n", /line 2: .*got "####"/],
    ["k1,k2,k3,w\n0,0,0,#N/A\n", /line 2: .*column "w"/],
    ["0 0 1.#INF\n", /got "1.#INF"/],
    ["k1,k2,k1\n0,0,0\n", /"k1" twice/],
    ["k1,k2,kk3\n0,0,1\n", /"kk3" and not all three axes/],
    ["k3 k2 k1\n0 0 0.5 1\n", /another order/],
    ["1 0.5 0 0\n2 0.25 0 0\n", /a coordinate, an index or a weight/],
    [`G 0 0 0\n${ROWS}`, /may be a title or a k-point/],
    [`kx (1/Å),ky (1/Å),kz (1/Å)\n${ROWS.replaceAll(" ", ",")}`, /marked "kx \(1\/Å\)"/],
    [`# Cartesian\n${ROWS}`, /marked "Cartesian"/],
    [`list\n2\nCart\n${ROWS}`, /marked "Cartesian"/],
    [`path\n2\nLine-mode\nReciprocal\n${ROWS}`, /marked "Line-mode"/],
    [`K_POINTS crystal_b\n2\n${ROWS}`, /with --path/],
  ])("is refused as %j", (text, message) => expect(() => kpointsOf(text)).toThrow(message));
});

test.each([1, 700, 9000])("one wide row is found at row %i of a long table", (at) => {
  const rows = Array.from({ length: 9000 }, (_, k) => `${k},0.5${k + 1 === at ? ",7" : ""}`);
  expect(() => readTable(["i,v", ...rows].join("\n"), "t.csv")).toThrow(
    `line ${at + 1}: expected 2 columns, got 3`,
  );
});

import { expect, test } from "vitest";
import { density } from "../../src/electronic/index.js";
import { loadSystem } from "../../src/io/load.node.js";
import { complexified, dense, programFile, read, SAVED_AS } from "./fixtures.js";

// prettier-ignore
const [REAL, COMPLEX, SPINOR_S] = [
  [[1.5, 0.001], [0.001, -2]],
  [[1.5, [0.25, 0.001]], [[0.25, -0.001], -2]],
  [[1, 0, [0, 0.5], 0], [0, 1, 0, [0, 0.5]], [[0, -0.5], 0, 1, 0], [0, [0, -0.5], 0, 1]],
].map(complexified);

function upper(rows) {
  const complex = rows.flat().some(([, im]) => im !== 0);
  return rows.map((row, i) =>
    row.slice(i).map(([re, im]) => (complex ? ` (${re},${im})` : ` ${re}`)),
  );
}
const old = (rows) =>
  `${rows.length}${upper(rows)
    .map((row) => `${row.join("")}\n`)
    .join("")}`;
const headed = (rows) =>
  `#----\n# ionic step 1\n# gamma only 0\n# rows ${rows.length}\n# columns ${rows.length}\n#----\n` +
  upper(rows)
    .map((row, i) => `Row ${i + 1}\n${row.join("\n")}\n`)
    .join("");

test("silicon at Γ has the energy that SciPy finds", async () => {
  const system = await loadSystem(programFile("abacus-gamma/data-0-H"), {
    onWarning: expect.unreachable,
  });
  const { energy } = await density(system, { electrons: 8, kT: 0.005, method: "dense" });
  expect([energy, system.unit, system.spin]).toEqual([
    expect.closeTo(2.65820606603, 10),
    "rydberg",
    undefined,
  ]);
});

test.each(Object.keys(SAVED_AS))("a triangle is mirrored %s", async (way) => {
  for (const text of [old, headed]) {
    for (const rows of [REAL, COMPLEX]) {
      const { matrix, source } = await read(SAVED_AS[way](text(rows)), { overlap: false });
      expect([source.format, dense(matrix)]).toEqual(["abacus-dense", rows]);
    }
  }
});

test("a first row of any length is told from a square table's", async () => {
  const size = 1000;
  const rows = Array.from(
    { length: size },
    (_, i) => ` ${i}.1234567890123456${" 0".repeat(size - i - 1)}\n`,
  );
  rows[0] = `${" 0.1234567890123456".repeat(size)}\n`;
  const { matrix } = await read(size + rows.join(""), { overlap: false });
  expect([matrix.size, matrix.columns.length]).toEqual([size, 3 * size - 2]);
});

const named = (names, rows) =>
  Object.fromEntries(names.split(" ").map((name) => [name, old(rows)]));

test.each([
  [named("data-0-H data-0-S", COMPLEX), undefined],
  [named("data-0-H data-1-H data-0-S", REAL), "channel"],
  [named("data-1-H data-0-H data-0-S", REAL), "channel"],
  [named("data-1-H data-0-H data-0-S data-1-S", COMPLEX), "channel"],
  [named("data-0-H data-0-S", SPINOR_S), "spinors"],
  [named("hk_nao.txt sk_nao.txt", REAL), undefined],
  [named("hks1_nao.txt sks1_nao.txt", REAL), undefined],
  [named("hks1_nao.txt hks2_nao.txt sk_nao.txt", REAL), "channel"],
  [named("hks2k1_nao.txt sks1k1_nao.txt", COMPLEX), "channel"],
  [named("hk1s4g2_nao.txt sk1g2_nao.txt", COMPLEX), "spinors"],
])("the files beside it give its overlap and its spin (%#)", async (files, spin) => {
  const system = await read(files);
  expect([dense(system.overlap), system.spin]).toEqual([dense(system.matrix), spin]);
});

test.each([
  [
    { ...named("data-0-H data-1-H data-0-S", COMPLEX), "data-1-S": old(SPINOR_S) },
    /one k-point of several/,
  ],
  [named("data-2-H data-0-H data-1-H data-2-S", COMPLEX), /one k-point of several/],
  [named("hk2s1_nao.txt hk1s1_nao.txt sk2_nao.txt", COMPLEX), /one k-point of several/],
  [{ h: old(SPINOR_S).replace(/ \(1,0\)\n$/, "") }, /line 3: the file ends here/],
  [{ h: old(REAL) + old(REAL) }, /line 3: the file goes on.*ionic step/],
  [{ h: headed(REAL).replace("Row 2", "Row 3") }, /expected "Row 2"/],
])("is refused (%#)", async (files, message) => {
  await expect(read(files)).rejects.toThrow(message);
});

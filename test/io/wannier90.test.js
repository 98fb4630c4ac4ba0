import { gzipSync } from "node:zlib";
import { createTar } from "nanotar";
import { expect, test } from "vitest";
import { kPathOf } from "../../src/electronic/bands/path.js";
import { complexified, dense, hr, read, tb, wsvec } from "./fixtures.js";

// prettier-ignore
const BLOCKS = [
  { cell: [-2, 1, 0], weight: 2, rows: [[[1, -2], 0], [[3, -1], 0]] },
  { cell: [0, 0, 0], weight: 1, rows: [[5, [0.5, 0.25]], [[0.5, -0.25], -5]] },
  { cell: [2, -1, 0], weight: 2, rows: [[[1, 2], [3, 1]], [0, 0]] },
].map((block) => ({ ...block, rows: complexified(block.rows) }));

/** The supercell's matrix, straight from the definition. */
function expected([nx, ny], { open = false, shiftsOf = () => [[0, 0, 0]], blocks = BLOCKS } = {}) {
  const size = 2 * nx * ny;
  const sum = Array.from({ length: size }, () => Array.from({ length: size }, () => [0, 0]));
  for (let site = 0; site < size; site++) {
    const [i, j, m] = [Math.floor(site / (2 * ny)), (site >> 1) % ny, site % 2];
    for (const { cell, weight, rows } of blocks) {
      rows[m].forEach((value, n) => {
        const shifts = shiftsOf(cell, m + 1, n + 1);
        for (const shift of shifts) {
          const [x, y] = [i + cell[0] + shift[0], j + cell[1] + shift[1]];
          if (open && (x < 0 || y < 0 || x >= nx || y >= ny)) continue;
          const target = sum[site][2 * (((x + 9 * nx) % nx) * ny + ((y + 9 * ny) % ny)) + n];
          value.forEach((part, k) => (target[k] += part / weight / shifts.length));
        }
      });
    }
  }
  return sum;
}

test.each([[[5, 3]], [[4, 2]], [[2, 1]], [[1, 1]]])(
  "the supercell %j divides by the weights and adds what wraps",
  async (size) => {
    for (const supercell of [size, [...size, 1]]) {
      const { matrix, unit, geometry } = await read(hr(BLOCKS), { supercell });
      expect([dense(matrix), unit, geometry.lattice.size]).toEqual([
        expected(size),
        "ev",
        supercell,
      ]);
    }
    const open = await read(hr(BLOCKS), { supercell: size, boundary: "open" });
    expect(dense(open.matrix)).toEqual(expected(size, { open: true }));
  },
);

/** Only the hopping from orbital 1 to 2, and its conjugate, have a second image. */
const shiftsOf = ([r], m, n) =>
  r === 2 * (n - m) && r !== 0
    ? [
        [0, 0, 0],
        [-2 * r, 0, 0],
      ]
    : [[0, 0, 0]];
const RUN = { "run/a_hr.dat": hr(BLOCKS), "run/a_wsvec.dat": wsvec(BLOCKS, shiftsOf) };

test("a _wsvec.dat beside the file is applied unless turned off, and the notes say which", async () => {
  const tar = createTar(Object.entries(RUN).map(([name, data]) => ({ name, data })));
  const gzipped = Object.fromEntries(
    Object.entries(RUN).map(([name, text]) => [`${name}.gz`, gzipSync(text)]),
  );
  const mixedCase = { "a_HR.dat": RUN["run/a_hr.dat"], "a_wsvec.DAT": RUN["run/a_wsvec.dat"] };
  for (const files of [RUN, gzipped, gzipSync(tar), mixedCase]) {
    const { matrix, source } = await read(files, { supercell: [5, 3] });
    expect(dense(matrix)).toEqual(expected([5, 3], { shiftsOf }));
    expect(source.notes.join()).toMatch(/applied the Wigner-Seitz shifts of .*a_wsvec/);
  }
  const { matrix, source } = await read(RUN, { supercell: [5, 3], wsvec: false });
  expect(dense(matrix)).toEqual(expected([5, 3]));
  expect(source.notes.join()).toMatch(/no Wigner-Seitz shifts/);
});

test("a _wsvec.dat that is cut short, or of another run, is refused", async () => {
  const beside = (blocks) => read({ ...RUN, "run/a_wsvec.dat": wsvec(blocks, shiftsOf) });
  await expect(beside(BLOCKS.slice(0, 2))).rejects.toThrow(/a_wsvec.dat, line \d+: .*cut short/);
  await expect(beside([{ ...BLOCKS[0], cell: [7, 0, 0] }])).rejects.toThrow(
    /line 2: .*no R = \(7, 0, 0\)/,
  );
});

test("a _hr.dat cut at any line is refused with that line", async () => {
  const lines = hr(BLOCKS).trimEnd().split("\n");
  for (let kept = 4; kept < lines.length; kept++) {
    await expect(read(lines.slice(0, kept).join("\n"))).rejects.toThrow(
      `h, line ${kept}: the file ends here`,
    );
  }
});

test("fields that touch are cut at their columns, and stars are refused", async () => {
  const rows = complexified([
    [[-1000.5, -2000.25], 10000.5],
    [0, [1, 12345]],
  ]);
  const content = hr([{ cell: [0, 0, 10000], rows }]);
  expect(content).toContain("1-1000.500000-2000.250000");
  expect(dense((await read(content)).matrix)).toEqual(rows);
  await expect(read(content.replace("-2000.250000", "*".repeat(12)))).rejects.toThrow(
    /line 5: .*stars/,
  );
});

test("other writers' forms are read", async () => {
  const [, orbitals, cells, weights, ...body] = hr(BLOCKS).trimEnd().split("\n");
  const unweighted = BLOCKS.map((block) => ({ ...block, weight: 1 }));
  const nonzero = body.filter((line) => !/ 0\.0+ +0\.0+$/.test(line));
  for (const [lines, blocks] of [
    [["title", `${orbitals} ! num_wann`, `${cells}!nrpts`, `${weights} 1 1 1 1`, ...body], BLOCKS],
    [[orbitals, cells, ...weights.split(" "), ...body], BLOCKS],
    [["12 2020", orbitals, cells, weights, ...body], BLOCKS],
    [["sparse", nonzero.length, orbitals, cells, ...nonzero], unweighted],
  ]) {
    const { matrix } = await read(lines.join("\n"), { supercell: [5, 3] });
    expect(dense(matrix)).toEqual(expected([5, 3], { blocks }));
  }
});

test("a hopping listed twice, in place of another, is refused", async () => {
  const lines = hr(BLOCKS).split("\n");
  await expect(read(lines.with(6, lines[5]).join("\n"))).rejects.toThrow(/line 7: .*listed twice/);
});

const VECTORS = [
  [2, 0, 0],
  [-1, 3, 0],
  [0, 0, 9],
];
const CENTRES = [
  [0, 0, 1],
  [0.5, 0.25, 0],
];
const lastPosition = async (files) => [
  ...(await read(files, { supercell: [5, 3] })).geometry.positions.slice(-3),
];

test("a _tb.dat gives the same matrix, and the sites' positions", async () => {
  const content = tb(BLOCKS, VECTORS, CENTRES);
  expect(dense((await read(content, { supercell: [5, 3] })).matrix)).toEqual(expected([5, 3]));
  expect(await lastPosition(content)).toEqual([6.5, 6.25, 0]);
});

test("the .win and _centres.xyz files of a run give the positions", async () => {
  const win = (unit) =>
    `num_wann : 2\nBegin\tUnit_Cell_Cart ! cell\n${unit}\n${VECTORS.join("\n")}\nEND unit_cell_cart\n`;
  const xyz = `3\ncentres\n${CENTRES.map((centre) => `X ${centre.join(" ")}`).join("\n")}\nC 0 0 0\n`;
  const run = { "a_hr.dat": hr(BLOCKS), "a.win": win("") };
  expect(await lastPosition({ ...run, "a_centres.xyz": xyz })).toEqual([6.5, 6.25, 0]);
  expect((await lastPosition({ ...run, "a.win": win("Bohr") }))[0]).toBeCloseTo(
    6 * 0.529177210903,
    12,
  );
});

const pathOf = async (blocks, options = {}) => {
  const win = `begin unit_cell_cart\n2 0 0\n0 2 0\n0 0 2\nend unit_cell_cart\nbands_num_points 4\n${blocks}\n`;
  const { crystal } = await read({ "a_hr.dat": hr(BLOCKS), "a.win": win }, { oneCell: true });
  const { kpoints, distances, labels } = kPathOf(options, crystal);
  return { kpoints, distances, labels: labels.map(({ label, index }) => label + index).join(" ") };
};

test.each([
  ["X 0.5 0 0", "G0 X4 M8"],
  ["x 0.5005 0 0", "G0 X4 M8"],
  ["Y 0.5 0 0", "G0 X4 Y5 M9"],
  ["X 0.502 0 0", "G0 X4 X5 M9"],
])("a leg from %s starts a new point only where Wannier90 does", async (start, labels) => {
  const legs = `begin kpoint_path\nG 0 0 0 X 0.5 0 0\n${start} M 0.5 0.5 0\nend kpoint_path`;
  expect((await pathOf(legs)).labels).toBe(labels);
});

test("an explicit path keeps its own points, and jumps between two labels", async () => {
  const points = [
    [0, 0, 0],
    [0.1, 0, 0],
    [0.5, 0, 0],
    [0, 0.5, 0],
    [0, 0.0005, 0],
    [0, 0, 0],
  ];
  const blocks =
    "begin explicit_kpath_labels\nG 0 0 0\nX 0.5 0 0\nY 0 0.5 0\nend explicit_kpath_labels\n" +
    `Begin Explicit_KPath\n${points.join("\n")}\nEnd Explicit_KPath`;
  expect(await pathOf(blocks)).toEqual({
    kpoints: points,
    distances: [0, 0.1, 0.5, 0.5, 0.9995, 1].map((k) => expect.closeTo(Math.PI * k, 12)),
    labels: "G0 X2 Y3 G5",
  });
});

test("a block's zeros stay in the pattern, but not a block of zeros alone", async () => {
  const empty = {
    cell: [1, 0, 0],
    rows: complexified([
      [0, 0],
      [0, 0],
    ]),
  };
  const { matrix } = await read(hr([...BLOCKS, empty]), { supercell: [5, 3] });
  expect(matrix.columns).toHaveLength(15 * 3 * 4);
});

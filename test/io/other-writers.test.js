// Files as other programs write them. The energies and traces come from dense NumPy.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { density } from "../../src/electronic/index.js";
import { selectedInverse } from "../../src/linalg/greens-function.js";
import * as write from "./fixtures.js";

const { COMPLEX, REAL, complexified, dense, npyFile, read } = write;
const fixture = (name) => readFileSync(new URL(`../fixtures/faults/${name}`, import.meta.url));
const fixtures = (...names) => Object.fromEntries(names.map((name) => [name, fixture(name)]));
const scaled = (rows, factor) => rows.map((row) => row.map((z) => z.map((x) => factor * x)));

async function expectRead(files, rows, options) {
  const { matrix, warnings } = await read(files, options);
  expect([dense(matrix), warnings]).toEqual([rows, []]);
}

test.each([
  [["two-counts_hr.dat"], 6, {}, -9.191108993],
  [["zeros-left-out.dat"], 6, { omittedZeros: true }, -9.191108993],
  [["applied_hr.dat", "applied_wsvec.dat"], 7, {}, -10.594886766],
])("the energy of %j", async (names, cells, options, energy) => {
  const { warnings, ...system } = await read(fixtures(...names), {
    supercell: [cells],
    ...options,
  });
  expect(warnings).toEqual([]);
  const result = await density(system, { electrons: cells, kT: 0.1, threads: 1 });
  expect(result.energy).toBeCloseTo(energy, 6);
});

test.each([
  ["pexsi-complex.csc", 0.1603700466, 0.0009241197],
  ["coords.npz", 0.4019679365, 1.3457276296],
])("the trace of %s", async (name, re, im) => {
  const { matrix } = await read(fixture(name));
  const shifts = [{ re: 0.1, im: 0.2 }];
  const [{ trace }] = (await selectedInverse(matrix, { shifts, threads: 1 })).results;
  expect([trace.re, trace.im]).toEqual([expect.closeTo(re, 9), expect.closeTo(im, 9)]);
});

describe("_hr.dat", () => {
  const sparse = fixture("zeros-left-out.dat").toString();
  const options = { supercell: [3], omittedZeros: true };

  test("with zeros left out is refused by the name of the flag, whatever its size", async () => {
    for (const text of [sparse, sparse.replace("\n2\n", "\n5000\n")]) {
      await expect(read(text)).rejects.toThrow("--omitted-zeros");
    }
    expect((await read(sparse.replace("\n2\n", "\n5000\n"), options)).matrix.size).toBe(15000);
  });

  test("with zeros left out may not repeat a hopping, nor leave its weights in doubt", async () => {
    await expect(read(`${sparse}1 0 0 2 2 0.1 0\n`, options)).rejects.toThrow("listed twice");
    const doubtful = sparse.replace("3\n 1 1 1", "5\n 2 1 1 1 2");
    await expect(read(doubtful, options)).rejects.toThrow("3 of its 5 lattice vectors");
  });

  test("in fixed columns needs no last line end, and is refused if cut", async () => {
    const whole = write.hr([{ cell: [0, 0, 0], rows: COMPLEX }]).trimEnd();
    await expectRead(whole, COMPLEX, { supercell: [1] });
    for (let cut = 1; cut < 8; cut++) {
      await expect(read(whole.slice(0, -cut), { supercell: [1] })).rejects.toThrow("cut short");
    }
  });
});

describe("a Wannier90 run's positions", () => {
  const blocks = [{ cell: [0, 0, 0], rows: complexified([[1]]) }];
  const vectors = [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? 2 : 0)));
  const win = (settings, unit = "", [begin, end] = ["begin ", "end "]) =>
    `${settings}\n${begin}unit_cell_cart\n${unit}\n${vectors.join("\n")}\n${end}unit_cell_cart\n`;
  const [hr, tb] = [
    { "a_hr.dat": write.hr(blocks) },
    { "a_tb.dat": write.tb(blocks, vectors, [[0.25, 0, 0]]) },
  ];
  const xyz = { "a_centres.xyz": "1\ncentres\nX 0.5 0 0\n" };
  const secondSite = async (files) => {
    const { geometry, warnings } = await read(files, { supercell: [2] });
    return [geometry.positions[3], warnings];
  };

  test.each([
    ["bohrs", ["begin ", "end_"], 2 * 0.529177210903],
    ["[Bohr]", ["begin_", "end : "], 2 * 0.529177210903],
    ["units angstroms", ["begin", "end"], 2],
  ])("take the unit line %s", async (unit, marks, x) => {
    expect(await secondSite({ ...hr, "a.win": win("", unit, marks) })).toEqual([x, []]);
  });

  test.each([
    [{ ...tb, ...xyz }, "gamma_only = T", 2.5],
    [{ ...tb, ...xyz }, "translate_home_cell = true", 2.25],
    [{ ...hr, ...xyz }, "translate_home_cell = true", 2.5],
  ])("come from the best file (%#)", async (files, settings, x) => {
    expect(await secondSite({ ...files, "a.win": win(settings) })).toEqual([x, []]);
  });

  const cut = tb["a_tb.dat"].split("\n").slice(0, -4).join("\n");
  test.each([
    [{ ...tb, "a.win": win("gamma_only = T") }, /Γ-only run.*_centres.xyz/],
    [{ "a_tb.dat": `${cut}\n` }, /ends before the positions/],
    [{ ...hr, "a.win": win("", "1 2") }, /a.win, line 2: .*mend this file/],
    [{ ...tb, "a_centres.xyz": "2\n\nX 0 0 0\nX 1 0 0\n" }, /expected 1 centres, got 2/],
  ])("are refused if faulty, unless others are given (%#)", async (files, message) => {
    await expect(secondSite(files)).rejects.toThrow(message);
    const atom = '1\nLattice="2 0 0 0 2 0 0 0 2"\nH 0.75 0 0\n';
    const { geometry } = await read({ ...files, atom }, { supercell: [2], positions: "atom" });
    expect(geometry.positions[3]).toBe(2.75);
  });

  test.each([
    ["translate_home_cell = true", [1.75, 2.5]],
    ["transport = true", [1.75, 2.5]],
    ["bands_plot T\nbands_plot_mode cut", [1.75, 2.5]],
    ["bands_plot F\nbands_plot_mode cut\ntranslate_home_cell = .false.", [1.75, 0.5]],
  ])("are in the cells that H has them in, with %j", async (settings, [first, second]) => {
    // prettier-ignore
    const dimer = write.hr([
      { cell: [-1, 0, 0], rows: complexified([[0, -0.5], [0, 0]]) },
      { cell: [0, 0, 0], rows: complexified([[0, -1], [-1, 0]]) },
      { cell: [1, 0, 0], rows: complexified([[0, 0], [-0.5, 0]]) },
    ]);
    const centres = "2\n\nX 1.75 0 0\nX 0.5 0 0\n";
    const files = { "a_hr.dat": dimer, "a.win": win(settings), "a_centres.xyz": centres };
    const { geometry, warnings } = await read(files, { supercell: [1] });
    expect([geometry.positions[3] - geometry.positions[0], warnings]).toEqual([second - first, []]);
  });

  test("need not be known for spinors to be", async () => {
    const { source } = await read({ ...hr, "a.win": "spinors : T\n" });
    expect(source.singleSpin).toBe("a.win says spinors");
  });
});

describe("DFTB+", () => {
  const [whole, half] = [write.dftb(COMPLEX), write.dftb(scaled(COMPLEX, 0.5))];

  test("a spin channel is doubled, and its overlap is not", async () => {
    for (const files of [
      { "r/hamsqr2.dat": half },
      { "r/hamsqr1.dat": half, "r/hamsqr2.dat": half },
      { "r/hamsqr1.dat.gz": gzipSync(half), "r/hamsqr2.dat": half },
    ]) {
      const all = { ...files, "r/oversqr.dat": whole };
      const { matrix, overlap, source, warnings } = await read(all, { overlap: "r/oversqr.dat" });
      expect([dense(matrix), dense(overlap), warnings]).toEqual([COMPLEX, COMPLEX, []]);
      expect(source.singleSpin).toMatch("one spin channel");
    }
    await expectRead({ "hamsqr1.dat": whole }, COMPLEX, { overlap: false });
  });

  test("a second channel left from another run doubles nothing", async () => {
    const { matrix, warnings } = await read(
      { "hamsqr1.dat": whole, "hamsqr2.dat": half },
      { overlap: false },
    );
    expect([dense(matrix), warnings]).toEqual([COMPLEX, [expect.stringContaining("another run")]]);
  });
});

describe("a dense table", () => {
  const real = ([re]) => re.toExponential(18);
  const complex = ([re, im]) => ` (${real([re])}${im < 0 ? "" : "+"}${real([im])}j)`;
  const table = (rows, cell = real, gap = " ") =>
    rows.map((row) => `${row.map(cell).join(gap)}\n`).join("");

  test.each([" ", ",", "\t", "; "])("is read with %j between cells", async (gap) => {
    await expectRead(`# H\n${table(REAL, real, gap)}`, REAL);
    await expectRead(table(COMPLEX, complex, gap), COMPLEX);
    await expectRead(table(COMPLEX, complex, gap).replace(/(\d)-/g, "$1+-"), COMPLEX);
  });

  test.each([2, 3, 4, 5, 40, 700])("of %i rows is not taken for another format", async (size) => {
    const range = [...Array(size).keys()];
    const entry = (i, j) => (i === j ? i : Number(j === i + 1 || j === i + 2));
    const rows = complexified(range.map((i) => range.map((j) => entry(i, j))));
    for (const cell of [real, ([re]) => re]) {
      const { matrix, source } = await read(table(rows, cell));
      expect(source.format).toBe("dense-text");
      expect(dense(matrix).join()).toBe(rows.join());
    }
  });

  test("may have a header, quotes and empty rows", async () => {
    const quoted = table(REAL, (value) => `"${real(value)}"`, ",");
    await expectRead(`a,b,c\n${quoted.replace("\n", "\n,,\n")}`, REAL);
  });

  test("is not what a square PEXSI file or three triplets are taken for", async () => {
    const { source } = await read("3 3 4 0\n1 2 3 5\n1 2 1 3\n1 2 3 4\n");
    expect(source.format).toBe("pexsi-text");
    await expect(read("1 1 0.5\n1 2 0.5\n2 1 0.5\n")).rejects.toThrow("no known format");
  });

  test.each([
    ["1 2\n3\n", "line 2: expected 2 values"],
    ["1 (2)\n3 4\n", "line 1: expected a finite number in column 2"],
    ["nan 1 2\n3 4 5\n6 7 8\n", "line 1: expected a finite number in column 1"],
    ["1 2\n", "ends after 1 rows"],
    ["1 2\n3 4\n5 6\n", "line 3: expected a square"],
    ["1 2\n3 nan\n", "line 2: expected a finite number in column 2"],
  ])("%j is refused", async (text, message) => {
    await expect(read(text, { format: "dense-text" })).rejects.toThrow(message);
  });
});

describe(".npz", () => {
  const integers = (...list) => npyFile("<i4", [list.length], Int32Array.from(list));
  const reals = (...list) => npyFile("<f8", [list.length], Float64Array.from(list));
  const arrays = {
    "shape.npy": integers(2, 2),
    "indptr.npy": integers(0, 2, 2),
    "indices.npy": integers(0, 1, -77),
    "data.npy": reals(1, 2, NaN),
  };
  // prettier-ignore
  const [byRows, byColumns] = [[[1, 2], [0, 0]], [[1, 0], [2, 0]]].map(complexified);

  test("has spare room after its last pointer, and may give an axis for a format", async () => {
    const format = npyFile("|S3", [], new TextEncoder().encode("csr"));
    await expectRead(zipSync({ ...arrays, "format.npy": format }), byRows);
    await expectRead(zipSync({ ...arrays, "compressed_axes.npy": integers(0) }), byRows);
    await expectRead(zipSync({ ...arrays, "compressed_axes.npy": integers(1) }), byColumns);
  });

  test("is refused if its axis is unknown, or its gaps are not zeros", async () => {
    await expect(read(zipSync(arrays))).rejects.toThrow("rows from columns");
    await expect(read(zipSync({ ...arrays, "fill_value.npy": reals(1) }))).rejects.toThrow(
      "fill_value",
    );
  });
});

test("PEXSI's binary length may count complex values or their parts", async () => {
  const bytes = write.pexsiBinary(COMPLEX);
  const count = bytes.readInt32LE(4);
  bytes.writeInt32LE(2 * count, bytes.length - 16 * count - 4);
  await expectRead(bytes, COMPLEX);
});

test("a zip64 archive is read, with other extensions before its own", async () => {
  const archive = readFileSync(new URL("../fixtures/faults/zip64.zip", import.meta.url));
  // prettier-ignore
  await expectRead(archive, complexified([[1, 2], [3, 4]]));
});

test.each(["matrixMarket", "elsi", "pexsiText", "pexsiBinary", "dftb", "npy", "npz"])(
  "%s tells its size from its header, and may be refused for it",
  async (writer) => {
    const onSize = ({ rows }) => {
      throw new Error(`${rows} rows`);
    };
    await expect(read(write[writer](REAL), { onSize })).rejects.toThrow(/^3 rows$/);
  },
);

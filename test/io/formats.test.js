import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { createTar } from "nanotar";
import { describe, expect, test } from "vitest";
import * as files from "./fixtures.js";

const { bytesOf, COMPLEX, complexified, dense, read, REAL, SAVED_AS, WRITERS } = files;
const matrixOf = async (...given) => dense((await read(...given)).matrix);

describe.each(Object.entries(WRITERS))("%s", (format, write) => {
  const matrices = [REAL, COMPLEX];

  test("is told by its content and read entry for entry, gzipped or not", async () => {
    for (const rows of [...matrices, complexified([[2.5]])]) {
      for (const content of [write(rows), gzipSync(write(rows))]) {
        const { matrix, source } = await read({ "misleading.csv": content }, { overlap: false });
        expect([source.format, dense(matrix)]).toEqual([format, rows]);
      }
    }
  });

  if (typeof write(REAL) !== "string") return;
  test.each(Object.keys(SAVED_AS))("reads the same %s", async (way) => {
    expect(await matrixOf(SAVED_AS[way](write(COMPLEX)), { overlap: false })).toEqual(COMPLEX);
  });
});

describe("Matrix Market", () => {
  const file = (banner, body) =>
    `%%MatrixMarket matrix ${banner}\n${body.replaceAll("; ", "\n")}\n`;

  // prettier-ignore
  test.each([
    ["coordinate real symmetric", "2 2 2; 2 1 3; 2 2 4", [[0, 3], [3, 4]]],
    ["coordinate real symmetric", "2 2 2; 1 2 3; 1 1 4", [[4, 3], [3, 0]]],
    ["coordinate real symmetric", "3 3 2; 1 2 3; 3 1 4", [[0, 3, 4], [3, 0, 0], [4, 0, 0]]],
    ["coordinate complex symmetric", "2 2 1; 2 1 3 1", [[0, [3, 1]], [[3, 1], 0]]],
    ["coordinate complex Hermitian", "2 2 1; 2 1 3 1", [[0, [3, -1]], [[3, 1], 0]]],
    ["coordinate integer skew-symmetric", "2 2 1; 2 1 3", [[0, -3], [3, 0]]],
    ["coordinate pattern symmetric", "2 2 2; 2 1; 1 1", [[1, 1], [1, 0]]],
    ["coordinate real general", "2 2 1 0 0; 2 1 -.5", [[0, 0], [-0.5, 0]]],
    ["coordinate real general", "2 2 0", [[0, 0], [0, 0]]],
    ["array real general", "2 2; 1; 2; % comment; ; 3; 4", [[1, 3], [2, 4]]],
    ["array real symmetric", "2 2; 1; 2; 3", [[1, 2], [2, 3]]],
    ["array complex hermitian", "2 2; 1 0; 2 5; 3 0", [[1, [2, -5]], [[2, 5], 3]]],
    ["array complex skew-symmetric", "2 2; 2 5", [[0, [-2, -5]], [[2, 5], 0]]],
  ])("%s: %s", async (banner, body, rows) => {
    const { matrix, warnings } = await read(file(banner, body));
    expect([dense(matrix), warnings]).toEqual([complexified(rows), []]);
  });

  test("a pair listed in both triangles counts once, with a warning", async () => {
    const { matrix, warnings } = await read(
      file("coordinate complex hermitian", "2 2 2; 2 1 3 1; 1 2 3 -1"),
    );
    expect(dense(matrix)[1][0]).toEqual([3, 1]);
    expect(warnings).toEqual([expect.stringContaining("both triangles")]);
  });

  test("repeated entries add, with a warning", async () => {
    const { matrix, warnings } = await read(file("coordinate real general", "1 1 2; 1 1 3; 1 1 4"));
    expect([matrix.re[0], warnings.length]).toEqual([7, 1]);
  });

  test("a last number that may be cut short draws a warning", async () => {
    const { warnings } = await read(
      file("coordinate real general", "1 1 1; 1 1 3.25").slice(0, -2),
    );
    expect(warnings).toEqual([expect.stringMatching(/line 3: .*cut short/)]);
  });

  test.each([
    [
      "coordinate complex hermitian",
      "2 2 2; 2 1 3 1; 1 2 3 1",
      /line 4: .*contradicts \(2, 1\) on line 3/,
    ],
    ["coordinate real general", "2 3 0", /line 2: expected a square matrix, got 2 × 3/],
    ["coordinate real general", "2 2 1; 0 1 1", /line 3: .*from 1 to 2 for the row, got 0/],
    ["coordinate real general", "2 2 2; 1 1 1", /line 3: the file ends here, before entry 2 of 2/],
    ["coordinate real general", "2 2 1; 1 1 1; 2 2 1", /line 4: the file goes on/],
    ["coordinate real general", "2 2 1; 1 1 1 2", /line 3: expected nothing after a real entry/],
    ["coordinate real general", "2 2 1; 1 1 0,5", /line 3: .*decimal points/],
    ["coordinate complex general", "2 2 2; 1 1 1; 2 2 1 0", /line 3: .*before the imaginary part/],
    ["coordinate real skew-symmetric", "2 2 1; 1 1 1", /line 3: .*zeros on its diagonal/],
    ["coordinate real diagonal", "2 2 0", /line 1: .*got "diagonal"/],
  ])("%s: %s is refused", async (banner, body, message) => {
    await expect(read(file(banner, body))).rejects.toThrow(message);
  });
});

describe("ELSI and PEXSI", () => {
  test.each([true, false])("ELSI's header gives the electrons (64-bit: %s)", async (wide) => {
    const system = await read(files.elsi(COMPLEX, { wide, electrons: 4 }));
    expect([dense(system.matrix), system.electrons]).toEqual([COMPLEX, 4]);
    expect((await read(files.elsi(REAL, { wide }))).electrons).toBeUndefined();
  });

  test("a large PEXSI file is known by its content, though its pointers fill one line", async () => {
    const size = 6000;
    const counting = (length) => Array.from({ length }, (_, k) => k + 1).join(" ");
    for (const header of [
      `${size} ${size} ${size} 0`,
      `${size} ${size} ${size}`,
      `${size} ${size}`,
    ]) {
      const { matrix } = await read(
        [header, ...[1, 0, 0].map((more) => counting(size + more)), ""].join("\n"),
      );
      expect([matrix.size, matrix.re.length, matrix.re.at(-1)]).toEqual([size, size, size]);
    }
  });

  test("PEXSI's shorter headers are told apart, and line breaks mean nothing", async () => {
    const diagonal = REAL.map((row, i) => row.map((_, j) => [i === j ? i + 1 : 0, 0]));
    for (const rows of [REAL, diagonal]) {
      for (const header of [undefined, (n, count) => [n, n, count], (n, count) => [n, count]]) {
        const content = files.pexsiText(rows, header);
        for (const layout of [
          content,
          content.replaceAll(" ", "\n"),
          content.replaceAll("\n", " "),
        ]) {
          expect(await matrixOf(layout)).toEqual(rows);
        }
      }
    }
  });

  test("a lone triangle is mirrored, and the notes say so", async () => {
    const lower = REAL.map((row, i) => row.map((value, j) => (j <= i ? value : [0, 0])));
    const { matrix, source } = await read(files.pexsiBinary(lower));
    expect(dense(matrix)).toEqual(
      lower.map((row, i) => row.map((_, j) => REAL[Math.max(i, j)][Math.min(i, j)])),
    );
    expect(source.notes).toContain("h holds the lower triangle only: mirrored");
  });

  test("a second file gives the imaginary part, on a pattern of its own", async () => {
    const [h, imag] = [0, 1].map((k) =>
      files.pexsiText(COMPLEX.map((row) => row.map((value) => [value[k], 0]))),
    );
    expect(await matrixOf({ h, imag }, { imaginary: "imag" })).toEqual(COMPLEX);
  });

  test("n surplus numbers are ignored with a warning, and any other surplus is refused", async () => {
    const { matrix, warnings } = await read(`${files.pexsiText(REAL)}1 1 1\n`);
    expect([dense(matrix), warnings.length]).toEqual([REAL, 1]);
    await expect(read(`${files.pexsiText(REAL)}1\n`)).rejects.toThrow(
      /line 5: expected 6 real values/,
    );
  });
});

describe("systems", () => {
  test("the overlap may be in another format, but not of another size", async () => {
    const system = await read({ h: files.dftb(REAL), s: files.npy(COMPLEX) }, { overlap: "s" });
    expect([dense(system.overlap), system.unit, system.source.files]).toEqual([
      COMPLEX,
      "hartree",
      ["h", "s"],
    ]);
    const small = { h: files.dftb(REAL), s: files.npy([[[1, 0]]]) };
    await expect(read(small, { overlap: "s" })).rejects.toThrow("s has 1 rows, but h has 3");
  });

  test("a bare matrix has no unit until it is given one", async () => {
    expect((await read(files.npy(REAL))).unit).toBeUndefined();
    expect((await read(files.npy(REAL), { unit: "ev" })).unit).toBe("ev");
    const dftb = (unit) => read(files.dftb(REAL), { unit, overlap: false });
    expect((await dftb("hartree")).unit).toBe("hartree");
    await expect(dftb("ev")).rejects.toThrow(/in hartree, and a unit converts nothing/);
  });

  test("a dense file is marked, so that its zeros are elements too", async () => {
    const array = "%%MatrixMarket matrix array real general\n1 1\n2\n";
    const savez = zipSync({ "arr_0.npy": files.npy(REAL) });
    for (const content of [files.npy(REAL), files.dftb(REAL), "1.5 0\n0 1\n", array, savez]) {
      expect((await read(content, { overlap: false })).dense).toBe(true);
    }
    const h = files.matrixMarket(REAL);
    expect((await read(h)).dense).toBeUndefined();
    expect((await read({ h, s: files.npy(REAL) }, { overlap: "s" })).dense).toBe(true);
  });

  test("any file takes disorder", async () => {
    const { matrix } = await read(files.npy(complexified([[1]])), { disorder: [2, 3], seed: 5 });
    expect(Math.abs(matrix.re[0] - 3.5)).toBeLessThan(0.5);
  });

  test.each([
    ["c", "data_c\n_cell_length_a 1.4\n_cell_length_b 9\n", /a CIF file.*ase convert -i cif c /],
    ["c", "ATOM      1    C MOL     1       0.000   0.000   0.000\n", /a PDB file/],
    ["c", "title\n\n2 atoms\n0.0 4.0  xlo xhi\n", /a LAMMPS data file/],
    ["c", "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n1\n", /a LAMMPS dump/],
    ["c", "lattice_vector 2 0 0\natom 0.0 0.0 0.0 C\n", /FHI-aims/],
    ["c", "&CONTROL\n/\nATOMIC_SPECIES\n", /Quantum ESPRESSO input/],
    ["c", "ATOMIC_SPECIES\nSi 28 Si.upf\nLATTICE_CONSTANT\n10.2\n", /STRU.*dpdata/],
    ["a.HSX", Uint8Array.of(4, 0, 0, 0, 1, 0, 0, 0, 4, 0, 0, 0), /SIESTA Hamiltonian.*sisl/],
  ])("another program's file is refused with the way in (%#)", async (name, content, message) => {
    await expect(read({ [name]: content })).rejects.toThrow(message);
    const beside = { h: files.npy(REAL), [name]: content };
    await expect(read(beside, { positions: name })).rejects.toThrow(message);
  });

  test("archives are opened", async () => {
    const data = bytesOf(files.matrixMarket(REAL));
    const members = ["a/a.mtx", "a/a_b.mtx"].map((name, k) => ({ name, data: k ? "other" : data }));
    const padded = Buffer.concat([gzipSync(createTar(members)), Buffer.alloc(50_000)]);
    const twoMembers = Buffer.concat([gzipSync(data.subarray(0, 60)), gzipSync(data.subarray(60))]);
    for (const archive of [padded, twoMembers, zipSync({ "h.mtx": data })]) {
      expect(await matrixOf(archive)).toEqual(REAL);
    }
    await expect(read(zipSync({ h: data, s: data }))).rejects.toThrow(
      /one matrix in the archive, got 2/,
    );
  });

  test.each([
    ["", {}, /h is empty/],
    ["2 2 5\n1 1 1\n1 2 1\n2 1 1\n2 2 1\n2 2 1\n", {}, /line 1: no known format/],
    ["BZh91AY", {}, /bzip2/],
    [files.dftb(REAL), { format: "matrix-market" }, /line 1: expected a banner/],
    [files.dftb(REAL), { format: "csv" }, /format must be one of/],
    [files.dftb(REAL), { supercell: [2, 2] }, /takes a supercell/],
    [
      files.dftb(REAL).replace("T 3 1", "T 3 4"),
      {},
      /the file ends here, before the k-point's index/,
    ],
    [files.npyFile("|O", [1, 1], new Uint8Array(8)), {}, /pickled/],
    [files.npyFile("<f8", [1, 1], Float64Array.of(NaN)), {}, /^h: entry \(0, 0\).*not a finite/],
    [files.npyFile("<f8", [2], new Float64Array(2)), {}, /square matrix/],
  ])("bad input %# is refused with its cause", async (content, options, message) => {
    await expect(read(content, options)).rejects.toThrow(message);
  });
});

describe("a JSON model", () => {
  const chain =
    '{\n  "size": [3],\n  "boundary": "open",\n  "hoppings": [{ "cell": [1], "value": 0.001 }]\n}\n';
  const expected = complexified(
    [0, 1, 2].map((i) => [0, 1, 2].map((j) => (Math.abs(i - j) === 1 ? 0.001 : 0))),
  );

  test.each(Object.keys(SAVED_AS))("reads the same %s", async (way) => {
    expect(await matrixOf(SAVED_AS[way](chain))).toEqual(expected);
  });

  test("takes its size from the supercell, if one is given", async () => {
    expect((await read(chain, { supercell: [7] })).matrix.size).toBe(7);
  });

  test.each([
    ['"open"', "open", /^h, line 3: not valid JSON/],
    ['"open"', '"ajar"', /^h, line 3: the model's boundary must be/],
    ['"boundary"', '"Boundry"', /^h, line 3: the model has no field "boundry"/],
    ['"value"', '"worth"', /^h, line 4: the model's hoppings\[0\] has no field/],
    ["[3],", "[3]", /^h, line 3: not valid JSON/],
    ["]\n}", "]", /^h, line [45]: not valid JSON/],
    ['"boundary"', '"size"', /^h, line 3: the key "size" is given twice/],
    ["[3]", "[-3]", /^h, line 2: .*size/],
  ])("with %s changed to %s is refused", async (from, to, message) => {
    await expect(read(chain.replace(from, to))).rejects.toThrow(message);
  });
});

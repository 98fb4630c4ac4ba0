// What the files beside a Hamiltonian add to it: its overlap, its imaginary part and its spin.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import * as write from "./fixtures.js";

const { COMPLEX, REAL, complexified, dense, programFile, read } = write;
const text = (name) => readFileSync(programFile(name), "utf8");
const [UP, DOWN, S] = ["hrs1", "hrs2", "srs1"].map((name) =>
  text(`abacus-channels/${name}_nao.csr`),
);

describe("the overlap beside H", () => {
  test.each([
    ["hamsqr1.dat", "oversqr.dat", write.dftb],
    ["a.H.b/H_real.csc", "a.H.b/S_real.csc", write.elsi],
    ["H.matrix", "S.matrix", write.pexsiText],
    ["run-H.csc", "run-S.csc", write.pexsiBinary],
    ["Hamiltonian.mtx", "Overlap.mtx", write.matrixMarket],
  ])("%s takes %s, unless that is declined or another is named", async (h, s, encode) => {
    const files = { [h]: encode(REAL), [`${s}.gz`]: gzipSync(encode(COMPLEX)), x: encode(REAL) };
    const { overlap, source, warnings } = await read(files);
    expect([dense(overlap), source.files, warnings]).toEqual([COMPLEX, [h, `${s}.gz`], []]);
    expect((await read(files, { overlap: false })).overlap).toBeUndefined();
    expect(dense((await read(files, { overlap: "x" })).overlap)).toEqual(REAL);
  });

  test.each([
    ["hrs1_nao.csr", "sr_nao.csr"],
    ["hrs2g3_nao.csr", "srs1g3_nao.csr"],
    ["5_data-HR-sparse_SPIN1.csr", "5_data-SR-sparse_SPIN0.csr"],
  ])("%s takes %s into its crystal", async (h, s) => {
    const { overlap, crystal } = await read({ [h]: UP, [s]: S }, { supercell: [3] });
    expect(dense(overlap)[0]).toEqual(complexified([[1, 0.1, 0.1]])[0]);
    expect(crystal.overlap.values).toHaveLength(6);
  });

  test("is not guessed for formats that any program writes", async () => {
    const files = { "H.mtx": write.matrixMarket(REAL), "S.mtx": write.matrixMarket(REAL) };
    expect((await read(files)).overlap).toBeUndefined();
  });

  test.each([
    [{ "r/hamsqr1.dat": write.dftb(REAL) }, /no r\/oversqr.dat lies beside it.*--no-overlap/],
    [{ h: UP }, /ABACUS's basis, which is not orthogonal/],
  ])("may not be missing where the basis needs it (%#)", async (files, message) => {
    await expect(read(files)).rejects.toThrow(message);
  });

  test("can be read as a matrix of its own", async () => {
    expect(dense((await read({ "oversqr.dat": write.dftb(REAL) })).matrix)).toEqual(REAL);
  });
});

test("of several ionic steps, none is chosen", async () => {
  await expect(read({ "hrs1_nao.csr": UP + DOWN, "sr_nao.csr": S })).rejects.toThrow(
    /line 16: a second ionic step/,
  );
});

test("PEXSI's imaginary parts are read, the overlap's too", async () => {
  const [re, im] = [0, 1].map((k) =>
    write.pexsiText(COMPLEX.map((row) => row.map((value) => [value[k], 0]))),
  );
  const { matrix, overlap } = await read({
    "H_real.matrix": re,
    "H_imag.matrix": im,
    "S_real.matrix": re,
    "S_imag.matrix": im,
  });
  expect([dense(matrix), dense(overlap)]).toEqual([COMPLEX, COMPLEX]);
});

describe("the spin of a file's rows", () => {
  const spinOf = async (files, options) => {
    const { spin, crystal } = await read(files, { overlap: false, ...options });
    if (crystal) expect(crystal.spin).toBe(spin);
    return spin;
  };
  const square = write.dftb(REAL);
  const blocks = text("force-zeros/hamreal1.dat");
  const level = write.hr([{ cell: [0, 0, 0], rows: complexified([[1]]) }]);
  const complex =
    "Matrix Dimension of H(R): 2\nMatrix number of H(R): 1\n0 0 0 1\n(1,0)\n0\n0 1 1\n";

  test.each([
    [{ "hamsqr1.dat": square }, undefined],
    [{ "hamsqr2.dat": square }, "channel"],
    [{ "hamreal1.dat": blocks, "hamreal2.dat": blocks }, "channel"],
    [{ "hrs1_nao.csr": UP }, undefined],
    [{ "hrs1_nao.csr": UP, "hrs2_nao.csr": DOWN }, "channel"],
    [{ "hrs2_nao.csr": DOWN }, "channel"],
    [{ "data-HR-sparse_SPIN0.csr": UP, "data-HR-sparse_SPIN1.csr": DOWN }, "channel"],
    [{ "SPIN1/data-HR-sparse_SPIN0.csr": UP }, undefined],
    [{ h: complex }, "spinors"],
    [{ "a_hr.dat": level, "a.win": "spinors = F\nspin_moment = T\n! spin = up\n" }, undefined],
    [{ "a_hr.dat": level, "a.win": "Spin : Down\n" }, "channel"],
    [{ "a_hr.dat": level, "a.win": "spinors = T\n" }, "channel"],
    [{ "fe_up_hr.dat": level, "fe_dn_hr.dat": level }, "channel"],
    [{ "wannier90.2_hr.dat": level, "wannier90.1_hr.dat": level }, "channel"],
    [{ "run.1_hr.dat": level, "run.2_hr.dat": level }, undefined],
  ])("is told by the files (%#)", async (files, spin) => {
    expect(await spinOf(files)).toBe(spin);
  });

  /** A chain of two equal atoms, each with two spins; `row(atom, spin)` is their order. */
  const chain = (row, exchange) => {
    const block = (cell, entry) => {
      const rows = [0, 1, 2, 3].map(() => [0, 0, 0, 0]);
      for (let k = 0; k < 16; k++) {
        const [a, s, b, t] = [0, 1, 2, 3].map((bit) => (k >> bit) & 1);
        rows[row(a, s)][row(b, t)] = entry(a, b) * (s === t ? 1 : 0.05 * (s - t) * (a - b));
        if (cell === 0 && a === b && s === t) rows[row(a, s)][row(a, s)] = exchange * (s - 0.5);
      }
      return { cell: [cell, 0, 0], rows: complexified(rows) };
    };
    return write.hr([
      block(-1, (a, b) => -Number(a < b)),
      block(0, (a, b) => -Number(a !== b)),
      block(1, (a, b) => -Number(a > b)),
    ]);
  };
  const cell = "begin unit_cell_cart\n2 0 0\n0 9 0\n0 0 9\nend unit_cell_cart\n";

  test.each([
    ["spinors", (atom, spin) => 2 * atom + spin, [0, 0, 1, 1]],
    ["spinors-up-first", (atom, spin) => atom + 2 * spin, [0, 1, 0, 1]],
  ])("Wannier90's order is found to be %s", async (order, row, xs) => {
    for (const exchange of [0, 6]) {
      const run = { "a_hr.dat": chain(row, exchange), "a.win": `spinors = true\n${cell}` };
      const centres = `4\n\n${xs.map((x) => `X ${x} 0 0\n`).join("")}`;
      expect(await spinOf(run, { supercell: [3] })).toBe(order);
      expect(await spinOf({ ...run, "a_centres.xyz": centres }, { supercell: [3] })).toBe(order);
      const atoms = { ...run, "c.xyz": "2\n\nC 0 0 0\nC 1 0 0\n" };
      const { geometry } = await read(atoms, { supercell: [1], positions: "c.xyz" });
      expect([...geometry.positions].filter((_, k) => k % 3 === 0)).toEqual(xs);
    }
  });
});

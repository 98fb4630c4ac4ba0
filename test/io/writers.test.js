import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import ndarray from "ndarray";
import { afterAll, describe, expect, test } from "vitest";
import { andersonModel } from "../../src/electronic/models/anderson.js";
import {
  loadPotential,
  loadSystem,
  saveArray,
  saveColumns,
  saveMatrix,
} from "../../src/runs/index.js";
import { checkWritable, writeWhole } from "../../src/io/output.node.js";
import { discardDrafts } from "../../src/io/draft.node.js";
import { fromTriplets } from "../../src/linalg/sparse/triplets.js";
import { isAtHand } from "../support/needs.js";
import { complexified, dense } from "./fixtures.js";

const folder = fs.mkdtempSync(join(tmpdir(), "resolvent-writers-"));
const at = (name) => join(folder, name);
afterAll(() => fs.rmSync(folder, { recursive: true }));

const random = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), {
  seed: 8,
  numRuns: 22,
  unbiased: true,
});
const [re, im] = [[0.1, 5e-324, ...random.slice(0, 10)], random.slice(10)].map((list) =>
  Float64Array.from(list),
);
const matrixOf = (rows, columns, values) => fromTriplets({ size: 3, rows, columns, ...values });
const mirrored = (parts) => matrixOf([1, 0, 2], [0, 1, 2], parts);
const MATRICES = {
  "real general": matrixOf([0, 0, 2, 1], [1, 2, 0, 1], { re: re.slice(0, 4) }),
  "complex general": matrixOf([0, 1, 2], [1, 0, 0], { re: re.slice(4, 7), im: im.slice(4, 7) }),
  "real symmetric": mirrored({ re: [re[7], re[7], re[8]] }),
  "complex symmetric": mirrored({ re: [re[7], re[7], 1], im: [im[7], im[7], 2] }),
  "complex hermitian": mirrored({ re: [re[7], re[7], 1], im: [im[7], -im[7], 0] }),
};

test.each(Object.entries(MATRICES))(
  "a %s matrix is labelled so, and reads back exactly",
  async (kind, matrix) => {
    await saveMatrix(at("h.mtx"), matrix, { comment: "two\nlines" });
    expect(fs.readFileSync(at("h.mtx"), "utf8")).toContain(`coordinate ${kind}\n`);
    expect(dense((await loadSystem(at("h.mtx"))).matrix)).toEqual(dense(matrix));
  },
);

test("a file of many chunks reads back exactly", async () => {
  const { matrix } = andersonModel({ size: [120, 120] });
  await saveMatrix(at("large.mtx"), matrix);
  const copy = (await loadSystem(at("large.mtx"))).matrix;
  for (const key of ["rowStart", "columns", "re"]) {
    expect(copy[key].join() === matrix[key].join()).toBe(true);
  }
});

test.each(["v.csv", "v.npy"])("a field saved as %s serves as a potential", async (name) => {
  await saveArray(at(name), { re }, [3, 4]);
  expect(await loadPotential(at(name), andersonModel({ size: [3, 4] }))).toEqual(re);
});

test("a write that fails leaves the old file, and nothing beside it", async () => {
  const path = join(fs.mkdtempSync(at("whole")), "a.txt");
  await writeWhole(path, "old");
  function* failing() {
    yield Buffer.from("new");
    throw new Error("interrupted");
  }
  await expect(writeWhole(path, failing())).rejects.toThrow("interrupted");
  expect([fs.readFileSync(path, "utf8"), fs.readdirSync(join(path, ".."))]).toEqual([
    "old",
    ["a.txt"],
  ]);
});

test("paths that cannot be used are refused in plain words", async () => {
  expect(() => checkWritable(at("absent/a.npy"))).toThrow(/its folder does not exist/);
  expect(() => checkWritable(folder)).toThrow(/it is a folder/);
  expect(() => checkWritable(at("a.txt"), [".npy", ".csv"])).toThrow(/must end in .npy or .csv/);
  await expect(loadSystem(at("absent.mtx"))).rejects.toThrow(/absent.mtx: no such file/);
  await expect(loadSystem(folder)).rejects.toThrow(/it is a folder/);
  await expect(loadPotential("absent.csv", andersonModel({ size: [2] }))).rejects.toThrow(
    /no such file/,
  );
});

const python = ["python3", "/usr/bin/python3"].find(
  (program) => spawnSync(program, ["-c", "import scipy"]).status === 0,
);

describe.skipIf(!isAtHand(python, "a python3 with SciPy"))("SciPy and NumPy", () => {
  /** Runs a script in the folder, and parses the JSON of its `result`. */
  function run(script) {
    const whole = `import json, numpy as np, scipy.io, scipy.sparse as sp\n${script}\nprint(json.dumps(result))`;
    const { stdout, stderr, status } = spawnSync(python, ["-c", whole], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  test("read back every bit of what is written", async () => {
    const matrices = Object.values(MATRICES);
    for (const [k, matrix] of matrices.entries()) await saveMatrix(at(`${k}.mtx`), matrix);
    await saveArray(at("real.npy"), { re });
    await saveArray(at("complex.npy"), { re, im }, [2, 3, 2]);
    await saveArray(at("complex.csv"), { re, im }, [3, 4]);
    await saveColumns(at("columns.npy"), { re, im });
    const pairs = Array.from(re, (value, k) => [value, im[k]]);
    expect(
      run(`
pairs = lambda a: (np.stack([a.real, a.imag], -1) + 0.0).tolist()
result = dict(
  matrices=[pairs(scipy.io.mmread(f"{k}.mtx").toarray()) for k in range(${matrices.length})],
  real=np.load("real.npy").tolist(),
  shape=np.load("complex.npy").shape,
  complex=pairs(np.load("complex.npy").ravel()),
  csv=np.loadtxt("complex.csv", delimiter=",", skiprows=1).tolist(),
  columns=np.load("columns.npy").tolist())`),
    ).toEqual({
      matrices: matrices.map(dense),
      real: [...re],
      shape: [2, 3, 2],
      complex: pairs,
      csv: pairs.map((pair, k) => [Math.floor(k / 4), k % 4, ...pair]),
      columns: pairs,
    });
  });

  test("write files of every layout and type that are read exactly", async () => {
    const cases = run(`
result = []
whole = np.random.default_rng(8).integers(0, 4, (2, 6, 6)) * (np.arange(6) != 2)
def case(name, a, save):
  save(name)
  result.append([name, np.stack([a.real, a.imag], -1).astype(float).tolist()])
a = whole[0] / 3 + 1j * whole[1] / 7
for layout in ["csr", "csc", "coo", "dia", "bsr"]:
  m = sp.bsr_matrix(a, blocksize=(2, 3)) if layout == "bsr" else sp.csr_matrix(a).asformat(layout)
  for packed in [True, False]:
    case(f"{layout}{packed}.npz", a, lambda name: sp.save_npz(name, m, packed))
case("dense.npz", a, lambda name: np.savez(name, a))
case("array.mtx", a, lambda name: scipy.io.mmwrite(name, a, precision=17))
case("sparse.mtx", a, lambda name: scipy.io.mmwrite(name, sp.coo_matrix(a), precision=17))
for code in "b1 u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8 c8 c16".split():
  for k, order in enumerate("<>"):
    source = {"c": a, "f": a.real - 0.5, "i": whole[0] - 2}.get(code[0], whole[0])
    b = source.astype(order + code, order="CF"[k])
    case(f"{code}-{k}.npy", b, lambda name: np.save(name, b))`);
    expect(cases).toHaveLength(41);
    for (const [name, rows] of cases) {
      expect(dense((await loadSystem(at(name))).matrix), name).toEqual(complexified(rows));
    }
  });
});

test("an ndarray is written in its own shape and order, and a plain list as it is", async () => {
  const view = ndarray(Float64Array.of(9, 1, 2, 3, 4), [2, 2], [2, 1], 1).transpose(1, 0);
  await saveArray(at("view.csv"), view);
  expect(fs.readFileSync(at("view.csv"), "utf8")).toBe("i,j,value\n0,0,1\n0,1,3\n1,0,2\n1,1,4\n");
  await saveArray(at("list.csv"), [0.5, -1]);
  expect(fs.readFileSync(at("list.csv"), "utf8")).toBe("i,value\n0,0.5\n1,-1\n");
  await expect(saveArray(at("nested.csv"), [[1], [2]])).rejects.toThrow(/a flat list/);
});

test("a draft that is discarded halfway leaves nothing behind", async () => {
  fs.mkdirSync(at("halfway"));
  const listings = [];
  function* interrupted() {
    yield Uint8Array.of(1);
    listings.push(fs.readdirSync(at("halfway")).length);
    discardDrafts();
    listings.push(fs.readdirSync(at("halfway")).length);
  }
  await expect(writeWhole(at("halfway/a"), interrupted())).rejects.toThrow(/cannot write/);
  expect(listings).toEqual([1, 0]);
});

// Other projects' real files, against results that NumPy and SciPy computed by dense algebra. The
// files belong to their authors and are no part of this project.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { density } from "../support/poles.js";
import { fileSource } from "../../src/io/file.node.js";
import { unzip } from "../../src/io/bytes/zip.js";
import { NpyFile } from "../../src/io/formats/npy.js";
import { loadSystem } from "../../src/io/load.node.js";
import { readSystem } from "../../src/io/system.js";
import { selectedInverse } from "../../src/linalg/greens-function.js";
import { findEntry } from "../../src/linalg/sparse/matrix.js";
import { outsideFiles } from "../support/needs.js";

const { root: ROOT, present } = outsideFiles();
const ENERGY_TOLERANCE = 1e-7;
const POPULATION_TOLERANCE = 1e-7;

const CASES = (present ? readdirSync(ROOT) : [])
  .filter((name) => existsSync(join(ROOT, name, "expected.json")))
  .map((name) => ({
    name,
    at: (file) => join(ROOT, name, file),
    ...JSON.parse(readFileSync(join(ROOT, name, "expected.json"), "utf8")),
  }));

/** Loads a case's matrices, which must draw no warning. */
function load({ at, files: [first, second] }) {
  const role = second?.includes("imag") ? "imaginary" : "overlap";
  return loadSystem(at(first), { [role]: second && at(second), onWarning: expect.unreachable });
}

function expectNear(found, wanted, tolerance, what) {
  expect(found, what).toHaveLength(wanted.length);
  const error = Math.max(...wanted.map((value, k) => Math.abs(found[k] - value)));
  expect(error, what).toBeLessThan(tolerance);
}

/** An entry as [re, im], with indices from 1. It must be on the pattern. */
function entryOf(matrix, row, column) {
  const entry = findEntry(matrix, row - 1, column - 1);
  return [matrix.re[entry], matrix.im ? matrix.im[entry] : 0];
}

function expectThermodynamics(result, wanted, cells = 1) {
  const ratios = [result.energy / wanted.bandEnergy, result.freeEnergy / wanted.freeEnergy];
  expectNear(
    ratios.map((ratio) => ratio / cells),
    [1, 1],
    ENERGY_TOLERANCE,
    "energy and free energy",
  );
  // In a gap, μ is fixed only as far as it changes the count.
  const miscount = cells * wanted.dN_dmu * Math.abs(result.mu - wanted.mu);
  expect(miscount / result.sites, "μ").toBeLessThan(POPULATION_TOLERANCE);
}

function resolventTest(entry) {
  test("the resolvent", async () => {
    const { z, diagFirst5, trace, cond1, offDiagonal } = entry.resolvent;
    const { matrix, overlap } = await load(entry);
    const shifts = [{ re: z[0], im: z[1] }];
    const [g] = (await selectedInverse(matrix, { overlap, shifts, elements: true, threads: 1 }))
      .results;
    const { row, col, value, transposed } = offDiagonal;
    const tolerance = 1e-13 * cond1 * Math.max(1, ...diagFirst5.flat().map(Math.abs));
    const found = diagFirst5.flatMap((_, k) => [g.diagonal.re[k], g.diagonal.im[k]]);
    expectNear(found, diagFirst5.flat(), tolerance, "diagonal");
    expectNear([g.trace.re, g.trace.im], trace, matrix.size * tolerance, "trace");
    expectNear(entryOf(g.elements, row, col), value, tolerance, "off the diagonal");
    expectNear(entryOf(g.elements, col, row), transposed, tolerance, "its transpose");
  });
}

function hamiltonianTests(entry) {
  const cases = ["poles", "auto"].flatMap((method) =>
    entry.cases.map((each) => ({ ...each, method })),
  );
  test.each(cases)("the density at kT = $kT, by $method", async (wanted) => {
    const system = await load(entry);
    const element = wanted.densityMatrixEntry;
    const result = await density(system, {
      // ELSI's files state their own.
      ...(system.source.format !== "elsi" && { electrons: entry.electrons }),
      kT: wanted.kT,
      method: wanted.method,
      spin: entry.spinDegeneracy,
      densityMatrix: element !== undefined,
      threads: 1,
    });
    expect(result.sites).toBe(entry.dimension);
    expectThermodynamics(result, wanted);
    const populations = wanted.mulliken ?? wanted.mullikenFirst24;
    expectNear(
      result.density.data.subarray(0, populations.length),
      populations,
      POPULATION_TOLERANCE,
      "populations",
    );
    if (!element) return;
    expectNear(
      entryOf(result.densityMatrix, element.row, element.col),
      element.value,
      POPULATION_TOLERANCE,
      "P",
    );
  });
}

function wannierTests({ at, file, supercell, hrOnly, withWsvec, ...entry }) {
  const cases = [hrOnly, withWsvec].flatMap(
    (run, k) => run?.cases.map((wanted) => ({ ...wanted, wsvec: k > 0 })) ?? [],
  );
  test.each(cases)("the supercell at kT = $kT, wsvec $wsvec", async ({ wsvec, ...wanted }) => {
    const system = await loadSystem(at(file), { supercell, wsvec, onWarning: expect.unreachable });
    const { electronsPerCell, spinDegeneracy: spin, orbitalsPerCell: orbitals } = entry;
    const result = await density(system, {
      electronsPerCell,
      kT: wanted.kT,
      spin,
      densityMatrix: true,
      threads: 1,
    });
    const cells = entry.dimension / orbitals;
    expectThermodynamics(result, wanted, cells);
    expectNear(
      result.density.data,
      Array(cells).fill(wanted.occupation).flat(),
      POPULATION_TOLERANCE,
      "populations",
    );

    // P is known where H has a hopping.
    const { re, im } = wanted.densityMatrixRow1ToCell100;
    const first = supercell[1] * supercell[2] * orbitals;
    const coupled = [...re.keys()].filter(
      (n) => findEntry(result.densityMatrix, 0, first + n) >= 0,
    );
    expect(coupled.length).toBeGreaterThan(0);
    const found = coupled.flatMap((n) => entryOf(result.densityMatrix, 1, first + n + 1));
    expectNear(
      found,
      coupled.flatMap((n) => [re[n], im[n]]),
      POPULATION_TOLERANCE,
      "P to the next cell",
    );
  });
}

function rectangleTests({ at, files }) {
  test.each(Object.entries(files))(
    "%s is decoded, and refused as not square",
    async (file, wanted) => {
      const members = await unzip(fileSource(at(file)));
      const open = (member) => new NpyFile(members.get(`${member}.npy`));
      const { re } = open("data").values();
      const columns = open(wanted.format === "coo" ? "col" : "indices").values().re;
      expect([open("format").word(), re.length, re.reduce((a, b) => a + b)]).toEqual([
        wanted.format,
        wanted.stored,
        wanted.sum,
      ]);
      expect([...columns]).toEqual(
        expect.arrayContaining(wanted.firstNonzerosRowColZeroBased.map(([, column]) => column)),
      );
      await expect(loadSystem(at(file))).rejects.toThrow(
        `square matrix, got ${wanted.shape.join(" × ")}`,
      );
    },
  );
}

const TESTS = {
  hamiltonian: hamiltonianTests,
  wannier: wannierTests,
  "reader-only": rectangleTests,
};

// A folder of no kind has a test of its own, or is of a format that has no reader.
describe.each(CASES.filter(({ kind }) => kind === "matrix" || kind in TESTS))("$name", (entry) => {
  if (entry.resolvent) resolventTest(entry);
  if (entry.kind !== "matrix") TESTS[entry.kind](entry);
});

test.skipIf(!present)("PEXSI's binary triangle gives the inverse that PEXSI printed", async () => {
  const { at, published } = CASES.find(({ name }) => name === "pexsi-lap2dr");
  const { matrix } = await loadSystem(at("g20.symm.csc"));
  expect(matrix).toEqual((await loadSystem(at("lap2dr.matrix"))).matrix);
  const [{ diagonal }] = (await selectedInverse(matrix, { threads: 1 })).results;
  expectNear(diagonal.re.subarray(0, 5), published.inverseDiagFirst5, 1e-10, "diagonal");
});

test.skipIf(!present).each([1, 2])("DFTB+'s spin channel %i has DFTB+'s energy", async (number) => {
  const { at, kT, channels } = CASES.find(({ name }) => name === "dftb-radical-spin");
  const { electrons, bandEnergy, orbitalPopulations } = channels[number - 1];
  const system = await load({ at, files: [`hamsqr${number}.dat`, "oversqr.dat"] });
  const result = await density(system, { electrons, kT, spin: 1, threads: 1 });
  expectNear([result.energy / bandEnergy], [1], ENERGY_TOLERANCE, "energy");
  expectNear(result.density.data, orbitalPopulations, POPULATION_TOLERANCE, "populations");
});

test.skipIf(!present)("Wannier90's centres are where H has them", async () => {
  const positionsOf = async (path) =>
    (await loadSystem(join(ROOT, path), { supercell: [1], onWarning: expect.unreachable })).geometry
      .positions;
  const sodium = await positionsOf("wannier-sodium-gamma/Na_chain_tb.dat");
  expectNear([sodium[0], sodium[3], sodium[6]], [-1.5, 1.5, 4.5], 1e-5, "x");
  const alone = readFileSync(join(ROOT, "wannier-sodium-gamma/Na_chain_tb.dat"));
  await expect(readSystem({ alone })).rejects.toThrow("Γ-only");

  const [wrapped, plain] = await Promise.all(
    ["home", "bands"].map(async (run) => {
      const positions = await positionsOf(`wannier-diamond-${run}/diamond_hr.dat`);
      return positions.map((x, k) => x - positions[k % 3]);
    }),
  );
  expectNear(wrapped, plain, 1e-5, "diamond");
});

test.skipIf(!present)("MoS₂'s spinors have all their up rows first", async () => {
  const file = join(ROOT, "wannier-mos2-soc/wannier90_hr.dat.tar.gz");
  expect((await loadSystem(file)).spin).toBe("spinors-up-first");
});

test.skipIf(!present)("ABACUS's atoms go to the images that its H(R) has", async () => {
  const h = readFileSync(join(ROOT, "abacus-silicon/data-HR-sparse_SPIN0.csr.gz"));
  const poscar = "Si\n5.4\n.5 .5 0\n.5 0 .5\n0 .5 .5\nSi\n2\nDirect\n0 0 0\n-0.75 0.25 2.25\n";
  const files = { h, POSCAR: Buffer.from(poscar) };
  const { crystal } = await readSystem(files, { positions: "POSCAR", overlap: false });
  const offsets = [0, 13].flatMap((orbital) => crystal.orbitals[orbital].offset);
  expectNear(offsets, [0, 0, 0, 1.35, 1.35, 1.35], 1e-12, "positions");
});

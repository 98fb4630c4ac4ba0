import * as math from "mathjs";
import { Matrix } from "ml-matrix";
import ndarray from "ndarray";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  andersonModel,
  buildModel,
  continuumModel,
  countBelow,
  density,
  grapheneModel,
  ldos,
  modelFromJson,
  selectedInverse,
  Solver,
  withPotential,
} from "../../../src/index.js";
import { encodeCsv, encodeMatrixMarket, plotCurve, plotDensity } from "../../../src/runs/index.js";
import { expectClose } from "../models/dense.js";

function listen() {
  const warnings = [];
  const spy = vi.spyOn(console, "warn").mockImplementation((message) => warnings.push(message));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}
const text = (chunks) => Buffer.concat([...chunks]).toString();
const matrixOf = (rows) => [
  [rows[0], rows[1]],
  [rows[2], rows[3]],
];
const dimer = matrixOf([0, -1, -1, 0]);

describe("a filling with vacancies", () => {
  const flake = grapheneModel({ size: [5, 4], vacancies: { fraction: 0.05 } });

  test("per site is neutral on each site, and neither it nor a complete lattice warns", async () => {
    const warnings = listen();
    const result = await density(flake, { electronsPerSite: 1, kT: 0.1 });
    expectClose(result.density.data, Array(38).fill(1), 1e-7);
    await density(grapheneModel({ size: [2, 2] }), { electronsPerCell: 2, kT: 0.1 });
    expect(warnings).toEqual([]);
    await expect(density(flake, { electronsPerSite: 1, mu: 0, kT: 1 })).rejects.toThrow(
      /one filling/,
    );
  });
});

describe("a potential with an overlap", () => {
  const spec = {
    size: [6],
    boundary: "open",
    hoppings: [{ cell: [1], value: -1 }],
    overlaps: [{ cell: [1], value: { re: 0.2, im: 0.1 } }],
  };

  test("moves the levels and no charge, if it is uniform and on the overlap", async () => {
    const warnings = listen();
    const uniform = { potential: () => 0.7, potentialOn: "overlap" };
    const solve = (system) => density(system, { electrons: 4, kT: 0.1, method: "dense" });
    const before = await solve(buildModel(spec));
    for (const system of [
      buildModel({ ...spec, ...uniform }),
      withPotential(buildModel(spec), uniform),
    ]) {
      const after = await solve(system);
      expectClose(after.density.data, before.density.data, 1e-10);
      expect(after.energy).toBeCloseTo(before.energy + 4 * 0.7, 9);
    }
    expect(warnings).toEqual([]);
  });

  test("goes on the overlap unless told, and disorder on the diagonal", () => {
    const system = { matrix: dimer, overlap: matrixOf([2, 0.25, 0.25, 1]) };
    const entries = (options) => [
      ...withPotential(system, { potential: [1, 3], ...options }).matrix.re,
    ];
    expect(entries({ potentialOn: "overlap" })).toEqual([2, -0.5, -0.5, 3]);
    expect(entries({ potentialOn: "diagonal" })).toEqual([1, -1, -1, 3]);
    expect(entries({})).toEqual([2, -0.5, -0.5, 3]);
    expect(entries({ disorder: [1, 1] })).toEqual([3, -0.5, -0.5, 4]);
    expect(() => entries({ potentialOn: "both" })).toThrow(/"diagonal" or "overlap"/);
  });

  test("is refused if the overlap came after it, unless it was meant for the diagonal", async () => {
    const options = { electrons: 2, kT: 0.01, overlap: matrixOf([1, 0.25, 0.25, 1]) };
    const late = [withPotential(dimer, [2, 2]), andersonModel({ size: [2], potential: [2, 2] })];
    for (const system of late) {
      await expect(density(system, options)).rejects.toThrow(/before the overlap was known/);
    }
    const meant = withPotential(dimer, { potential: [2, 2], potentialOn: "diagonal" });
    expect((await density(meant, options)).energy).toBeCloseTo(1.6, 6);
  });
});

describe("what a function is given", () => {
  test.each([[[1, 1]], [Float64Array.of(1, 1)], [ndarray([1, 1])], [() => 1]])(
    "a bare potential is taken: %o",
    (potential) => {
      expect([...withPotential(dimer, potential).matrix.re]).toEqual([1, -1, -1, 1]);
    },
  );

  const size = [2, 2];
  test.each([
    ["boundaries", () => grapheneModel({ size, boundaries: "open" })],
    ["vacancy", () => andersonModel({ size, vacancy: [[0, 0]] })],
    ["seed", () => andersonModel({ size, vacancies: { fraction: 0.25, seed: 3 } })],
    ["flux", () => continuumModel({ size, flux: 0.25 })],
    ["hopping", () => buildModel({ size, hoppings: [], hopping: 1 })],
    ["onsite", () => buildModel({ size, hoppings: [], orbitals: [{ onsite: 1 }, { onsite: 2 }] })],
    ["form", () => buildModel({ size, hoppings: [{ cell: [1, 0], form: 0, value: 1 }] })],
    ["cells", () => modelFromJson({ model: "graphene", size, description: "a" }, { cells: size })],
    ["V", () => withPotential(dimer, { V: [1, 1] })],
    ["shift", () => selectedInverse(dimer, { shift: 0.5 })],
    ["comments", () => encodeMatrixMarket(dimer, { comments: "a" })],
    ["xlabel", () => plotCurve({ x: [0, 1], y: [0, 1], xlabel: "a" })],
    ["name", () => plotDensity(dimer, [1, 1], { name: "a" })],
    ["threads", () => new Solver(dimer).countBelow(dimer, 0, { threads: 1 })],
    ["tol", () => new Solver(dimer, { tol: 1 })],
  ])("the unknown option %s is refused", async (name, call) => {
    await expect(async () => call()).rejects.toThrow(new RegExp(`has no (option|field) "${name}"`));
  });

  test("options that are no object are refused", async () => {
    await expect(selectedInverse(dimer, [0.5])).rejects.toThrow(/must be an object/);
  });

  test.each([
    ["rows", dimer],
    ["an ndarray", ndarray(dimer.flat(), [2, 2])],
    ["an ml-matrix", new Matrix(dimer)],
    ["a mathjs matrix", math.sparse(dimer)],
    ["CSR arrays", { indptr: [0, 1, 2], indices: [1, 0], data: [-1, -1] }],
    ["triplets", { size: 2, rows: [1, 0], columns: [0, 1], re: [-1, -1] }],
    ["plain compressed rows", { size: 2, rowStart: [0, 1, 2], columns: [1, 0], re: [-1, -1] }],
  ])("%s can be shifted, written and drawn", (_, matrix) => {
    expect(text(encodeMatrixMarket(matrix))).toMatch(/real symmetric\n2 2 1\n2 1 -1\n$/);
    for (const system of [matrix, { matrix }]) {
      expect([...withPotential(system, { potential: [2, 3] }).matrix.re]).toEqual([2, -1, -1, 3]);
      expect(plotDensity(system, [1, 2])).toContain("<svg");
    }
  });

  test("MeV and MK are refused, and meV is read", async () => {
    const system = { matrix: dimer, unit: "ev" };
    expect((await countBelow(system, "25 meV")).count).toBe(1);
    await expect(countBelow(system, "25 MeV")).rejects.toThrow(/million eV.*meV/);
    const grid = { from: 0, to: 0, points: 1, broadening: "1MeV" };
    await expect(ldos(system, grid)).rejects.toThrow(/million eV/);
    await expect(density(system, { mu: 0, temperature: "25 MK" })).rejects.toThrow(/million K/);
  });

  test("CSV keeps text as text and numbers as numbers", () => {
    const columns = { "=cmd": [-1], "@a": [2], "-1+A1": [3], "-0.5": [4], x: [5] };
    expect(text(encodeCsv(columns))).toBe(`"'=cmd","'@a","'-1+A1",-0.5,x\n-1,2,3,4,5\n`);
    expect(() => encodeCsv({ x: ndarray([1, 2]) })).toThrow(/flat list/);
  });
});

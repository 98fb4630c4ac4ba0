import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { andersonModel, buildModel, selectedInverse } from "../../src/index.js";
import { density, ldos } from "../support/poles.js";
import { Check } from "../../src/linalg/hierarchy/tiles/check.js";
import { TiledSubstitution } from "../../src/linalg/hierarchy/tiles/solve.js";
import { ascend } from "../../src/linalg/hierarchy/walk.js";
import { begin } from "../../src/linalg/tasks/elimination.js";
import { TileMaker } from "../../src/linalg/hierarchy/tiles/tile.js";
import { Workspace } from "../../src/linalg/hierarchy/workspace.js";
import { createCore } from "../../src/linalg/kernels/backend.js";
import { plannedBytes, taskBytes } from "../../src/linalg/tasks/cost.js";
import { Executor } from "../../src/linalg/tasks/execute.js";
import { preparePencil } from "../../src/linalg/pencil.js";
import { largestDifference, matrixDifference } from "../electronic/systems.js";
import { backends } from "../support/backends.js";
import * as dense from "../support/dense.js";
import { randomMatrix, randomStream } from "../support/random.js";
import { roughCube, roughPotential, separable } from "../support/separable.js";

const modelOf = ({ size, potential }) => andersonModel({ size, potential, disorder: 0 });
const insulator = roughCube(12, 0.75);
// The separators of a sheet compress at sizes where those of a cube do not yet.
const stripes = (seed) => roughPotential(72, 0.005, seed).map((v, x) => v + 0.75 * (-1) ** x);
const sheet = separable(stripes(1), stripes(2));
const compression = "on";

/** The largest modulus of a difference. */
const distance = (x, y) =>
  y.re.reduce(
    (most, re, k) => Math.max(most, Math.hypot(x.re[k] - re, (x.im?.[k] ?? 0) - y.im[k])),
    0,
  );

/** A square lattice with an overlap, in a field if `flux`. */
function nonOrthogonal(side, flux) {
  const bonds = (value) =>
    [
      [1, 0],
      [0, 1],
    ].map((cell) => ({ cell, value }));
  return buildModel({
    size: [side, side],
    boundary: "open",
    hoppings: bonds(-2.7),
    overlaps: bonds(0.12),
    disorder: 3,
    flux,
  });
}

describe.each(backends)("on %s", (backend) => {
  test.each([false, true])(
    "a matrix of graded rank is cut where asked (complex: %s)",
    (complex) => {
      const workspace = new Workspace(createCore(backend));
      workspace.reset(1, complex, 1e5);
      const maker = new TileMaker(workspace, 64);
      const a = maker.blank(workspace.push(64, 64), 45, 61);
      const { heap } = workspace.core;
      // The kernel between two distant intervals: its singular values fall by about 40 a step.
      const kernel = (i, j) => [
        1 / (100 + i + j),
        complex ? Math.sin((i - j) / 50) / (100 + i + j) : 0,
      ];
      const element = (view, i, j) =>
        [0, view.imag].map((part, k) =>
          k && !part ? 0 : heap[view.at + i + j * view.stride + part],
        );
      const entries = Array.from({ length: 45 * 61 }, (_, k) => [k % 45, Math.floor(k / 45)]);
      for (const [i, j] of entries) {
        const [re, im] = kernel(i, j);
        heap[a.at + i + j * a.stride + a.imag] = im;
        heap[a.at + i + j * a.stride] = re;
      }
      for (const [cut, most] of [
        [1, 0],
        [1e-5, 6],
        [1e-14, 16],
      ]) {
        const { x, y, rank } = maker.approximate(45, 61, most, cut, a);
        const errors = entries.map(([i, j]) => {
          let [re, im] = kernel(i, j);
          for (let t = 0; t < rank; t++) {
            const [[p, q], [r, s]] = [element(x, i, t), element(y, j, t)];
            [re, im] = [re - p * r + q * s, im - p * s - q * r];
          }
          return Math.hypot(re, im);
        });
        expect(Math.max(...errors)).toBeLessThan(cut);
      }
      expect(maker.approximate(45, 61, 2, 1e-14, a)).toBeUndefined();
    },
  );

  test.each([
    [1.25, 0.1, 1e-4],
    [1.25, 0, 1e-7],
    [-2, 3, 1e-9],
    [0.25, 0.003, 1e-3],
  ])(
    "every site of a sheet at %d + %d i is within %d, and near the estimate",
    async (re, im, tol) => {
      const { matrix, geometry } = modelOf(sheet);
      const options = { geometry, shifts: [{ re, im }], tol, compression, backend };
      const result = await selectedInverse(matrix, options);
      const error = distance(result.results[0].diagonal, sheet.green({ re, im }));
      expect(error).toBeLessThan(result.compression.errorEstimate);
      expect(error).toBeGreaterThan(1e-5 * tol);
      expect(result.compression.errorEstimate).toBeLessThan(tol);
    },
  );

  test("bare graphs of every symmetry have G on the pattern, and ln det", async () => {
    const cases = fc.record({
      size: fc.integer({ min: 1, max: 200 }),
      degree: fc.constantFrom(1, 3, 6),
      complex: fc.boolean(),
      symmetry: fc.constantFrom("symmetric", "hermitian", "none"),
      shift: fc.constantFrom({ re: 0.3, im: 0.02 }, { re: -1, im: 3 }, { re: 9, im: 0 }),
      tol: fc.constantFrom(1e-4, 1e-9),
      seed: fc.nat(),
    });
    const property = fc.asyncProperty(cases, async ({ shift, tol, seed, ...shape }) => {
      const matrix = randomMatrix(shape, randomStream(seed));
      const options = { shifts: [shift], elements: true, tol, compression, backend };
      const [result] = (await selectedInverse(matrix, options)).results;
      const g = dense.denseInverse(dense.denseShifted(matrix, shift));
      expect(distance(result.elements, dense.onPattern(g, result.elements))).toBeLessThan(tol);
      expect(Math.abs(result.logDeterminant.re - g.logDeterminant.re)).toBeLessThan(
        shape.size * tol,
      );
      // A matrix that needs balancing stays dense.
      if (shape.symmetry !== "none") expect(result.compression).toBeDefined();
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });
});

test("counts on tiles are exact, in the gap and among the levels", () => {
  const model = modelOf(insulator);
  const { analysis, pencil } = preparePencil(model.matrix, undefined, model);
  const executor = new Executor(analysis, backends[0]);
  const level = insulator.energies.toSorted()[100];
  for (const shift of [1, 0.8, 2.3, level - 1e-10, level + 1e-10]) {
    const { negative } = executor.execute(pencil, { kind: "count", shift, tiles: { mode: "on" } });
    expect(negative).toBe(insulator.energies.filter((energy) => energy < shift).length);
  }

  const vouches = (shift, cut) => {
    const task = { kind: "count", shift, tiles: { mode: "on" } };
    const { inversion, tiles } = begin(
      { task, pencil, analysis, workspace: executor.workspace },
      { tiles: { factorCut: cut, coupling: 0.5 } },
    );
    const { passes } = tiles;
    ascend(passes);
    return new Check(inversion, new TiledSubstitution(passes.factor)).keepsInertia();
  };
  expect([vouches(1, 1e-4), vouches(level + 1e-10, 1e-4)]).toEqual([true, false]);
});

test("a first cut that is too coarse is made finer", () => {
  const metal = roughCube(12);
  const model = modelOf(metal);
  const { analysis, pencil } = preparePencil(model.matrix, undefined, model);
  const shift = { re: 0.14, im: 0.001 };
  const invert = (clearance) =>
    new Executor(analysis, backends[0]).execute(pencil, {
      ...{ kind: "inversion", shift, diagonal: "G", elements: false },
      tiles: { mode: "on", tolerance: 1e-5, clearance },
    });
  const misled = invert(100);
  expect(distance(misled.diagonal, metal.green(shift))).toBeLessThan(1e-5);
  expect(misled.compression.work).toBeGreaterThan(invert(0).compression.work);
});

test("tiles that do not compress are given up, for the dense engine's own bits", () => {
  const model = modelOf(roughCube(12));
  const { analysis, pencil } = preparePencil(model.matrix, undefined, model);
  const executor = new Executor(analysis, backends[0]);
  const task = { kind: "inversion", shift: { re: 2, im: 0.01 }, diagonal: "G", elements: false };
  expect(executor.execute(pencil, { ...task, tiles: { mode: "auto", tolerance: 1e-6 } })).toEqual(
    executor.execute(pencil, task),
  );
});

test.each([
  ["an insulator", 0.75, { mu: 1, kT: 0.01, tol: 1e-6 }],
  ["its ground state", 0.75, { electrons: 432, kT: 0, tol: 1e-6 }],
  ["a metal's search for μ", 0, { electrons: 70, kT: 0.02, tol: 1e-4 }],
])("the density of %s keeps its bound", async (_, stagger, options) => {
  const exact = roughCube(12, stagger);
  const onWarning = (text) => expect.fail(text);
  const result = await density(modelOf(exact), { ...options, compression, onWarning });
  const kT = options.kT || 1e-9;
  expect(largestDifference(result.density.data, exact.density(result.mu, kT))).toBeLessThan(
    result.errorBound,
  );
  expect(result.compression.errorEstimate).toBeLessThan(result.errorBound);
  const energy = exact.energies.reduce(
    (sum, e) => sum + (2 * e) / (1 + Math.exp((e - result.mu) / kT)),
    0,
  );
  expect(Math.abs(result.energy - energy)).toBeLessThan(options.tol * result.sites);
});

test.each([0, 0.07])("with an overlap and the flux %d, so do P and W", async (flux) => {
  const model = nonOrthogonal(48, flux);
  const options = { mu: -4, kT: 0.3, tol: 1e-5, densityMatrix: true, energyDensityMatrix: true };
  const result = await density(model, {
    ...options,
    compression,
    onWarning: (text) => expect.fail(text),
  });
  const exact = await density(model, { ...options, tol: 1e-10, compression: "off" });
  expect(result.compression.errorEstimate).toBeGreaterThan(1e-8);
  expect(largestDifference(result.density.data, exact.density.data)).toBeLessThan(
    result.errorBound,
  );
  expect(matrixDifference(result.densityMatrix, exact.densityMatrix)).toBeLessThan(1e-5);
  expect(matrixDifference(result.energyDensityMatrix, exact.energyDensityMatrix)).toBeLessThan(
    3e-4,
  );
});

test("a density of states is within its tolerance on every site", async () => {
  const options = { energies: [1.25], broadening: 0.1, spin: 2, tol: 1e-5, compression };
  const { local, compression: tiles } = await ldos(modelOf(sheet), options);
  const exact = sheet.green({ re: 1.25, im: 0.1 }).im.map((im) => (2 * im) / Math.PI);
  expect(largestDifference(local.data, exact)).toBeLessThan(tiles.errorEstimate);
  expect(tiles.errorEstimate).toBeLessThan(1e-5);
});

test("without a tolerance nothing is compressed, and compression is refused", async () => {
  const { matrix } = modelOf(insulator);
  expect((await selectedInverse(matrix, { shifts: [1] })).compression).toBeNull();
  await expect(selectedInverse(matrix, { compression })).rejects.toThrow(/needs a tolerance/);
  await expect(selectedInverse(matrix, { tol: 0 })).rejects.toThrow(/above zero/);
  await expect(density(matrix, { mu: 1, kT: 1, compression: "yes" })).rejects.toThrow(
    /auto, on or off/,
  );
});

test("memory is set aside for the dense engine, wherever that could run", () => {
  const model = andersonModel({ size: [48, 48, 48] });
  const { analysis, pencil } = preparePencil(model.matrix, undefined, model);
  const exact = { kind: "inversion", shift: { re: 2, im: 0.01 }, diagonal: "G", elements: false };
  const task = { ...exact, tiles: { mode: "auto", tolerance: 1e-6 } };
  const whole = taskBytes(analysis, pencil, exact);
  expect(plannedBytes(analysis, pencil, task, 2 * whole)).toBe(whole);
  expect(plannedBytes(analysis, pencil, task, whole / 2)).toBeLessThan(0.8 * whole);
});

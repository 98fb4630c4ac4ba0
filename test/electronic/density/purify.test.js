import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  andersonModel,
  continuumModel,
  density,
  selfConsistent,
  Solver,
  withPotential,
} from "../../../src/index.js";
import { backends } from "../../support/backends.js";
import { matrixOf } from "../../support/random.js";
import { largestDifference } from "../systems.js";
import { expectExact, insulator } from "./insulator.js";
import { exactly, molecules } from "./molecules.js";

const purified = (system, options) => density(system, { method: "purify", kT: 0, ...options });
const fermi =
  ({ mu, kT }) =>
  (level) =>
    1 / (1 + Math.exp((level - mu) / kT));

function expectRight(result, exact, tol) {
  expect(result.method).toBe("purify");
  expect(largestDifference(result.density.data, exact.populations)).toBeLessThan(
    result.errorBound + 1e-13,
  );
  expect(result.errorBound).toBeLessThanOrEqual(tol);
}

function worstElement({ size, rowStart, columns, re, im }, element, { overlap }) {
  const norm = (i) => Math.sqrt(overlap?.re[overlap.columns.indexOf(i, overlap.rowStart[i])] ?? 1);
  let worst = 0;
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      const [x, y] = element(i, columns[e]);
      worst = Math.max(
        worst,
        norm(i) * norm(columns[e]) * Math.hypot(re[e] - x, (im?.[e] ?? 0) - y),
      );
    }
  }
  return worst;
}

describe("purification", () => {
  test.each(backends)(
    "on %s gives the populations, P, W and the edges of dense algebra",
    async (backend) => {
      const cases = fc.record({
        count: fc.integer({ min: 1, max: 40 }),
        seed: fc.integer({ min: 1, max: 1e6 }),
        complex: fc.boolean(),
        overlap: fc.boolean(),
        scale: fc.constantFrom(1, 1e-6, 1e4),
        offset: fc.constantFrom(0, 30),
        tol: fc.constantFrom(1e-3, 1e-6, 1e-8, 1e-11),
      });
      const check = async ({ tol, ...shape }) => {
        const system = molecules(shape);
        const exact = exactly(system, (_, k) => Number(k < shape.count));
        const asked = {
          electrons: 2 * shape.count,
          densityMatrix: true,
          energyDensityMatrix: true,
        };
        const result = await purified(system, { ...asked, tol, backend });
        expectRight(result, exact, tol);
        const reach = 2 + shape.offset;
        expect(worstElement(result.densityMatrix, exact.element, system)).toBeLessThan(tol);
        const weighted = (i, j) => exact.element(i, j, 1);
        expect(worstElement(result.energyDensityMatrix, weighted, system)).toBeLessThan(
          reach * tol,
        );
        expect(Math.abs(result.energy - exact.energy)).toBeLessThan(shape.count * reach * tol);
        [result.highestOccupied, result.lowestEmpty].forEach(({ lower, upper }, k) => {
          expect(exact.levels[shape.count - 1 + k]).toBeGreaterThanOrEqual(lower);
          expect(exact.levels[shape.count - 1 + k]).toBeLessThanOrEqual(upper);
        });
      };
      await fc.assert(fc.asyncProperty(cases, check), { seed: 1, numRuns: 16 });
    },
  );

  test.each([
    ["an empty level", [0.1], 0, 0],
    ["a radical", [0.1], 1, 0],
    ["five levels, of which three are full", [-0.4, -0.15, 0.05, 0.2, 0.45], 6, 0],
    ["two warm levels", [0, 0.01], 2, 0.01],
    ["a fraction of an electron", [-0.2, 0.3], 2.4, 0.005],
  ])("fills %s in the gap", async (_, defects, more, kT) => {
    for (const complex of [false, true]) {
      const system = molecules({ count: 35, defects, complex, overlap: true });
      const asked = { electrons: 70 + more, kT, densityMatrix: true, energyDensityMatrix: true };
      const result = await purified(system, asked);
      const cold = (_, k) => Math.min(Math.max(asked.electrons / 2 - k, 0), 1);
      const exact = exactly(system, kT ? fermi(result) : cold);
      expectRight(result, exact, 1e-8);
      expect(result.electrons).toBeCloseTo(asked.electrons, 6);
      const weighted = (i, j) => exact.element(i, j, 1);
      expect(worstElement(result.energyDensityMatrix, weighted, system)).toBeLessThan(1e-8);
      const atMu = await purified(system, { mu: result.mu, kT: 0.008 });
      expectRight(atMu, exactly(system, fermi(atMu)), 1e-8);
    }
  });

  test("shares electrons equally between levels that symmetry makes equal", async () => {
    const { model, electrons } = insulator(8, 1);
    const { size, rowStart, columns, re } = model.matrix;
    const entries = [...columns].map((j, e) => [
      rowStart.findLastIndex((start) => start <= e),
      j,
      re[e],
    ]);
    const { mu } = await density(model, { electrons, kT: 0 });
    const system = matrixOf(size + 2, [...entries, [size, size, mu], [size + 1, size + 1, mu]]);
    const warnings = [];
    const result = await purified(system, {
      electrons: electrons + 1,
      onWarning: (said) => warnings.push(said),
    });
    expect(largestDifference(result.density.data.slice(size), [0.5, 0.5])).toBeLessThan(1e-8);
    expect(warnings.join()).toMatch(/its 2 states/);
    expect(result.entropy).toBeCloseTo(-4 * (0.25 * Math.log(0.25) + 0.75 * Math.log(0.75)), 10);
  });

  test("is right on every site of a sheet whose projector is sparse", async () => {
    const sheet = insulator(64, 2);
    for (const tol of [1e-4, 1e-8])
      expectExact(
        await purified(sheet.model, { electrons: sheet.electrons, kT: 0.01, tol }),
        sheet,
        tol,
      );
  });

  test("sees one small eigenvalue of S, though its vector is spread over all sites", async () => {
    const size = 400;
    const system = molecules({ count: size / 4, defects: Array(size / 4).fill(1.2) });
    const overlap = Array.from({ length: size }, (_, i) =>
      Array.from({ length: size }, (_, j) => Number(i === j) - 0.8 / size),
    );
    const options = { electrons: size / 2, tol: 1e-6, overlap };
    const exact = await density(system, { ...options, kT: 0, method: "dense" });
    expectRight(await purified(system, options), { populations: exact.density.data }, 1e-6);
  });

  test("fills nothing, and everything", async () => {
    const system = molecules({ count: 10, overlap: true });
    for (const share of [0, 1])
      expectRight(
        await purified(system, { electrons: 60 * share }),
        exactly(system, () => share),
        1e-8,
      );
  });

  test("gives the same bits on one thread and on two", async () => {
    const { model, electrons } = insulator(96, 1);
    const [one, two] = [
      await purified(model, { electrons, threads: 1, tol: 1e-5 }),
      await purified(model, { electrons, threads: 2, tol: 1e-5 }),
    ];
    expect(two.threads).toBe(2);
    expect(largestDifference(one.density.data, two.density.data)).toBe(0);
  });

  test("in a Solver finds the root of S once, and again if S changes", async () => {
    const system = molecules({ count: 30, overlap: true });
    const solver = new Solver(system);
    const stepsOfRoot = async (next) => {
      let steps = 0;
      const onProgress = ({ stage }) => (steps += Number(stage === "overlap"));
      const result = await solver.density(next, {
        method: "purify",
        electrons: 60,
        kT: 0,
        onProgress,
      });
      expectRight(
        result,
        exactly(next, (_, k) => Number(k < 30)),
        1e-8,
      );
      return steps;
    };
    const first = await stepsOfRoot(system);
    const shifted = withPotential(
      system,
      Float64Array.from({ length: 90 }, (_, i) => 0.05 * Math.sin(i)),
    );
    expect(await stepsOfRoot(shifted)).toBeLessThan(first);
    const { re } = system.overlap;
    for (const factor of [1.01, 1.6]) {
      const overlap = { ...system.overlap, re: re.map((x) => (x === 1 ? 1 : factor * x)) };
      await stepsOfRoot({ ...system, overlap });
    }
    await solver.dispose();
  });

  test("serves two spins that share μ", async () => {
    const model = andersonModel({ size: [6, 6], disorder: 0 });
    const options = { electronsPerSite: 1, kT: 0, hubbard: 8, moments: "staggered" };
    const [ours, dense] = await Promise.all(
      ["purify", "dense"].map((method) => selfConsistent(model, { ...options, method })),
    );
    expect(ours.energy).toBeCloseTo(dense.energy, 5);
  });

  test.each([
    [
      "a metal",
      () => andersonModel({ size: [40, 40], disorder: 1 }),
      { electronsPerSite: 0.8 },
      /finds no gap/,
    ],
    [
      "a warm insulator",
      () => insulator(24, 1).model,
      { electronsPerSite: 0.5, kT: 0.2 },
      /too narrow for this temperature/,
    ],
    [
      "an indefinite overlap",
      () => ({
        matrix: [
          [1, 0],
          [0, -1],
        ],
        overlap: [
          [1, 2],
          [2, 1],
        ],
      }),
      { electrons: 2 },
      /not positive definite/,
    ],
    [
      "the compact stencil",
      () => continuumModel({ size: [6, 6], stencil: "compact" }),
      { electrons: 2 },
      /compact stencil/,
    ],
    [
      "too little memory",
      () => insulator(64, 1).model,
      { electronsPerSite: 0.5, memory: "1MB" },
      /more memory than the cap/,
    ],
  ])("refuses %s, and says why", async (_, make, options, reason) => {
    await expect(purified(make(), options)).rejects.toThrow(reason);
  });
});

test("auto leaves a lattice to poles without looking for a gap", async () => {
  const stages = new Set();
  const onProgress = ({ stage }) => stages.add(stage);
  const cube = andersonModel({ size: [22, 22, 22], disorder: 1 });
  const { method } = await density(cube, { mu: 1, kT: 0.01, tol: 1e-3, onProgress });
  expect(method).toBe("poles");
  expect([...stages]).not.toContain("scouting");
});

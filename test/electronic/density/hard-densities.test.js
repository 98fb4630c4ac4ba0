// Millikelvins at the centre of a clean band, high barriers, and nearly singular overlaps.
import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { andersonModel, countBelow, grapheneModel } from "../../../src/index.js";
import { density, ldos } from "../../support/poles.js";
import { loadSystem } from "../../../src/runs/index.js";
import { forEachEntry } from "../../support/dense.js";
import { matrixOf, randomMatrix, randomStream } from "../../support/random.js";
import { largestDifference } from "../systems.js";

const fixture = async (name) =>
  (await loadSystem(new URL(`../../fixtures/faults/${name}`, import.meta.url).pathname)).matrix;
const fermi = (x) => 1 / (1 + Math.exp(x));

async function listen(calculate, system, options) {
  const warnings = [];
  const result = await calculate(system, { ...options, onWarning: (text) => warnings.push(text) });
  return { ...result, warnings };
}

const ring = (size) =>
  matrixOf(
    size,
    Array.from({ length: size }, (_, i) => [
      [i, (i + 1) % size, -1],
      [(i + 1) % size, i, -1],
    ]).flat(),
  );

describe("at the centre of a clean band", () => {
  test("the Hofstadter lattice's gaps have their Lorentzian tails", async () => {
    const options = { from: -2, to: 2, points: 3, broadening: 1e-6 };
    const { total, warnings } = await listen(ldos, await fixture("hofstadter.mtx"), options);
    [8.708958e-6, 1.1459156e-5, 8.708958e-6].forEach((exact, k) =>
      expect(total[k]).toBeCloseTo(exact, 11),
    );
    expect(warnings).toEqual([]);
  });

  test("a tail that rounding swamps is warned of", async () => {
    const options = { from: -2, to: -2, points: 1, broadening: 1e-15 };
    const { warnings } = await listen(ldos, await fixture("hofstadter.mtx"), options);
    expect(warnings).toEqual([expect.stringContaining("larger broadening")]);
  });

  test("graphene has its ground-state energy at a hundredth of a kelvin", async () => {
    const result = await listen(density, grapheneModel({ size: [10, 10] }), {
      mu: 0,
      temperature: 0.01,
    });
    expect(result.energy).toBeCloseTo(-850.694328, 5);
    expect(result.warnings).toEqual([]);
  });

  test("its four zero modes give the entropy", async () => {
    const result = await listen(density, grapheneModel({ size: [12, 12] }), {
      electrons: 288,
      temperature: 0.03,
    });
    expect(result.energy).toBeCloseTo(-1223.2389, 3);
    expect(result.entropy).toBeCloseTo(8 * Math.LN2, 4);
  });

  test("a ring is right near the lowest kT", async () => {
    const { energy, entropy } = await listen(density, ring(6), { electrons: 4, kT: 1e-11 });
    expect(energy).toBeCloseTo(-6, 3);
    expect(entropy).toBeCloseTo(4 * Math.LN2, 3);
  });

  test("rings with two levels at μ keep their bound at every kT", async () => {
    const cases = [fc.integer({ min: 1, max: 25 }), fc.integer({ min: 2, max: 11 })];
    const property = fc.asyncProperty(...cases, async (quarter, digits) => {
      const result = await listen(density, ring(4 * quarter), { mu: 0, kT: 10 ** -digits });
      expect(largestDifference(result.density.data, new Array(4 * quarter).fill(1))).toBeLessThan(
        result.errorBound,
      );
      expect(result.warnings.length > 0).toBe(result.errorBound > 1e-8);
      if (digits <= 6) expect(result.warnings).toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: 12 });
  });
});

describe("with high barriers", () => {
  const walled = (height) =>
    andersonModel({
      size: [32, 32],
      disorder: 0,
      boundary: "open",
      potential: (x, y) => ((x - 16) ** 2 + (y - 16) ** 2 > 49 ? height : 0),
    });

  test("counts see the levels inside", async () => {
    const heights = [1, 1, 1, 1, 0, 0, 1, 1, 1, 1].map((wall, i) => [i, i, 1e12 * wall]);
    const hops = heights.slice(1).flatMap(([i]) => [
      [i, i - 1, -1],
      [i - 1, i, -1],
    ]);
    expect((await countBelow(matrixOf(10, [...heights, ...hops]), 2)).count).toBe(2);
    expect((await countBelow(walled(1e12), 1)).count).toBe(24);
  });

  test("a count beside huge couplings is right, or refused where they blur a level", async () => {
    const pairs = [0, 2, 4, 6].flatMap((i) => [
      [i, i + 1, 1e13],
      [i + 1, i, 1e13],
    ]);
    const matrix = matrixOf(10, [...pairs, [8, 9, 1], [9, 8, 1]]);
    expect((await countBelow(matrix, 2)).count).toBe(6);
    expect((await countBelow(matrix, 0.5)).count).toBe(5);
    await expect(countBelow(matrix, 1.01)).rejects.toThrow(/only known to lie from 5 to 6/);
  });

  test("a count tells apart the levels of a very weak bond, and leaves out a zero mode", async () => {
    const bonds = [1, 1, 1, 1, 1, 1e-12].flatMap((t, k) => [
      [2 * k, 2 * k + 1, t],
      [2 * k + 1, 2 * k, t],
    ]);
    expect((await countBelow(matrixOf(12, bonds), 0)).count).toBe(6);
    bonds.splice(-2, 2, [10, 11, 1e-6], [11, 10, 1e-6]);
    expect((await countBelow(matrixOf(13, bonds), 0)).count).toBe(6);
  });

  test("the density, the energy and W are those of the sites inside", async () => {
    const cases = fc.record({
      inside: fc.integer({ min: 4, max: 30 }),
      outside: fc.integer({ min: 1, max: 100 }),
      height: fc.constantFrom(1e12, 1e13, 1e15),
      kT: fc.constantFrom(0.025, 1e-4),
      searches: fc.boolean(),
      seed: fc.nat(),
    });
    const property = fc.asyncProperty(
      cases,
      async ({ inside, outside, height, kT, searches, seed }) => {
        const size = inside + outside;
        const entries = [];
        const inner = Matrix.zeros(inside, inside);
        const shape = { size, degree: 4, complex: false, symmetry: "symmetric" };
        forEachEntry(randomMatrix(shape, randomStream(seed)), (i, j, re) => {
          entries.push([i, j, i === j && i >= inside ? height : re]);
          if (i < inside && j < inside) inner.set(i, j, re);
        });
        const filling = searches ? { electrons: 3 } : { mu: 0.1 };
        const options = { ...filling, kT, energyDensityMatrix: true };
        const result = await listen(density, matrixOf(size, entries), options);

        const { realEigenvalues: levels, eigenvectorMatrix: c } = new EigenvalueDecomposition(
          inner,
        );
        const onSite = (g) => (_, i) =>
          i < inside
            ? levels.reduce(
                (sum, e, k) => sum + 2 * g(e) * fermi((e - result.mu) / kT) * c.get(i, k) ** 2,
                0,
              )
            : 0;
        const w = new Float64Array(size);
        forEachEntry(result.energyDensityMatrix, (i, j, re) => i === j && (w[i] = re));
        const exactW = w.map(onSite((e) => e));
        // The barrier itself moves a level by up to 16/height.
        const leak = 16 / height / kT;
        expect(largestDifference(result.density.data, w.map(onSite(() => 1)))).toBeLessThan(
          result.errorBound + leak,
        );
        expect(largestDifference(w, exactW)).toBeLessThan(1e-6);
        expect(result.energy).toBeCloseTo(
          exactW.reduce((a, b) => a + b),
          5,
        );
        expect(result.warnings).toEqual([]);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 12 });
  });

  test("wells as deep are full, and leave the rest alone", async () => {
    const entries = [
      [0, 0, -1e14],
      [0, 1, 1],
      [1, 0, 1],
      [1, 2, 1],
      [2, 1, 1],
    ];
    const result = await listen(density, matrixOf(3, entries), { electrons: 4, kT: 0.01 });
    expect(largestDifference(result.density.data, [2, 1, 1])).toBeLessThan(1e-8);
    expect(result.warnings).toEqual([]);
  });

  test("a μ on the barrier itself is refused", async () => {
    await expect(density(walled(1e13), { electrons: 1000, kT: 0.025 })).rejects.toThrow(
      /lost in the rounding/,
    );
  });
});

describe("with a nearly singular overlap", () => {
  test.each([
    ["complex", -0.943, 1e-8],
    ["real", -0.943, 1e-8],
    ["real", -0.943, 1e-10],
  ])("W in a %s Gaussian basis, at μ = %d to %d", async (kind, mu, tol) => {
    const [matrix, overlap, exact] = await Promise.all(
      ["H", "S", "W"].map((name) => fixture(`gaussian-${kind}-${name}.mtx`)),
    );
    const result = await listen(
      density,
      { matrix, overlap },
      { mu, kT: 0.01, tol, energyDensityMatrix: true },
    );
    expect(largestDifference(result.energyDensityMatrix.re, exact.re)).toBeLessThan(1e-8);
    expect(result.warnings).toEqual([]);
  });

  test("the bound holds up to a condition number of 1e8", async () => {
    // S = XᵀX and H = XᵀΛX are exact in binary, and the states are the columns of X⁻¹.
    const cases = fc.record({
      size: fc.integer({ min: 2, max: 13 }),
      tol: fc.constantFrom(1e-6, 1e-8, 1e-11),
      kT: fc.constantFrom(0.1, 0.01, 1e-3),
      seed: fc.nat(),
    });
    const property = fc.asyncProperty(cases, async ({ size, tol, kT, seed }) => {
      const random = randomStream(seed);
      const levels = Array.from({ length: size }, () => Math.round(256 * random() - 128) / 64);
      const step = (i, j) => (j === i ? 1 : j === i + 1 ? -2 : 0);
      const x = Matrix.from1DArray(
        size,
        size,
        Array.from({ length: size ** 2 }, (_, k) => step(Math.floor(k / size), k % size)),
      );
      const overlap = x.transpose().mmul(x).to2DArray();
      const matrix = x.transpose().mmul(Matrix.diag(levels)).mmul(x).to2DArray();
      const mu = levels[0] + kT;
      const result = await listen(density, { matrix, overlap }, { mu, kT, tol });
      // X and X⁻¹ are both upper triangular, so site i holds level i alone.
      const exact = levels.map((level) => 2 * fermi((level - mu) / kT));
      expect(largestDifference(result.density.data, exact)).toBeLessThan(result.errorBound);
      expect(result.warnings.length > 0).toBe(result.errorBound > tol);
    });
    await fc.assert(property, { seed: 3, numRuns: 25 });
  });
});

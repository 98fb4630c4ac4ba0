import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { andersonModel } from "../../../src/electronic/index.js";
import { density } from "../../support/poles.js";
import { eigenstates } from "../../support/eigenstates.js";
import { matrixOf, randomStream } from "../../support/random.js";
import {
  diagonalMatrix,
  KINDS,
  largestDifference,
  logUniform,
  matrixDifference,
  randomSystem,
} from "../systems.js";

const bothMatrices = { densityMatrix: true, energyDensityMatrix: true };

async function solve(system, options) {
  const notes = [];
  const result = await density(system, { kT: 0, ...options, onWarning: (n) => notes.push(n) });
  return { ...result, notes };
}

function expectInside(value, { lower, upper }) {
  expect(value).toBeGreaterThanOrEqual(lower);
  expect(value).toBeLessThanOrEqual(upper);
}

/** Levels −2 cos(2πm/n): single at the ends, and else in pairs. */
function ring(sites) {
  const bonds = Array.from({ length: sites }, (_, i) => [i, (i + 1) % sites]);
  return matrixOf(
    sites,
    [...bonds, ...bonds.map((b) => b.toReversed())].map((b) => [...b, -1]),
  );
}

describe("zero temperature", () => {
  it.each(KINDS)("keeps its bound and its brackets for the kind: %s", async (kind) => {
    const agrees = async (seed) => {
      const random = randomStream(seed);
      const system = randomSystem(kind, 2 + Math.floor(24 * random()), random);
      const { size } = system.matrix;
      const [tol, spin] = [logUniform(1e-9, 1e-3, random), random() < 0.5 ? 1 : 2];
      const filling = [
        { mu: 4 * random() - 2 },
        { electrons: spin * size * random() },
        { electrons: spin * Math.round(size * random()) },
      ][seed % 3];
      const common = { ...bothMatrices, ...filling, spin };
      const result = await solve(system, { ...common, tol });
      const exact = await solve(system, { ...common, method: "dense" });

      const error = largestDifference(result.density.data, exact.density.data);
      expect(error).toBeLessThan(result.errorBound + 1e-12);
      expect(result.errorBound).toBeLessThanOrEqual(tol);
      expect(matrixDifference(result.densityMatrix, exact.densityMatrix)).toBeLessThan(4 * tol);
      expect(matrixDifference(result.energyDensityMatrix, exact.energyDensityMatrix)).toBeLessThan(
        100 * tol,
      );
      expect(Math.abs(result.energy - exact.energy)).toBeLessThan(10 * size * tol);
      expect(result.freeEnergy).toBe(result.energy);
      expect(result.entropy).toBeCloseTo(exact.entropy, 12);
      expect(result.notes).toHaveLength(exact.notes.length);

      const levels = eigenstates(system, true).levels.filter((_, k) => k % 2 === 0);
      const filled = filling.electrons / spin || levels.filter((e) => e < filling.mu).length;
      const [highest, lowest] = [levels[Math.ceil(filled) - 1], levels[Math.floor(filled)]];
      for (const found of [result, exact]) {
        if (filled > 0) expectInside(highest, found.highestOccupied);
        if (filled < size) expectInside(lowest, found.lowestEmpty);
        if (filled > 0 && filled < size) expectInside(lowest - highest, found.gap);
        else expect(found.gap).toBeNull();
      }
    };
    await fc.assert(fc.asyncProperty(fc.nat(), agrees), {
      seed: KINDS.indexOf(kind),
      numRuns: 6,
    });
  });

  describe.each(["poles", "dense"])("by the method %s", (method) => {
    it.each([
      [{ electrons: 8 }, 8],
      [{ electrons: 6.5 }, 6.5],
      [{ mu: 0 }, 8],
    ])("shares a degenerate level equally, given %o", async (filling, electrons) => {
      const result = await solve(ring(8), { ...filling, method, densityMatrix: true });
      const energy = -4 - 4 * Math.SQRT2;
      const share = (electrons - 6) / 4;
      expect(largestDifference(result.density.data, Array(8).fill(electrons / 8))).toBeLessThan(
        1e-8,
      );
      expect(result.densityMatrix.re[1]).toBeCloseTo(-energy / 16, 7);
      expect(result.energy).toBeCloseTo(energy, 7);
      expect(result.entropy).toBeCloseTo(
        -4 * (share * Math.log(share) + (1 - share) * Math.log(1 - share)),
        12,
      );
      expect(result.mu).toBeCloseTo(0, 10);
      expect(result.gap).toEqual({ lower: 0, upper: 0 });
      expect(result.notes).toEqual([expect.stringMatching(/2 states at 0, .* equally/)]);
    });

    it("half fills a single level with no note", async () => {
      const result = await solve(diagonalMatrix([-1, 0.25, 1]), { electrons: 3, method });
      expect(largestDifference(result.density.data, [2, 1, 0])).toBeLessThan(1e-8);
      expect(result.mu).toBeCloseTo(0.25, 10);
      expect(result.notes).toEqual([]);
    });

    it("half fills a level at a given μ, and says so", async () => {
      const result = await solve(diagonalMatrix([-1, 0.25, 1]), { mu: 0.25, method });
      expect(largestDifference(result.density.data, [2, 1, 0])).toBeLessThan(1e-8);
      expect(result.notes).toEqual([expect.stringMatching(/of μ, and is half filled/)]);
    });

    it("tells levels 1e-9 apart, and takes those 1e-14 apart as one", async () => {
      const filledWith = async (splitting) => {
        const levels = diagonalMatrix([-1, 0.3, 0.3 + splitting, 1]);
        return (await solve(levels, { electrons: 4, method, tol: 1e-5 })).density.data;
      };
      expect(largestDifference(await filledWith(1e-9), [2, 2, 0, 0])).toBeLessThan(1e-5);
      expect(largestDifference(await filledWith(1e-14), [2, 1, 1, 0])).toBeLessThan(1e-5);
    });

    it.each([0, 1.5, 6])("puts %d electrons in the zero matrix", async (electrons) => {
      const result = await solve(diagonalMatrix([0, 0, 0]), { electrons, method });
      expect(largestDifference(result.density.data, Array(3).fill(electrons / 3))).toBeLessThan(
        1e-14,
      );
      expect(result.highestOccupied === null).toBe(electrons === 0);
      expect(result.lowestEmpty === null).toBe(electrons === 6);
    });

    it("takes a count that rounding has moved as the whole number", async () => {
      const result = await solve(ring(30), { electronsPerSite: 0.1 + 0.2 - 0.1, method });
      expectInside(2 * Math.cos(Math.PI / 15) - 2 * Math.cos((2 * Math.PI) / 15), result.gap);
    });
  });

  it("keeps the imaginary part where one side of a mixture is real", async () => {
    const pair = matrixOf(2, [
      [0, 1, 0, 1],
      [1, 0, 0, -1],
    ]);
    const { densityMatrix } = await solve(pair, { electrons: 1, densityMatrix: true });
    expect(largestDifference(densityMatrix.im, [0, -0.5, 0.5, 0])).toBeLessThan(1e-8);
  });

  it.each([1e6, 1e20])("sees past a barrier of %d", async (height) => {
    const chain = (potential) => andersonModel({ size: [12], disorder: 0, potential });
    const result = await solve(
      chain((x) => (x === 0 ? height : 0)),
      { electrons: 6 },
    );
    // An open chain of 11 sites, but for a leak of 1/height.
    const exact = (x) =>
      [1, 2, 3].reduce((sum, m) => sum + Math.sin((Math.PI * m * x) / 12) ** 2 / 3, 0);
    const expected = Array.from({ length: 12 }, (_, x) => exact(x));
    expect(largestDifference(result.density.data, expected)).toBeLessThan(1e-8 + 1 / height);
    expect(result.notes).toEqual([]);
  });

  it("warns where rounding mixes the levels across a gap", async () => {
    const pair = matrixOf(2, [
      [0, 0, 1],
      [1, 1, 1],
      [0, 1, 1e-10],
      [1, 0, 1e-10],
    ]);
    const result = await solve(pair, { electrons: 2 });
    expect(largestDifference(result.density.data, [1, 1])).toBeLessThan(result.errorBound);
    expect(result.notes).toEqual([expect.stringMatching(/cannot be reached/)]);
  });

  it("needs no unit, and refuses what it cannot do", async () => {
    expect((await density(ring(6), { electrons: 6, temperature: "0 K" })).kT).toBe(0);
    await expect(solve(ring(6), { mu: 0, method: "matsubara" })).rejects.toThrow(/above zero/);
    await expect(solve(ring(6), { electrons: 6, gapGuess: 1 })).rejects.toThrow(/guess of μ/);
    const walled = diagonalMatrix([1, 2, 1e30]);
    await expect(solve(walled, { electrons: 2 })).rejects.toThrow(/barrier may be at most/);
    await expect(solve(ring(6), { mu: 0, gapGuess: -1 })).rejects.toThrow(/0 or more/);
  });
});

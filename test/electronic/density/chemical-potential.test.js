import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { andersonModel } from "../../../src/electronic/index.js";
import { density } from "../../support/poles.js";
import { Bracket } from "../../../src/electronic/density/poles/bracket.js";
import { Staircase } from "../../../src/electronic/spectrum/staircase.js";
import { randomStream } from "../../support/random.js";
import { diagonalMatrix, largestDifference, logUniform } from "../systems.js";

const twoLevels = diagonalMatrix([-1, 1]);
const kT = 0.01;

describe("the search for μ", () => {
  it.each([
    [0, 0],
    [4, 2],
  ])("answers %d electrons in two levels with no inversion", async (electrons, each) => {
    const result = await density(twoLevels, { electrons, kT });
    expect(largestDifference(result.density.data, [each, each])).toBeLessThan(1e-14);
    expect(Math.sign(result.mu)).toBe(each - 1);
    expect(result.entropy).toBeCloseTo(0, 13);
    expect(result.poles).toBe(0);
  });

  it.each([1e-2, 1e-6, 1e-10])("lands in the middle of a gap at kT = %d", async (kT) => {
    const { mu, density: found } = await density(twoLevels, { electrons: 2, kT, tol: 1e-6 });
    expect(Math.abs(mu)).toBeLessThan(1e-9);
    expect(largestDifference(found.data, [2, 0])).toBeLessThan(1e-6);
  });

  it("weighs the two edges of a gap by their states", async () => {
    const { mu } = await density(diagonalMatrix([-3, -1, -1, -1, 0.5, 7]), { electrons: 8, kT });
    expect(mu).toBeCloseTo(-0.25 + (kT / 2) * Math.log(3), 9);
  });

  it("half fills a level with an odd electron", async () => {
    const result = await density(diagonalMatrix([-1, 0, 1]), { electrons: 3, kT });
    expect(result.mu).toBeCloseTo(0, 9);
    expect(largestDifference(result.density.data, [2, 1, 0])).toBeLessThan(1e-8);
    expect(result.entropy).toBeCloseTo(2 * Math.LN2, 7);
  });

  it.each([1e-200, 1e-12, 1e-3, 0.7, 2 - 1e-4])(
    "puts %d electrons in one level",
    async (electrons) => {
      const result = await density([[5]], { electrons, kT });
      expect(result.mu).toBeCloseTo(5 + kT * Math.log(electrons / (2 - electrons)), 7);
      expect(result.energy).toBeCloseTo(5 * electrons, 7);
    },
  );

  it("fills the zero matrix evenly, and a band far narrower than kT", async () => {
    const flat = await density(diagonalMatrix([0, 0, 0]), { electrons: 1.5, kT });
    expect(flat.mu).toBeCloseTo(-kT * Math.log(3), 9);
    const hot = await density(twoLevels, { electrons: 2, kT: 1e6 });
    expect(hot.density.get(0) - hot.density.get(1)).toBeCloseTo(2 * Math.tanh(0.5e-6), 9);
    expect(hot.freeEnergy / 1e6).toBeCloseTo(-4 * Math.log(2 * Math.cosh(0.5e-6)), 11);
  });

  it("takes a μ far outside the spectrum as it is", async () => {
    const result = await density(twoLevels, { mu: 1e300, kT });
    expect(result).toMatchObject({ mu: 1e300, electrons: expect.closeTo(4, 13) });
  });

  it("brackets the true μ from counts alone, for any levels and filling", async () => {
    const brackets = async (seed) => {
      const random = randomStream(seed);
      const power = logUniform(0.3, 10, random);
      const grain = logUniform(1e-9, 0.1, random);
      const levels = Array.from(
        { length: 300 },
        () => grain * Math.floor(random() ** power / grain),
      );
      const [kT, filled] = [logUniform(1e-7, 1, random), 300 * logUniform(1e-3, 1, random)];
      let counts = 0;
      const below = async (energies) => {
        counts += energies.length;
        return energies.map((energy) => levels.filter((level) => level < energy).length);
      };
      const bracket = new Bracket(
        new Staircase({ below }, { lower: -1, upper: 2 }, 300),
        filled,
        kT,
      );
      await bracket.narrow(2);
      const held = (mu) =>
        levels.reduce((sum, level) => sum + 1 / (1 + Math.exp((level - mu) / kT)), 0);
      expect(held(bracket.lower)).toBeLessThanOrEqual(filled);
      expect(held(bracket.upper)).toBeGreaterThanOrEqual(filled);
      expect(bracket.upper - bracket.lower).toBeLessThanOrEqual(2 * kT);
      expect(counts).toBeLessThan(70);
    };
    await fc.assert(fc.asyncProperty(fc.nat(), brackets), { seed: 1, numRuns: 60 });
  });
});

describe("a guess of μ", () => {
  it("makes the search in a metal cheaper, and a wrong one does no harm", async () => {
    const model = andersonModel({ size: [48, 48], disorder: 0.5 });
    const options = { electrons: 300, kT };
    const cold = await density(model, options);
    const warm = await density(model, { ...options, muGuess: cold.mu + 0.05 * kT });
    expect(warm.poles).toBeLessThan(cold.poles);
    expect(warm.counts).toBeLessThan(cold.counts);
    expect(warm.mu).toBeCloseTo(cold.mu, 9);
    for (const muGuess of [cold.mu + 2 * kT, -50]) {
      expect((await density(model, { ...options, muGuess })).mu).toBeCloseTo(cold.mu, 9);
    }
  });

  it("is dropped without a warning when the counts bear it out by chance", async () => {
    // Counts at ±kT and ±3kT put the level at 0, but it is at 0.9 kT.
    const warnings = [];
    const options = { electrons: 3, kT, muGuess: 0, onWarning: (text) => warnings.push(text) };
    const { mu } = await density(diagonalMatrix([-1, 0.9 * kT, 1]), options);
    expect(mu).toBeCloseTo(0.9 * kT, 9);
    expect(warnings).toEqual([]);
  });

  it("costs no inversion in a small insulator", async () => {
    const solve = (muGuess) => density(twoLevels, { electrons: 2, kT, muGuess });
    const [cold, warm] = [await solve(), await solve(0.1 * kT)];
    expect(warm.poles).toBe(cold.poles);
    expect(warm.mu).toBeCloseTo(0, 9);
  });

  it("saves counts in a large insulator, if it is near the middle of the gap", async () => {
    const sites = 4100;
    const levels = Array.from({ length: sites }, (_, i) => (i % 2 ? 1 : -1) * (1 + i / sites));
    const options = { electrons: sites, kT: 2e-3, tol: 1e-3 };
    const solve = (muGuess) => density(diagonalMatrix(levels), { ...options, muGuess });
    const [cold, warm, off] = [await solve(), await solve(1e-4), await solve(0.5)];
    expect(warm.counts).toBeLessThan(cold.counts);
    for (const { mu } of [cold, warm, off]) expect(Math.abs(mu)).toBeLessThan(options.kT);
  });
});

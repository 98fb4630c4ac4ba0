import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fitFermi } from "../../../src/electronic/density/poles/fermi-poles.js";
import { andersonModel } from "../../../src/electronic/index.js";
import { density } from "../../support/poles.js";
import { evaluate } from "../../../src/linalg/rational/partial-fractions.js";
import { zolotarevPairs } from "../../../src/linalg/rational/zolotarev.js";
import { randomStream } from "../../support/random.js";
import { roughPotential, separable } from "../../support/separable.js";
import { diagonalMatrix, largestDifference, logUniform } from "../systems.js";
import { expectExact, insulator } from "./insulator.js";

describe("a fit that leaves out a gap", () => {
  it("takes a pair less than Zolotarev's upper estimate, 2 exp(−π²r/ln 16γ)", () => {
    const gap = { lower: 0.5, upper: 1.5 };
    expect(Math.ceil(zolotarevPairs({ lower: -0.5, upper: 4.5 }, gap, 1e-8))).toBe(6);
    const scaled = { lower: -1500, upper: 3500, gap: { lower: -500, upper: 500 } };
    expect(fitFermi({ ...scaled, window: 0, tolerance: 1e-8 }).poles).toHaveLength(6);
  });

  it("states a bound that is true on both sides, and never takes more poles", () => {
    const holds = (seed) => {
      const random = randomStream(seed);
      const gap = { lower: -logUniform(1, 300, random), upper: logUniform(1, 300, random) };
      const [below, above] = [logUniform(0.01, 1e9, random), logUniform(0.01, 1e5, random)];
      const whole = { lower: gap.lower - below, upper: gap.upper + above, window: 0 };
      const tolerance = logUniform(1e-12, 1e-4, random);
      const fit = fitFermi({ ...whole, tolerance, gap });
      const r = fit.at(0);
      let worst = 0;
      for (let k = 0; k < 3000; k++) {
        const depth = k < 2 ? 0 : k % 4 < 2 ? random() : logUniform(1e-10, 1, random);
        const x = k % 2 ? gap.lower - depth * below : gap.upper + depth * above;
        worst = Math.max(worst, Math.abs(evaluate(r, x) - 1 / (1 + Math.exp(x))));
      }
      expect(worst).toBeLessThanOrEqual(fit.errorAt(0));
      expect(fit.errorAt(0)).toBeLessThanOrEqual(tolerance);
      expect(fit.poles.length).toBeLessThanOrEqual(fitFermi({ ...whole, tolerance }).poles.length);
    };
    fc.assert(fc.property(fc.nat(), holds), { seed: 1, numRuns: 12 });
  });
});

describe("an insulator", () => {
  it.each([
    [{ mu: 1, kT: 1e-3 }],
    [{ mu: 0.7, kT: 0 }],
    [{ mu: 1, kT: 1e-3, gapGuess: 3 }],
    [{ electrons: 288, kT: 0, muGuess: 3, gapGuess: 0.5 }],
    [{ electrons: 288, kT: 1e-3, muGuess: 0.9, gapGuess: 1.5 }],
  ])("uses its gap given %o", async (options) => {
    const small = insulator(24, 0.75);
    const result = await density(small.model, options);
    expectExact(result, small);
    expect(result.poles).toBeLessThanOrEqual(9);
  });

  it("finds the gap about a given μ by counts alone where there is an overlap", async () => {
    const system = {
      matrix: diagonalMatrix([-8, -2, 2, 8]),
      overlap: diagonalMatrix([2, 2, 2, 2]),
    };
    const result = await density(system, { mu: 0, kT: 1e-4 });
    expect(largestDifference(result.density.data, [2, 2, 0, 0])).toBeLessThan(result.errorBound);
    expect(result.poles).toBeLessThanOrEqual(11);
  });

  it("keeps its bound for any gap, temperature and doping", async () => {
    const agrees = async (seed) => {
      const random = randomStream(seed);
      const system = insulator(24, 0.45 + 0.5 * random());
      const kT = random() < 0.25 ? 0 : logUniform(1e-4, 0.1, random);
      const tol = logUniform(1e-10, 1e-4, random);
      const doping = random() < 0.6 ? 0 : 2 * Math.round(40 * (random() - 0.5));
      const filling =
        random() < 0.3 ? { mu: 0.4 + 1.2 * random() } : { electrons: system.electrons + doping };
      const onWarning = () => undefined;
      const result = await density(system.model, { ...filling, kT, tol, onWarning });
      expectExact(result, system, kT > 0 ? tol : Math.max(tol, 1e-13 / result.gap.lower));
    };
    await fc.assert(fc.asyncProperty(fc.nat(), agrees), { seed: 1, numRuns: 5 });
  });
});

describe("a metal", () => {
  const oracle = separable(roughPotential(60, 0.1), roughPotential(56, 0.1, 5));
  const model = andersonModel({ size: oracle.size, disorder: 0, potential: oracle.potential });
  const system = { oracle, levels: oracle.energies.toSorted() };

  it("has a ground state too, across the gap between two neighbouring levels", async () => {
    const result = await density(model, { electrons: 2400, kT: 0 });
    expectExact(result, system);
    expect(result.gap.upper).toBeLessThan(0.01);
  });

  it("finds μ with at most five more inversions than a given μ takes", async () => {
    const options = { electrons: 400, kT: 0.01 };
    const cold = await density(model, options);
    const given = await density(model, { mu: cold.mu, kT: 0.01 });
    const warm = await density(model, { ...options, muGuess: cold.mu + 1e-3 });
    for (const result of [cold, warm]) {
      expectExact(result, system);
      expect(oracle.density(result.mu, 0.01).reduce((a, b) => a + b)).toBeCloseTo(400, 7);
      expect(result.poles).toBeLessThanOrEqual(given.poles + 5);
    }
    expect(warm.counts).toBe(2);
  });
});

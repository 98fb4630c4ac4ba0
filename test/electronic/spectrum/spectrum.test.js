import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { eigenstates } from "../../support/eigenstates.js";
import { andersonModel, countBelow } from "../../../src/electronic/index.js";
import { ldos } from "../../support/poles.js";
import { randomStream } from "../../support/random.js";
import { roughPotential, separable } from "../../support/separable.js";
import { diagonalMatrix, KINDS, largestDifference, randomSystem } from "../systems.js";

/** The real embedding has each level twice. */
function levelsOf(system) {
  return eigenstates(system, true).levels.filter((_, k) => k % 2 === 0);
}

const lorentzian = (distance, width) => width / (Math.PI * (distance ** 2 + width ** 2));

describe("countBelow", () => {
  it.each(KINDS)("counts as full diagonalisation does for the kind: %s", async (kind) => {
    const agrees = async (seed) => {
      const random = randomStream(seed);
      const system = randomSystem(kind, 2 + Math.floor(25 * random()), random);
      const levels = levelsOf(system);
      const level = levels[Math.floor(levels.length * random())];
      for (const energy of [level - 1e-7, level + 1e-7, 6 * random() - 3]) {
        const { count } = await countBelow(system, energy);
        expect(count).toBe(levels.filter((other) => other < energy).length);
      }
    };
    await fc.assert(fc.asyncProperty(fc.nat(), agrees), { seed: 2, numRuns: 8 });
  });

  it.each([4, 16, 50])("leaves out the zero modes of a clean lattice of side %d", async (side) => {
    const clean = andersonModel({ size: [side, side], disorder: 0 });
    const zeroModes = 2 * side - 2;
    expect((await countBelow(clean, 2)).count).toBe((side ** 2 - zeroModes) / 2);
    expect((await countBelow(clean, 2 + 1e-9)).count).toBe((side ** 2 + zeroModes) / 2);
    expect((await countBelow(clean, 0)).count).toBe(0);
    expect((await countBelow(clean, 4)).count).toBe(side ** 2 - 1);
  });

  it("resolves levels at the scale of H, whatever its barriers and its unit", async () => {
    expect((await countBelow(diagonalMatrix([1, 2, 3, 1e12]), 2 + 1e-9)).count).toBe(2);
    expect((await countBelow(diagonalMatrix([1e-20, 2e-20, 3e-20]), 2.5e-20)).count).toBe(2);
    expect((await countBelow(diagonalMatrix([0, 0]), 0)).count).toBe(0);
  });

  it("takes an energy with its own unit", async () => {
    const result = await countBelow(diagonalMatrix([0.01, 0.03]), "25 meV", { unit: "ev" });
    expect(result).toMatchObject({ count: 1, below: expect.closeTo(0.025, 15), unit: "ev" });
  });
});

describe.each(["poles", "dense"])("the density of states by the method %s", (method) => {
  it("matches the separable lattice at every site and energy", async () => {
    const oracle = separable(roughPotential(12, 1), roughPotential(9, 1, 3));
    const model = andersonModel({ size: oracle.size, disorder: 0, potential: oracle.potential });
    const result = await ldos(model, {
      from: 0.5,
      to: 4.5,
      points: 5,
      broadening: 0.05,
      spin: 2,
      method,
    });
    expect([...result.energies]).toEqual([0.5, 1.5, 2.5, 3.5, 4.5]);
    expect(result.local.shape).toEqual([5, 12, 9]);
    const exact = [...result.energies].flatMap((energy) => [
      ...oracle.diagonal((level) => 2 * lorentzian(level - energy, 0.05)),
    ]);
    expect(largestDifference(result.local.data, exact)).toBeLessThan(1e-11);
  });

  it.each(KINDS)("gives each site its Mulliken share for the kind: %s", async (kind) => {
    const system = randomSystem(kind, 14, randomStream(4));
    const { size } = system.matrix;
    const { levels, amplitudes } = eigenstates(system, true);
    const weights = levels.map((level) => lorentzian(level - 0.3, 0.1));
    // In the real embedding, Re (PS)_ii = Σ_j Re P_ij Re S_ij + Im P_ij Im S_ij.
    const p = (i, j) =>
      weights.reduce((sum, w, k) => sum + w * amplitudes[i][k] * amplitudes[j][k], 0);
    const s = system.overlap ?? diagonalMatrix(Array(size).fill(1));
    const exact = Array.from({ length: size }, (_, i) => {
      let sum = 0;
      for (let e = s.rowStart[i]; e < s.rowStart[i + 1]; e++) {
        sum += p(i, s.columns[e]) * s.re[e] + p(size + i, s.columns[e]) * (s.im?.[e] ?? 0);
      }
      return sum;
    });
    const result = await ldos(system, { from: 0.3, to: 0.3, points: 1, broadening: 0.1, method });
    expect(largestDifference(result.local.data, exact)).toBeLessThan(1e-11);
    expect(result.total[0]).toBeCloseTo(weights.reduce((a, b) => a + b) / 2, 10);
  });

  it("leaves the local values out on request", async () => {
    const result = await ldos([[1]], {
      from: 0,
      to: 2,
      points: 3,
      broadening: 1,
      local: false,
      method,
    });
    expect(result.local).toBeUndefined();
    expect(result.total[1]).toBeCloseTo(1 / Math.PI, 14);
  });
});

describe("the density of states by default", () => {
  const grid = { from: -1, to: 5, points: 1100, broadening: 0.05, method: "auto" };
  const sheet = andersonModel({ size: [7, 6], disorder: 30, seed: 2 });

  it("diagonalises for many energies, and keeps the digits of faint tails", async () => {
    const chosen = { ...grid, map: true };
    const [dense, poles] = [
      await ldos(sheet, chosen),
      await ldos(sheet, { ...chosen, method: "poles" }),
    ];
    expect([dense.method, poles.method]).toEqual(["dense", "poles"]);
    for (const of of [({ local }) => local.data, ({ map }) => map.data, ({ total }) => total]) {
      const ratios = of(dense).map((value, k) => Math.abs(value / of(poles)[k] - 1));
      expect(ratios.reduce((a, b) => Math.max(a, b))).toBeLessThan(dense.residual);
    }
  });

  it("inverts for a few energies of a large system", async () => {
    const result = await ldos(andersonModel({ size: [40, 40] }), { ...grid, points: 2 });
    expect(result.method).toBe("poles");
  });

  it.each([
    [
      "a hard wall",
      [
        [0, 1],
        [1, 1e14],
      ],
      {},
    ],
    [
      "a tiny broadening",
      [
        [0, 1],
        [1, 0],
      ],
      { broadening: 1e-9 },
    ],
    [
      "a fine tolerance",
      [
        [0, 1],
        [1, 0],
      ],
      { broadening: 1e-4, tol: 1e-9 },
    ],
  ])("leaves %s to poles, and the dense method refuses it", async (_, matrix, change) => {
    const options = { ...grid, ...change, onWarning: () => undefined };
    expect((await ldos(matrix, options)).method).toBe("poles");
    await expect(ldos(matrix, { ...options, method: "dense" })).rejects.toThrow(/too coarse/);
  });
});

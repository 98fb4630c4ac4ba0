// P and W: on stored zeros, in a force, and beside a nearly singular overlap.
import { Matrix } from "ml-matrix";
import { describe, expect, test, vi } from "vitest";
import { findEntry, structureModel } from "../../../src/index.js";
import { density } from "../../support/poles.js";
import { forEachEntry } from "../../support/dense.js";
import { matrixOf, randomStream } from "../../support/random.js";
import { largestDifference } from "../systems.js";

const both = { densityMatrix: true, energyDensityMatrix: true };

describe.each(["poles", "dense"])("by the method %s", (method) => {
  // A chain of three has the levels −√2, 0 and √2, and its lowest state is (1, √2, 1)/2.
  const bonds = [
    [0, 1, -1],
    [1, 0, -1],
    [1, 2, -1],
    [2, 1, -1],
  ];
  const unit = [0, 1, 2].map((i) => [i, i, 1]);

  test.each([
    ["H", { matrix: matrixOf(3, [...bonds, [0, 2, 0], [2, 0, 0]]) }],
    ["one triangle of H", { matrix: matrixOf(3, [...bonds, [2, 0, 0]]) }],
    ["S", { matrix: matrixOf(3, bonds), overlap: matrixOf(3, [...unit, [0, 2, 0], [2, 0, 0]]) }],
  ])("P and W cover a zero that %s stores", async (_, system) => {
    for (const kT of [0, 0.01]) {
      const result = await density(system, { electrons: 2, kT, method, ...both });
      const corner = (matrix) => matrix.re[findEntry(matrix, 0, 2)];
      expect(corner(result.densityMatrix)).toBeCloseTo(0.5, 7);
      expect(corner(result.energyDensityMatrix)).toBeCloseTo(-Math.SQRT1_2, 7);
    }
  });
});

describe("with a nearly singular overlap", () => {
  /** S = XᵀX and H = XᵀΛX are exact in binary. The states are the columns of X⁻¹ = (2^(j − i)), j ≥ i. */
  function basis(size) {
    const random = randomStream(size);
    const levels = Array.from(
      { length: size },
      (_, k) => ((2 * k < size ? -1 : 1) * Math.ceil(16 + 48 * random())) / 64,
    );
    const x = new Matrix(
      levels.map((_, i) => levels.map((_, j) => (j === i ? 1 : j === i + 1 ? -2 : 0))),
    );
    const [matrix, overlap] = [Matrix.diag(levels), Matrix.eye(size)].map((middle) =>
      x.transpose().mmul(middle).mmul(x).to2DArray(),
    );
    return { levels, matrix, overlap };
  }

  test.each([
    [5, 0],
    [9, 0.1],
    [13, 0],
    [17, 0.01],
    [17, 0],
  ])("of %d functions at kT = %d, P and W keep their digits", async (size, kT) => {
    const { levels, ...system } = basis(size);
    const onWarning = vi.fn();
    const result = await density(system, { mu: 0, kT, ...both, onWarning });
    const filled = levels.map((level) => 2 / (1 + Math.exp(level / kT)));
    const expectSum = (matrix, weights) =>
      forEachEntry(matrix, (i, j, value) => {
        const terms = weights.map((w, k) => (k < Math.max(i, j) ? 0 : w * 2 ** (2 * k - i - j)));
        const exact = terms.reduce((sum, term) => sum + term);
        expect(Math.abs(value - exact)).toBeLessThan(1e-8 + 1e-11 * Math.abs(exact));
      });
    expectSum(result.densityMatrix, filled);
    expectSum(
      result.energyDensityMatrix,
      filled.map((f, k) => f * levels[k]),
    );
    expect(largestDifference(result.density.data, filled)).toBeLessThan(result.errorBound);
    expect(result.errorBound).toBeLessThan(1e-8);
    expect(onWarning).not.toHaveBeenCalled();
  });

  test("the matrices of a system too large for the dense method are refused", async () => {
    const sites = Array.from({ length: 2600 }, (_, i) => i);
    const overlap = matrixOf(
      2600,
      sites.flatMap((i) => [
        [i, i, 1],
        [i, i ^ 1, 1 - 1e-9],
      ]),
    );
    const run = density({ matrix: overlap, overlap }, { mu: 0, kT: 0.1, ...both });
    await expect(run).rejects.toThrow(/remove the nearly dependent/);
  });
});

test.each(["poles", "dense"])(
  "by %s, P and W give the force across a bond along an axis",
  async (method) => {
    const slaterKoster = {
      species: { O: { s: -20, p: -9 }, H: { s: -6 } },
      bonds: [
        {
          between: ["O", "H"],
          cutoff: 1.3,
          sss: "-5 / r^2",
          pss: "4 / r^2",
          overlap: { sss: "0.3 / r", pss: "-0.2 / r" },
        },
        { between: ["H", "H"] },
      ],
    };
    const water = (y) =>
      structureModel({
        atoms: { species: ["O", "H", "H"], positions: [0, 0, 0, 0.96, y, 0, -0.24, 0.93, 0] },
        slaterKoster,
      });
    const solve = async (y) =>
      density(await water(y), { electrons: 8, kT: 0.5, tol: 1e-11, method, ...both });
    const { densityMatrix: p, energyDensityMatrix: w } = await solve(0);
    const step = 1e-4;
    let slope = 0;
    for (const sign of [1, -1]) {
      const { matrix, overlap } = await water(sign * step);
      const weight = sign / (2 * step);
      forEachEntry(matrix, (i, j, h) => h && (slope += weight * h * p.re[findEntry(p, i, j)]));
      forEachEntry(overlap, (i, j, s) => s && (slope -= weight * s * w.re[findEntry(w, i, j)]));
    }
    const [ahead, behind] = [await solve(step), await solve(-step)];
    expect(Math.abs(slope)).toBeGreaterThan(0.1);
    expect(slope).toBeCloseTo((ahead.freeEnergy - behind.freeEnergy) / (2 * step), 5);
  },
);

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Gap } from "../../../src/electronic/spectrum/gap.js";
import { lanczos } from "../../../src/electronic/spectrum/lanczos.js";
import { Resolution } from "../../../src/electronic/spectrum/resolution.js";
import { Staircase } from "../../../src/electronic/spectrum/staircase.js";
import { eigenstates } from "../../support/eigenstates.js";
import { matrixOf, randomMatrix, randomStream } from "../../support/random.js";
import { largestDifference, logUniform } from "../systems.js";

function gapOf(levels, filled, provesEdges) {
  const counted = [];
  const below = async (energies) => {
    counted.push(...energies);
    return energies.map((energy) => levels.filter((level) => level < energy).length);
  };
  const stairs = new Staircase({ below }, { lower: -1, upper: 2 }, levels.length);
  return { gap: new Gap(stairs, new Resolution(1, 1), filled, provesEdges), counted };
}

describe("a gap from counts", () => {
  it("is proven to three quarters, or closed between equal levels", async () => {
    const proves = async (seed) => {
      const random = randomStream(seed);
      const [power, grain] = [logUniform(0.3, 10, random), logUniform(1e-9, 0.1, random)];
      const levels = Float64Array.from({ length: 300 }, () => {
        return grain * Math.floor(random() ** power / grain);
      }).sort();
      const filled = 1 + Math.floor(299 * random());
      const { gap, counted } = gapOf(levels, filled);
      await gap.widen();
      const width = levels[filled] - levels[filled - 1];
      expect(gap.isOpen).toBe(width > 0);
      expect(counted.length).toBeLessThan(90);
      if (width === 0) return;
      expect(gap.empty.lower).toBeGreaterThan(levels[filled - 1]);
      expect(gap.empty.upper).toBeLessThanOrEqual(levels[filled]);
      expect(gap.empty.upper - gap.empty.lower).toBeGreaterThan(0.75 * width);
    };
    await fc.assert(fc.asyncProperty(fc.nat(), proves), { seed: 1, numRuns: 200 });
  });

  it("takes no count in a band where counts are dear and the guess was right", async () => {
    const { gap, counted } = gapOf([-0.5, 0, 1, 1.5], 2, false);
    expect(await gap.verify({ lower: 0.1, upper: 0.9 })).toBe(true);
    await gap.widen();
    expect(counted).toEqual([0.1, 0.9]);
  });

  it("is still found from a wrong guess", async () => {
    const { gap } = gapOf([-0.5, 0, 1, 1.5], 2, false);
    expect(await gap.verify({ lower: -0.1, upper: 0.4 })).toBe(false);
    await gap.widen();
    expect(gap.empty.upper - gap.empty.lower).toBeGreaterThan(0.75);
  });
});

it.each([false, true])("Lanczos's full run has the matrix's levels (complex: %s)", (complex) => {
  const matrix = randomMatrix(
    { size: 7, degree: 4, complex, symmetry: "hermitian" },
    randomStream(3),
  );
  const { diagonal, beside } = lanczos([{ h: matrix, weight: 1 }], 7);
  const jacobi = matrixOf(7, [
    ...diagonal.map((value, k) => [k, k, value]),
    ...beside.flatMap((value, k) => [
      [k, k + 1, value],
      [k + 1, k, value],
    ]),
  ]);
  const levelsOf = (m) => eigenstates({ matrix: m }, true).levels;
  expect(largestDifference(levelsOf(jacobi), levelsOf(matrix))).toBeLessThan(1e-10);
});

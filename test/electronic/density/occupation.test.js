import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { chemicalPotential } from "../../../src/electronic/density/chemical-potential.js";
import { fermi, levelEntropy } from "../../../src/electronic/density/occupation.js";

test("occupations and entropies keep their relative accuracy far from μ", () => {
  expect(fermi(700) / Math.exp(-700)).toBeCloseTo(1, 14);
  expect([fermi(-1e300), fermi(0), fermi(1e300)]).toEqual([1, 0.5, 0]);
  expect(levelEntropy(0)).toBeCloseTo(Math.LN2, 15);
  expect(levelEntropy(-100) / (101 * Math.exp(-100))).toBeCloseTo(1, 14);
});

describe("the chemical potential of a list of levels", () => {
  test("gives the filling back", () => {
    const levels = fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 1, maxLength: 12 });
    const share = fc.integer({ min: 0, max: 24 }).map((n) => n / 24);
    const check = (list, fraction, kT) => {
      const ascending = list.map((n) => n / 10).sort((a, b) => a - b);
      const mu = chemicalPotential(ascending, fraction * list.length, kT);
      const filled = ascending.reduce(
        (sum, level) => sum + 1 / (1 + Math.exp((level - mu) / kT)),
        0,
      );
      expect(filled).toBeCloseTo(fraction * list.length, 10);
    };
    fc.assert(fc.property(levels, share, fc.constantFrom(1e-3, 0.1, 30), check), { seed: 1 });
  });

  test("counts a weight as that many levels, down to the least filling", () => {
    const [levels, weights] = [
      [-2, -1.9, 0.5, 3],
      [1000, 1, 7, 2],
    ];
    const each = levels.flatMap((level, k) => Array(weights[k]).fill(level));
    for (const filled of [1e-300, 0.3, 600, 1000.5, 1001, 1004.5, 1010 - 1e-9]) {
      const mu = chemicalPotential(levels, filled, 0.05, weights);
      expect(mu).toBeCloseTo(chemicalPotential(each, filled, 0.05), 10);
      const held = each.reduce((sum, level) => sum + 1 / (1 + Math.exp((level - mu) / 0.05)), 0);
      expect(held / filled).toBeCloseTo(1, 11);
    }
  });

  test("leaves the middle of a gap by (kT/2) ln of the edges' degeneracies, however cold", () => {
    for (const kT of [1e-2, 1e-6]) {
      expect(chemicalPotential([-1, -1, -1, 1], 3, kT)).toBeCloseTo((kT / 2) * Math.log(3), 14);
    }
  });
});

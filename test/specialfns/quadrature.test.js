import { describe, expect, test } from "vitest";
import * as dd from "../../src/specialfns/double-double/index.js";
import * as quadrature from "../../src/specialfns/quadrature/index.js";
import { gaussRuleForQ } from "../../src/specialfns/three-electron/index.js";
import { reducedExpansion } from "../../src/specialfns/three-electron/legendre.js";
import { WIntegrands } from "../../src/specialfns/three-electron/paper/w-integrals.js";
import { absoluteError, relativeError } from "./digits.js";

const { gaussFromMoments, gaussLegendre, preciseGaussLegendre, preciseTanhSinh, tanhSinh } =
  quadrature;

const integrate = ({ nodes, weights }, f) =>
  dd.sum(nodes.map((t, i) => dd.mul(weights[i], f(t, i))));

describe("Gauss-Legendre", () => {
  test.each([1, 2, 7, 21, 80])("%i points are exact for the highest even power", (points) => {
    const integral = integrate(preciseGaussLegendre(points), (x) => dd.powInt(x, 2 * points - 2));
    expect(relativeError(integral, dd.ratio(2, 2 * points - 1))).toBeLessThan(1e-29);
  });

  test("the rule in doubles is correctly rounded, and the caller's own to change", () => {
    gaussLegendre(3).nodes.reverse();
    expect(gaussLegendre(3)).toEqual({
      nodes: [-0.77459666924148337704, 0, 0.77459666924148337704],
      weights: [5 / 9, 8 / 9, 5 / 9],
    });
  });
});

describe("tanh-sinh", () => {
  test("∫ dt/√(t(1 − t)) = π, singular at both ends", () => {
    const rule = preciseTanhSinh(160, 4.7);
    const integral = integrate(rule, (t, i) =>
      dd.div(dd.ONE, dd.sqrt(dd.mul(t, rule.complements[i]))),
    );
    expect(relativeError(integral, dd.PI)).toBeLessThan(1e-30);
  });

  test.each([50, 51])("∫ ln t = −1 in doubles, with %i steps", (steps) => {
    const { nodes, weights } = tanhSinh(steps, 3.3);
    expect(nodes.reduce((sum, t, i) => sum + weights[i] * Math.log(t), 0)).toBeCloseTo(-1, 14);
  });
});

describe("Gauss rules from moments", () => {
  test("the moments 1/(j + 1) give Gauss-Legendre on (0, 1)", async () => {
    const moments = Array.from({ length: 40 }, (_, j) => `${10n ** 70n / BigInt(j + 1)}e-70`);
    const { nodes, weights } = await gaussFromMoments(moments);
    const legendre = preciseGaussLegendre(20);
    legendre.nodes.forEach((x, i) => {
      expect(absoluteError(dd.addNumber(dd.ldexp(nodes[i], 1), -1), x)).toBeLessThan(1e-31);
      expect(relativeError(dd.ldexp(weights[i], 1), legendre.weights[i])).toBeLessThan(1e-29);
    });
  });

  test("moments with too few digits are refused", async () => {
    const moments = Array.from({ length: 60 }, (_, j) => String(1 / (j + 1)));
    await expect(gaussFromMoments(moments)).rejects.toThrow(/weight of one sign/);
  });

  // ∫₀¹ t^(w+8) Q_w dt, and with ln t, by mpmath's quadrature of the hypergeometric form.
  test.each([
    [0, false, "0.385514188272580439129755286249965163"],
    [0, true, "-0.0305391900448914196054559176091675694"],
    [7, true, "-0.00287194312463729097799984352691601284"],
    [25, false, "0.0353647511679089387566098079374579592"],
  ])(
    "five points for Q_%i (logarithmic: %s) are exact for t⁹",
    async (w, logarithmic, expected) => {
      const rule = await gaussRuleForQ(w, 5, { logarithmic });
      expect(
        relativeError(
          integrate(rule, (t) => dd.powInt(t, 9)),
          expected,
        ),
      ).toBeLessThan(1e-30);
    },
  );
});

describe("the paper's Gauss rules and the tanh-sinh grid give the same W_Q", () => {
  const exponents = ["0.65", "2.9", "2.7"].map(dd.parse);
  const [a, , c] = exponents;
  const degree = 6;
  const grid = preciseTanhSinh(240, 4);
  const integrand = (nodes, kind, L, M) =>
    new WIntegrands(nodes, degree, 70)[kind](exponents)(L, M);

  function onGrid(kind, w, L, M) {
    const phi = integrand(grid.nodes, kind, L, M);
    return integrate(grid, (t, i) => {
      const reduced = reducedExpansion(-2, w + 1, t, grid.complements[i])[w];
      return dd.mul(dd.divNumber(dd.mul(reduced, dd.powInt(t, w + 1)), w + 0.5), phi.at(i));
    });
  }

  /** `smooth` takes out of φ whatever the rule cannot integrate. */
  async function byGauss(kind, w, L, M, smooth = (phi) => phi) {
    const rule = await gaussRuleForQ(w, 40);
    const phi = integrand(rule.nodes, kind, L, M);
    return integrate(rule, (t, i) => dd.mul(smooth(phi.at(i), t), dd.powInt(t, 1 - w)));
  }

  test.each([0, 3, 25])("W₁, W₂ and W₃ at w = %i", async (w) => {
    for (const [kind, L, M] of [
      ["w1", 2 + 2 * w, -w],
      ["w2", 1 + w, 1 + w],
      ["w3", 1 + w, 1],
    ]) {
      expect(relativeError(await byGauss(kind, w, L, M), onGrid(kind, w, L, M))).toBeLessThan(
        1e-28,
      );
    }
  });

  test("W₃ at M = −1, whose logarithm takes the second rule", async () => {
    const [w, L] = [3, 4];
    // φ = smooth − ln t · t^L (at + c)^(−Λ−1)
    const ofLog = (t) => dd.mul(dd.powInt(t, L), dd.powInt(dd.add(dd.mul(a, t), c), -degree - 1));
    const smooth = await byGauss("w3", w, L, -1, (phi, t) =>
      dd.add(phi, dd.mul(ofLog(t), dd.log(t))),
    );
    const rule = await gaussRuleForQ(w, 40, { logarithmic: true });
    const singular = integrate(rule, (t) => dd.mul(ofLog(t), dd.powInt(t, 1 - w)));
    expect(relativeError(dd.sub(smooth, singular), onGrid("w3", w, L, -1))).toBeLessThan(1e-27);
  });
});

test("sizes out of range are refused", async () => {
  expect(() => gaussLegendre(0)).toThrow(/integer from 1 to 1000, got 0/);
  expect(() => tanhSinh(1e9, 4)).toThrow(RangeError);
  expect(() => tanhSinh(10, NaN)).toThrow(RangeError);
  await expect(gaussRuleForQ(-1, 10)).rejects.toThrow(/w must be an integer from 0/);
  await expect(gaussRuleForQ(1, 1e6)).rejects.toThrow(/points must be/);
  await expect(gaussFromMoments(["1"])).rejects.toThrow(/must be even/);
});

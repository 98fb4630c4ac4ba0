import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as dd from "../../src/specialfns/double-double/index.js";
import { edgeScheme, legendreRatio } from "../../src/specialfns/fermi-dirac/edge.js";
import { panelSum } from "../../src/specialfns/fermi-dirac/panels.js";
import { BREAKPOINTS, ORDERS } from "../../src/specialfns/fermi-dirac/pieces.js";
import { trapezoid } from "../../src/specialfns/fermi-dirac/trapezoid.js";
import * as special from "../../src/specialfns/index.js";
import { decades, forAll, uniform } from "./draw.js";
import { decimalError, epsilons, referenceRows, rowsBeyond } from "./reference.js";

const { fermiDirac, fermiDiracDerivative, inverseFermiDirac, preciseFermiDirac } = special;
const { generalizedFermiDirac, generalizedFermiDiracDerivatives } = special;
const { inverseGeneralizedFermiDirac, preciseGeneralizedFermiDirac } = special;

const expectClose = (actual, expected, bound = 16) =>
  expect(epsilons(actual, expected), `${actual} against ${expected}`).toBeLessThanOrEqual(bound);

const order = fc.oneof(fc.constantFrom(-0.5, 0, 0.5, 1, 1.5, 2.5, 6.5), uniform(-1, 12));
const anyEta = fc.oneof(uniform(-40, 60), decades(1, 6));
const anyTheta = fc.oneof(fc.constant(0), decades(-4, 3));

describe("the reference table", () => {
  const rows = referenceRows("fermi-dirac");
  const at = (row) => [row.k, row.eta, row.theta].map(Number);

  test("doubles are within 16 ε", () => {
    const error = (row) => epsilons(generalizedFermiDirac(...at(row)), row.value);
    expect(rowsBeyond(16, rows, error)).toEqual([]);
  });

  test("double-double is within 1e-20, for every order", () => {
    const error = (row) => decimalError(preciseGeneralizedFermiDirac(...at(row)), row.value);
    expect(rowsBeyond(1e-20, rows, error)).toEqual([]);
  });

  test("the inverse finds each η again", () => {
    const error = (row) => {
      const [k, eta, theta] = at(row);
      const found = inverseGeneralizedFermiDirac(k, Number(row.value), theta);
      // Rounding the value moves η by ε·F/F′.
      const leverage = row.value / generalizedFermiDiracDerivatives(k, eta, theta).eta;
      return Math.abs(found - eta) / (Math.abs(eta) + leverage) / Number.EPSILON;
    };
    expect(rowsBeyond(4, rows, error)).toEqual([]);
  });
});

test("only fermiDirac divides by Γ(k + 1)", () => {
  expectClose(generalizedFermiDirac(1.5, 20, 0), "726.5682839651752334");
  expectClose(fermiDirac(1.5, 20), 726.5682839651752 / (0.75 * Math.sqrt(Math.PI)));
});

describe("the methods", () => {
  test.each(ORDERS)("the fast path for k = %d is within 3 ε at both ends of each piece", (k) => {
    const ends = BREAKPOINTS.flatMap((eta) => [eta - 1e-9, eta]);
    const rows = [-700, -20, ...ends, 1e3, 1e9].map((eta) => ({ eta }));
    const error = ({ eta }) => epsilons(fermiDirac(k, eta), preciseFermiDirac(k, eta));
    expect(rowsBeyond(3, rows, error)).toEqual([]);
  });

  test("the trapezoid rule, the edge scheme and the panels agree where all three apply", () => {
    const halfInteger = fc.constantFrom(-0.5, 0.5, 1.5, 2.5);
    forAll([halfInteger, uniform(500, 1000), uniform(0, 50)], (k, eta, theta) => {
      const general = panelSum({ k, eta, theta }, "value");
      expectClose(trapezoid({ k, eta, theta }), general);
      expectClose(edgeScheme({ k, eta, theta }), general);
    });
  });

  test("the residue factor is a ratio of Legendre functions", () => {
    // Q₁(iy)/P₁(iy) = i(1/y − atan(1/y))
    expectClose(dd.toNumber(legendreRatio(1, dd.ONE)), 1 - Math.PI / 4, 2);
    expectClose(dd.toNumber(legendreRatio(21, dd.divNumber(dd.PI, 55))), 0.2949282041143695, 2);
  });
});

describe("identities", () => {
  test("whole orders reflect into polynomials", () => {
    forAll([uniform(0, 80)], (eta) => {
      expectClose(fermiDirac(0, eta), eta + fermiDirac(0, -eta));
      expectClose(fermiDirac(1, eta) + fermiDirac(1, -eta), eta ** 2 / 2 + Math.PI ** 2 / 6);
      expectClose(fermiDirac(2, eta), fermiDirac(2, -eta) + (eta * (eta ** 2 + Math.PI ** 2)) / 6);
    });
  });

  test("∂/∂η lowers the order", () => {
    forAll([uniform(0, 12), anyEta], (k, eta) => {
      const slope = generalizedFermiDiracDerivatives(k, eta, 0).eta;
      expectClose(slope, k * generalizedFermiDirac(k - 1, eta, 0));
    });
    forAll([uniform(-40, 40)], (eta) => {
      expectClose(fermiDiracDerivative(0, eta), 1 / (1 + Math.exp(-eta)));
    });
  });

  test("by parts, ∂F_{k+1}/∂η = (k + 1)F_k + θ ∂F_k/∂θ", () => {
    forAll([order, anyEta, anyTheta], (k, eta, theta) => {
      const slope = generalizedFermiDiracDerivatives(k + 1, eta, theta).eta;
      const byTheta = generalizedFermiDiracDerivatives(k, eta, theta).theta;
      expectClose(slope, (k + 1) * generalizedFermiDirac(k, eta, theta) + theta * byTheta);
    });
  });

  test("the trapezoid rule gives the derivatives that the panels give", () => {
    const half = fc.integer({ min: 0, max: 10 }).map((n) => n - 0.5);
    forAll([half, uniform(0, 1000), decades(-8, 1.6)], (k, eta, theta) => {
      const found = generalizedFermiDiracDerivatives(k, eta, theta);
      for (const by of ["eta", "theta"]) expectClose(found[by], panelSum({ k, eta, theta }, by), 8);
    });
  });

  test("the inverse inverts, over the whole range of doubles", () => {
    forAll([order, fc.oneof(decades(-300, 20), decades(-3, 3))], (k, value) => {
      const eta = inverseFermiDirac(k, value);
      if (eta === Infinity) return expect(fermiDirac(k, Number.MAX_VALUE)).toBeLessThan(value);
      const step = 4 * Number.EPSILON * Math.max(1, Math.abs(eta));
      expect(fermiDirac(k, eta - step)).toBeLessThan(value * (1 + 4 * Number.EPSILON));
      expect(fermiDirac(k, eta + step)).toBeGreaterThan(value * (1 - 4 * Number.EPSILON));
    });
  });
});

describe("the edges of the domain", () => {
  test("infinite arguments give their limits", () => {
    for (const k of [0.5, 0.3]) {
      expect([fermiDirac(k, -Infinity), fermiDirac(k, Infinity)]).toEqual([0, Infinity]);
      expect([inverseFermiDirac(k, 0), inverseFermiDirac(k, Infinity)]).toEqual([
        -Infinity,
        Infinity,
      ]);
    }
    expect(generalizedFermiDirac(0.5, 0, Infinity)).toBe(Infinity);
  });

  test("the largest double is an η like any other", () => {
    const eta = Number.MAX_VALUE;
    expectClose(Number(preciseGeneralizedFermiDirac(-0.5, eta, 0)), 2 * Math.sqrt(eta));
    expect(fermiDirac(7, eta)).toBe(Infinity);
    // F is about η^0.6·√1000/0.6 there, which is only 5e186.
    expect(inverseGeneralizedFermiDirac(-0.9, 1e300, 2000)).toBe(Infinity);
  });

  test("precise results go on below the smallest double", () => {
    // e^−1000
    const expected = "5.075958897549456765291809e-435";
    expect(decimalError(preciseFermiDirac(0.5, -1000), expected)).toBeLessThan(1e-20);
  });

  test("a refusal names the function, the rule and the argument", () => {
    expect(() => fermiDirac(-1, 0)).toThrow(
      new RangeError("fermiDirac: k must be greater than -1, got k = -1"),
    );
    expect(() => generalizedFermiDirac(0, 0, -1)).toThrow(/^generalizedFermiDirac: theta must not/);
    expect(() => inverseFermiDirac(0.5, -1)).toThrow(/^inverseFermiDirac: the value must not/);
    expect(() => preciseFermiDirac(-1.5, 0)).toThrow(/^preciseFermiDirac: k must be greater/);
  });
});

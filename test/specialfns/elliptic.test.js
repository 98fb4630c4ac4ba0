import { describe, expect, test } from "vitest";
import * as special from "../../src/specialfns/index.js";
import { decades, forAll, uniform } from "./draw.js";
import { epsilons, referenceRows, rowsBeyond } from "./reference.js";

const { ellipticB, ellipticD, ellipticE, ellipticF, ellipticJ, ellipticPi } = special;
const { ellipticBDJ, ellipticCombination, ellipticPiDerivatives } = special;
const { carlsonRC, carlsonRD, carlsonRF, carlsonRJ, cel } = special;
const { PI, abs, atan, atanh, cos, sin, sqrt, tan } = Math;

const INTEGRALS = {
  B: (phi, n, m) => ellipticB(phi, m),
  D: (phi, n, m) => ellipticD(phi, m),
  F: (phi, n, m) => ellipticF(phi, m),
  E: (phi, n, m) => ellipticE(phi, m),
  J: ellipticJ,
  Pi: ellipticPi,
};

const expectClose = (actual, expected, bound = 10) =>
  expect(epsilons(actual, expected), `${actual} against ${expected}`).toBeLessThanOrEqual(bound);

const quadrant = uniform(0, PI / 2);
const belowOne = decades(-3, 3).map((distance) => 1 - distance);

describe("the reference table, principal values and ill-conditioned rows included", () => {
  const rows = referenceRows("elliptic");
  const at = (row) => [row.phi, row.n, row.m].map(Number);

  test.each(Object.keys(INTEGRALS))("%s is within 10 ε", (name) => {
    const error = (row) => epsilons(INTEGRALS[name](...at(row)), row[name]);
    expect(rowsBeyond(10, rows, error)).toEqual([]);
  });

  test.each(["B", "D", "J"])("%s, computed with the other two, is within 10 ε", (name) => {
    const error = (row) => epsilons(ellipticBDJ(...at(row))[name], row[name]);
    expect(rowsBeyond(10, rows, error)).toEqual([]);
  });

  test("a linear combination is the sum of its terms", () => {
    const weights = { B: 2, D: -3, J: 0.5, F: 1.25, E: -1, Pi: 4 };
    const error = (row) => {
      const terms = Object.entries(weights).map(([name, weight]) => weight * row[name]);
      const sum = terms.reduce((total, term) => total + term);
      const size = terms.reduce((total, term) => total + abs(term), Number.MIN_VALUE);
      return abs(ellipticCombination(...at(row), weights) - sum) / size / Number.EPSILON;
    };
    expect(rowsBeyond(10, rows, error)).toEqual([]);
  });
});

test.each([
  [ellipticF, [0.9272952180016123, 0.6835937500000001], "1.0259330100195333718"],
  [ellipticE, [0.9002019046776508, 0.12706025328636256], "0.88690577551661223539"],
  [ellipticF, [0.3, 11.45], "0.47277169315936306898"],
  [ellipticE, [6.283185307179586, 1], "3.9999999999999997551"],
  [ellipticPi, [6.283185307179586, 2, 0.5], "-1.2541787338607364108"],
])("%o at %j, which has broken other libraries, is right", (integral, args, value) => {
  expectClose(integral(...args), value);
});

describe("identities", () => {
  test("halving agrees with Carlson's duplication", () => {
    forAll([quadrant, belowOne, belowOne], (phi, n, m) => {
      const [s, x] = [sin(phi), cos(phi) ** 2];
      const [d2, gap] = [x + (1 - m) * s * s, x + (1 - n) * s * s];
      expectClose(ellipticF(phi, m), s * carlsonRF(x, d2, 1));
      expectClose(ellipticD(phi, m), (s ** 3 * carlsonRD(x, d2, 1)) / 3);
      expectClose(ellipticJ(phi, n, m), (s ** 3 * carlsonRJ(x, d2, 1, gap)) / 3);
    });
  });

  test("every integral is odd, and gains twice its complete value in a half turn", () => {
    forAll([uniform(0, 1.4), uniform(-3, 0.9), uniform(-3, 0.9)], (phi, n, m) => {
      for (const [name, integral] of Object.entries(INTEGRALS)) {
        const complete = special[`completeElliptic${name === "F" ? "K" : name}`];
        const quarter = complete.length === 2 ? complete(n, m) : complete(m);
        expect(integral(-phi, n, m)).toBe(-integral(phi, n, m));
        expectClose(integral(phi + 3 * PI, n, m), integral(phi, n, m) + 6 * quarter);
      }
    });
  });

  test("the complete integrals obey Legendre's relation", () => {
    const { completeEllipticE: E, completeEllipticK: K } = special;
    forAll([uniform(0, 1)], (m) => {
      expectClose(E(m) * K(1 - m) + E(1 - m) * K(m), PI / 2 + K(m) * K(1 - m));
    });
  });

  test("m = 0 and m = 1 give elementary functions", () => {
    forAll([quadrant, belowOne], (phi, n) => {
      expectClose(ellipticF(phi, 0), phi);
      expectClose(ellipticPi(phi, n, 0), atan(sqrt(1 - n) * tan(phi)) / sqrt(1 - n));
      expectClose(ellipticPi(phi, 1, 0), tan(phi));
      expectClose(ellipticE(phi, 1), sin(phi));
      expectClose(ellipticF(phi, 1), Math.asinh(tan(phi)));
    });
  });

  test("past the pole at m = 0, Π is the real part of the arctangent", () => {
    forAll([uniform(1, 1.5), uniform(3, 100)], (phi, n) => {
      const root = sqrt(n - 1);
      expectClose(ellipticPi(phi, n, 0), atanh(1 / (root * tan(phi))) / root);
    });
  });

  test("the turning point asin(1/√m) is in the domain, however it rounds", () => {
    forAll([uniform(1.1, 50)], (m) => {
      const expected = special.completeEllipticB(1 / m) / sqrt(m);
      expectClose(ellipticE(Math.asin(1 / sqrt(m)), m), expected);
    });
  });

  test("the derivatives of Π match central differences, on both sides of the pole", () => {
    const h = 1e-5;
    for (const n of [-4, 0, 0.3, 1, 5]) {
      forAll(
        [uniform(0.8, 1.2), uniform(-2, 0.8)],
        (phi, m) => {
          const slope = (dn, dm) =>
            (ellipticPi(phi, n + dn, m + dm) - ellipticPi(phi, n - dn, m - dm)) / (2 * h);
          const derivatives = ellipticPiDerivatives(phi, n, m);
          expect(derivatives.n).toBeCloseTo(slope(h, 0), 7);
          expect(derivatives.m).toBeCloseTo(slope(0, h), 7);
        },
        20,
      );
    }
  });

  test("cel is a combination of Carlson's integrals, for either sign of p", () => {
    forAll([decades(-2, 2), uniform(-5, 5), uniform(-2, 2), uniform(-2, 2)], (kc, p, a, b) => {
      const first = a * carlsonRF(0, kc * kc, 1);
      const third = ((b - p * a) * carlsonRJ(0, kc * kc, 1, p)) / 3;
      expect(abs(cel(kc, p, a, b) - first - third)).toBeLessThan(1e-13 * (abs(first) + abs(third)));
    });
  });

  test("R_C is an arctangent, a logarithm, or the principal value of one", () => {
    expectClose(carlsonRC(0, 0.25), PI, 2);
    expectClose(carlsonRC(2.25, 2), Math.LN2, 2);
    expectClose(carlsonRC(0.25, -2), Math.LN2 / 3, 2);
  });
});

describe("the edges of the domain", () => {
  test("a true divergence is a signed infinity", () => {
    expect([ellipticF(2, 1), ellipticD(-2, 1)]).toEqual([Infinity, -Infinity]);
    expect([ellipticPi(2, 1, 0.5), ellipticJ(-2, 1, 0.5)]).toEqual([Infinity, -Infinity]);
    expect(ellipticPi(2, 3, 1)).toBe(-Infinity);
    expect(special.completeEllipticK(1)).toBe(Infinity);
    expect([carlsonRF(0, 0, 1), carlsonRJ(1, 2, 3, 0)]).toEqual([Infinity, Infinity]);
  });

  test("B and E stay finite at m = 1, and so does a combination of them", () => {
    expect([special.completeEllipticB(1), special.completeEllipticE(1)]).toEqual([1, 1]);
    expectClose(ellipticCombination(2, 1, 1, { B: 1, E: 2, F: 0 }), 3 * (2 - sin(2)));
  });

  test("infinite arguments give their limits", () => {
    expect(ellipticF(-Infinity, 0.5)).toBe(-Infinity);
    expect([ellipticF(1, -Infinity), ellipticE(1, -Infinity)]).toEqual([0, Infinity]);
    expect(ellipticPi(1, -Infinity, 0.5)).toBe(0);
  });

  test("a tiny R_J of far-flung arguments does not underflow on the way", () => {
    // R_D(0, y, z) → 3(ln 4√(z/y) − 1)/z^(3/2) as y/z → 0.
    expectClose(carlsonRD(0, 2 ** -1000, 2 ** 640), 3 * (822 * Math.LN2 - 1) * 2 ** -960);
  });

  test("a refusal names the function, the rule and the arguments", () => {
    expect(() => ellipticF(1, 2)).toThrow(
      new RangeError("ellipticF: for m > 1, |phi| must not exceed asin(1/√m), got phi = 1, m = 2"),
    );
    expect(() => ellipticPi(PI, 0, 2)).toThrow(/^ellipticPi: for m > 1/);
    expect(() => special.completeEllipticK(1.5)).toThrow(/^completeEllipticK: m must not exceed 1/);
    expect(() => carlsonRD(-1, 1, 1)).toThrow(/^carlsonRD: x, y and z must not be negative/);
    expect(() => ellipticCombination(1, 0, 0, { K: 1 })).toThrow(/weights are B, D, J, F, E/);
  });
});

test("K and E agree with Carlson's forms at both ends of every piece of their tables", () => {
  for (let point = 0; point < 1024; point++) {
    for (const m of [point + 1e-9, point + 1 - 1e-9].map((x) => x / 1024)) {
      const K = special.carlsonRF(0, 1 - m, 1);
      const E = ((1 - m) / 3) * (special.carlsonRD(0, 1 - m, 1) + special.carlsonRD(0, 1, 1 - m));
      expect(Math.abs(special.completeEllipticK(m) / K - 1)).toBeLessThan(8 * Number.EPSILON);
      expect(Math.abs(special.completeEllipticE(m) / E - 1)).toBeLessThan(8 * Number.EPSILON);
    }
  }
});

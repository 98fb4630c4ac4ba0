import { describe, expect, test } from "vitest";
import * as accelerators from "../../src/specialfns/accelerators/index.js";
import * as dd from "../../src/specialfns/double-double/index.js";
import { absoluteError, relativeError } from "./digits.js";

const { levinU, levinTPrime, pairTerms, richardson, weniger1, weniger2, wynnRho } = accelerators;
const all = Object.entries({ levinU, levinTPrime, weniger1, weniger2, wynnRho, richardson });

/** Terms n = 1…count. */
const series = (count, term) => Array.from({ length: count }, (_, i) => term(i + 1));
const factorial = (n) => (n > 1 ? BigInt(n) * factorial(n - 1) : 1n);

const known = {
  "ζ(2)": [series(30, (n) => dd.ratio(1, n * n)), dd.divNumber(dd.mul(dd.PI, dd.PI), 6)],
  "ζ(3/2)": [
    series(30, (n) => dd.div(dd.ONE, dd.sqrt(dd.from(n ** 3)))),
    "2.61237534868548834334856756792407163",
  ],
  "ln 2": [series(30, (n) => dd.ratio(-((-1) ** n), n)), dd.LN2],
  "Euler's divergent series": [
    series(30, (n) => dd.fromRational((-1n) ** BigInt(n - 1) * factorial(n - 1))),
    "0.596347362323194074341078499369279376",
  ],
};

describe("known sums", () => {
  test.each([
    ["levinU", "ζ(2)", 19, 9],
    ["levinU", "ζ(3/2)", 18, 8],
    ["levinU", "ln 2", 30, 15],
    ["levinTPrime", "ln 2", 30, 15],
    ["weniger2", "ln 2", 30, 15],
    ["weniger2", "Euler's divergent series", 16, 10],
    ["wynnRho", "ζ(2)", 19, 9],
    ["richardson", "ζ(2)", 19, 9],
    ["richardson", "ζ(3/2)", 18, 8, { decay: 1.5 }],
  ])("%s sums %s to %i digits, and to %i from doubles", (name, label, digits, fewer, options) => {
    const [terms, sum] = known[label];
    for (const [given, expected] of [
      [terms, digits],
      [Float64Array.from(terms, dd.toNumber), fewer],
    ]) {
      const { doubleDouble, errorEstimate } = accelerators[name](given, options);
      expect(relativeError(doubleDouble, sum)).toBeLessThan(10 ** -expected);
      expect(absoluteError(doubleDouble, sum)).toBeLessThan(errorEstimate + 1e-31);
    }
  });

  test("Richardson in even steps gains more on Σ (n + ½)⁻² = π²/2", () => {
    const terms = series(30, (n) => dd.ratio(4, (2 * n - 1) ** 2));
    const { doubleDouble } = richardson(terms, { step: 2 });
    expect(relativeError(doubleDouble, dd.ldexp(dd.mul(dd.PI, dd.PI), -1))).toBeLessThan(1e-24);
  });

  test("pairing smooths two interleaved series, Σ (2 + (−1)ⁿ)/n² = π²/4", () => {
    const terms = series(51, (n) => dd.ratio(2 + (-1) ** n, n * n));
    const sum = dd.ldexp(dd.mul(dd.PI, dd.PI), -2);
    expect(relativeError(levinU(pairTerms(terms)).doubleDouble, sum)).toBeLessThan(1e-18);
    expect(relativeError(levinU(terms).doubleDouble, sum)).toBeGreaterThan(1e-4);
  });
});

// Order 3 on 1 + 1/4 + 1/9 + …, from the defining formulas in exact rational arithmetic.
test.each([
  ["levinU", 355, 216],
  ["levinTPrime", 253, 162],
  ["weniger1", 497, 324],
  ["weniger2", 923, 594],
  ["wynnRho", 73193, 44496],
])("%s has its defining value at order 3", (name, numerator, denominator) => {
  const { doubleDouble } = accelerators[name](known["ζ(2)"][0], { order: 3 });
  expect(relativeError(doubleDouble, dd.ratio(numerator, denominator))).toBeLessThan(1e-29);
});

test("a series that a low order sums exactly does not upset the higher ones", () => {
  expect(levinU(series(20, (n) => 0.5 ** n)).value).toBe(1);
  expect(wynnRho(series(20, (n) => dd.ratio(1, n * (n + 1)))).value).toBe(1);
});

test.each(all)("%s does not depend on the terms' scale", (_, sum) => {
  const terms = series(12, (n) => 1 / n ** 2);
  for (const scale of [2 ** -1000, 2 ** 1010]) {
    expect(sum(terms.map((term) => term * scale)).value / scale).toBe(sum(terms).value);
  }
});

test("Wynn's ρ claims no digits that it lacks when its table breaks down", () => {
  const { doubleDouble, errorEstimate } = wynnRho([
    1,
    0.3,
    0.2,
    0.01,
    0.005,
    ...series(9, (n) => 1e-200 / n),
  ]);
  expect(absoluteError(doubleDouble, 1.515)).toBeLessThanOrEqual(errorEstimate);
});

test("zero terms in between are passed over", () => {
  const terms = known["ln 2"][0].flatMap((term) => [term, 0]);
  expect(relativeError(levinU(terms).doubleDouble, dd.LN2)).toBeLessThan(1e-30);
});

test.each(all)(
  "%s adds up a series that has ended, passes NaN on, and refuses bad input",
  (name, sum) => {
    expect(sum([1, "2.5", 3, 0, 0, 0, 0]).value).toBe(6.5);
    expect(sum([1, NaN, 3, 4]).value).toBeNaN();
    expect(() => sum((n) => 1 / n)).toThrow(`${name}: the terms must be a list, got function`);
    expect(() => sum([1, 2])).toThrow(`${name}: at least 3 terms are needed, got 2`);
    expect(() => sum([1, Infinity, 2])).toThrow(/finite number, got Infinity at 1/);
    expect(() => sum([1, 0.3, 0.1], { order: 9 })).toThrow(/order must be an integer from 0 to/);
  },
);

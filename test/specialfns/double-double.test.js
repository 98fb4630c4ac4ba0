import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as dd from "../../src/specialfns/double-double/index.js";
import { Vector } from "../../src/specialfns/double-double/vector.js";
import { memoize } from "../../src/specialfns/memoize.js";
import { relativeError } from "./digits.js";

const seeded = { seed: 106, numRuns: 200 };
const integers = fc.bigInt({ min: 1n, max: 10n ** 40n });

describe("elementary functions", () => {
  const functions = {
    ...dd,
    sin: (x) => dd.sinCos(x)[0],
    cos: (x) => dd.sinCos(x)[1],
    atan: (x) => dd.atan2(x, dd.ONE),
  };

  // From mpmath at 50 digits.
  test.each([
    ["exp", "-0.3", "0.740818220681717866066873779317816872"],
    ["exp", "650.125", "2.21666491479017086446761837889318784e+282"],
    ["expm1", "1e-20", "1.000000000000000000005e-20"],
    ["expm1", "0.4375", "0.548830298634133097998551984595492338"],
    ["log", "1e-200", "-460.517018598809136803598290936872842"],
    ["log", "0.7", "-0.356674943938732378912638711241184478"],
    ["log1p", "-1e-9", "-1.00000000050000000033333333358333333e-9"],
    ["log1p", "5", "1.79175946922805500081247735838070227"],
    ["sqrt", "0.65", "0.806225774829854965236661323030377113"],
    ["sin", "355", "-3.01443533594884492143302800086500996e-5"],
    ["cos", "-1000.5", "0.0971069014443852641226388708242569888"],
    ["atan", "-7", "-1.42889927219073269641847007453719836"],
  ])("%s(%s) has 31 digits", (name, x, expected) => {
    expect(relativeError(functions[name](dd.parse(x)), expected)).toBeLessThan(1e-31);
  });

  test("powInt refuses a power that is no integer", () => {
    expect(() => dd.powInt(dd.PI, 0.5)).toThrow("n must be an integer, got 0.5");
  });

  test("exp and log keep the limits of doubles", () => {
    const at = (f, x) => dd.toNumber(f(dd.from(x)));
    expect([710, Infinity, -800, NaN].map((x) => at(dd.exp, x))).toEqual([
      Infinity,
      Infinity,
      0,
      NaN,
    ]);
    expect([0, 1, -1, Infinity].map((x) => at(dd.log, x))).toEqual([-Infinity, 0, NaN, Infinity]);
    expect(at(dd.exp, 709.5) / Math.exp(709.5)).toBeCloseTo(1, 14);
  });
});

describe("decimals", () => {
  test("0.65 is read as 13/20, not as the nearest double", () => {
    expect(relativeError(dd.mulNumber(dd.parse("0.65"), 20), 13)).toBeLessThan(1e-32);
    expect(dd.format(dd.from(0.65))).toBe("6.5000000000000002220446049250313e-1");
  });

  test("a double prints as toExponential prints it", () => {
    const doubles = fc.double().filter((x) => !Object.is(x, -0));
    const check = (x, digits) => dd.format(dd.from(x), digits) === x.toExponential(digits - 1);
    fc.assert(fc.property(doubles, fc.integer({ min: 1, max: 40 }), check), seeded);
    expect(dd.format(dd.parse("9.9999"), 3)).toBe("1.00e+1");
  });

  test("31 digits survive reading and printing", () => {
    const mantissas = fc.bigInt({ min: 10n ** 30n, max: 10n ** 31n - 1n }).map(String);
    const check = (digits, exponent) => {
      const text = `-${digits[0]}.${digits.slice(1)}e${exponent < 0 ? "" : "+"}${exponent}`;
      expect(dd.format(dd.parse(text), 31)).toBe(text);
    };
    fc.assert(fc.property(mantissas, fc.integer({ min: -280, max: 300 }), check), seeded);
  });

  test.each(["", ".", "1e", "0x10", "1,5", "Infinity"])('"%s" is no decimal', (text) => {
    expect(() => dd.parse(text)).toThrow(SyntaxError);
  });

  test("an exponent far out of range is not expanded", () => {
    expect(dd.parse("1e999999999999")).toEqual([0, Infinity]);
    expect(dd.parse("1e-999999999999")).toEqual([0, 0]);
  });
});

test("scalar and vector arithmetic agree with exact rationals", () => {
  const check = (p, q, r) => {
    const [x, y] = [dd.fromRational(p, r), dd.fromRational(q, r)];
    const [xs, ys] = [Vector.of([x, y]), Vector.of([y, x])];
    const results = [
      [dd.add(x, y), p + q, r],
      [dd.mul(x, y), p * q, r * r],
      [dd.div(x, y), p, q],
      [dd.powInt(x, -3), r ** 3n, p ** 3n],
      [new Vector(2).setProduct(xs, ys).at(1), p * q, r * r],
      [new Vector(2).setQuotient(xs, ys).at(0), p, q],
      [new Vector(2).setPower(xs, 3).at(1), q ** 3n, r ** 3n],
      [new Vector(2).fill(x).addScaled(y, xs).at(0), p * r + p * q, r * r],
      [xs.dot(ys), 2n * p * q, r * r],
    ];
    for (const [actual, numerator, denominator] of results) {
      expect(relativeError(actual, dd.fromRational(numerator, denominator))).toBeLessThan(2e-31);
    }
  };
  fc.assert(fc.property(integers, integers, integers, check), seeded);
});

test("a full store of tables drops the one unused for longest", () => {
  const built = [];
  const build = (size) => built.push(size) && { size };
  const table = memoize(build, 10, ({ size }) => size);
  [4, 5, 4, 3, 4, 5].forEach((size) => table(size));
  expect(built).toEqual([4, 5, 3, 5]);
});

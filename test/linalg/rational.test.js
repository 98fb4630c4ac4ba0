import { describe, expect, it } from "vitest";
import { rippleGrid } from "../../src/linalg/rational/grid.js";
import { ridgeSolver } from "../../src/linalg/dense/qr.js";
import { weightFitter } from "../../src/linalg/rational/partial-fractions.js";
import { relocatePoles } from "../../src/linalg/rational/relocate.js";
import { spectralSums } from "../../src/linalg/rational/spectral-sums.js";
import { zerosOf } from "../../src/linalg/rational/zeros.js";

const complex = (re, im) => ({ re, im });
const near = (re, im, digits) => complex(expect.closeTo(re, digits), expect.closeTo(im, digits));
const interval = { lower: -10, upper: 30 };

describe("rational approximation", () => {
  it("fits the textbook line through four points by least squares", () => {
    const solve = ridgeSolver([Float64Array.of(1, 1, 1, 1), Float64Array.of(1, 2, 3, 4)], 0);
    const [intercept, slope] = solve(Float64Array.of(6, 5, 7, 10));
    expect(intercept).toBeCloseTo(3.5, 13);
    expect(slope).toBeCloseTo(1.4, 13);
  });

  it("shares a coefficient evenly between equal columns", () => {
    const column = () => Float64Array.of(1, 2, 2);
    const [first, second] = ridgeSolver([column(), column()], 1e-5)(Float64Array.of(4, 8, 8));
    expect(first).toBeCloseTo(2, 6);
    expect(second).toBeCloseTo(2, 6);
  });

  it("lays a Chebyshev grid where there are no poles", () => {
    const grid = rippleGrid([], { lower: -1, upper: 1 }, 4);
    for (let j = 0; j <= 8; j++) expect(grid[j]).toBeCloseTo(-Math.cos((Math.PI * j) / 8), 14);
  });

  it("recovers the constant and the weight of a rational function", () => {
    const poles = [complex(1, 2)];
    const fit = weightFitter(poles, rippleGrid(poles, interval, 2));
    const { constant, weights } = fit((x) => 3 + (5 * (x - 1) + 8) / ((x - 1) ** 2 + 4));
    expect(constant).toBeCloseTo(3, 12);
    expect(weights).toEqual([near(5, -4, 12)]);
  });

  it("finds the zeros ±2i of (x² + 4)/(x² + 1)", () => {
    const zeros = zerosOf({ constant: 1, poles: [complex(0, 1)], weights: [complex(0, -3)] });
    expect(zeros.sort((a, b) => a.im - b.im)).toEqual([near(0, -2, 12), near(0, 2, 12)]);
  });

  it("moves poles onto those of two rational functions in one step", () => {
    const start = [complex(0, 4), complex(10, 10)];
    const functions = [(x) => 1 / ((x - 1) ** 2 + 4), (x) => x / ((x - 20) ** 2 + 9)];
    const grid = rippleGrid(start, interval, 4);
    const poles = relocatePoles(start, functions, grid, { clearance: 1, damping: 1e-14 });
    expect(poles).toEqual([near(1, 2, 8), near(20, 3, 8)]);
  });

  it("sums a smooth function over points that it knows only by their moments", () => {
    const points = [-9, -2.5, 0.1, 0.7, 4, 28];
    const total = (g) => points.reduce((sum, x) => sum + g(x), 0);
    const poles = [3, 6, 12, 24, 48].map((height) => complex(0, height));
    const sums = spectralSums(poles, rippleGrid(poles, interval, 4), {
      count: points.length,
      sum: total((x) => x),
      reciprocals: poles.map(({ im }) =>
        complex(
          total((x) => x / (x * x + im * im)),
          total((x) => im / (x * x + im * im)),
        ),
      ),
      logarithms: poles.map(({ im }) =>
        complex(
          total((x) => Math.log(Math.hypot(x, im))),
          total((x) => Math.atan2(-im, x)),
        ),
      ),
    });
    const smooth = (x) => Math.hypot(x, 10) + Math.atan(x / 8);
    expect(sums(smooth)).toBeCloseTo(total(smooth), 5);
  });
});

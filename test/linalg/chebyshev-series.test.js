import { expect, test } from "vitest";
import {
  chebyshevCoefficients,
  decayRate,
  firstMoment,
  seriesTrace,
} from "../../src/linalg/chebyshev/series.js";

test("1/(a − x) has the coefficients 2e^(−rk)/sinh r, where a = cosh r", () => {
  const rate = 0.7;
  const coefficients = chebyshevCoefficients((x) => 1 / (Math.cosh(rate) - x), 60);
  coefficients.forEach((c, k) => {
    expect(c).toBeCloseTo(((k === 0 ? 1 : 2) * Math.exp(-rate * k)) / Math.sinh(rate), 14);
  });
});

test("the decay rate at cos(θ + ir) is r, however near the interval", () => {
  for (const rate of [1e-9, 1e-3, 0.7, 20]) {
    for (const angle of [0.3, Math.PI / 2, 2.9]) {
      const z = { re: Math.cos(angle) * Math.cosh(rate), im: Math.sin(angle) * Math.sinh(rate) };
      expect(decayRate(z) / rate).toBeCloseTo(1, 12);
    }
  }
});

test("moments give the traces of p(X) and of X·p(X)", () => {
  const levels = [-0.9, -0.2, 0.1, 0.75];
  const total = (f) => levels.reduce((sum, x) => sum + f(x), 0);
  const coefficients = chebyshevCoefficients(Math.exp, 18);
  const moments = new Float64Array(19).map((_, k) => total((x) => Math.cos(k * Math.acos(x))));
  expect(seriesTrace(coefficients, moments)).toBeCloseTo(total(Math.exp), 13);
  expect(firstMoment(coefficients, moments)).toBeCloseTo(
    total((x) => x * Math.exp(x)),
    13,
  );
});

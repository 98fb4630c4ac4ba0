import fc from "fast-check";
import { expect, test } from "vitest";
import { digamma } from "../../src/specialfns/digamma.js";

// Re z, Im z, Re ψ and Im ψ, from mpmath at 30 digits.
const REFERENCE = [
  [1, 0, -0.577215664901532861, 0],
  [0.5, 0, -1.96351002602142348, 0],
  [0.001, 0.002, -200.575567136562226, 400.003285057766277],
  [1.5, -3, 1.14794058573289809, -1.2464719820112263],
  [11.9, 0.4, 2.43454755579773692, 0.035050946640594457],
  [20.5, 654.3, 6.48403281800794711, 1.54023881735761147],
  [80.5, -0.01, 4.38203315272473853, -0.000124998371833841138],
  [1025.5, 1e7, 16.1180956562114443, 1.57069382679525558],
  [3, 1e200, 460.517018598809137, 1.57079632679489662],
];

test.each(REFERENCE)("digamma at %d + %di matches the reference", (x, y, re, im) => {
  const psi = digamma({ re: x, im: y });
  const scale = Math.max(1, Math.hypot(re, im));
  expect(Math.hypot(psi.re - re, psi.im - im)).toBeLessThan(2e-15 * scale);
});

test("Im ψ(1/2 + iy) is (π/2) tanh πy", () => {
  const check = (y) => {
    const exact = (Math.PI / 2) * Math.tanh(Math.PI * y);
    expect(Math.abs(digamma({ re: 0.5, im: y }).im - exact)).toBeLessThan(4e-15);
  };
  fc.assert(
    fc.property(
      fc.integer({ min: -3000, max: 3000 }).map((n) => n / 100),
      check,
    ),
    { seed: 1 },
  );
});

test.each([0, -1.5, NaN])("digamma refuses Re z = %d", (re) => {
  expect(() => digamma({ re, im: 1 })).toThrow(/Re z must be positive/);
});

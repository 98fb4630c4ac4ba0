import { describe, expect, it } from "vitest";
import { andersonModel, factorize } from "../../src/index.js";
import { denseInverse, denseShifted } from "../support/dense.js";
import { backends } from "../support/backends.js";
import { randomMatrix, randomStream } from "../support/random.js";

/** The largest error of any of the vectors, beside that vector's largest element. */
function worstError(matrix, shift, b, x, count) {
  const { size, re, im } = denseInverse(denseShifted(matrix, shift));
  const errors = Array.from({ length: count }, (_, k) => {
    let [error, largest] = [0, Number.MIN_VALUE];
    for (let i = 0; i < size; i++) {
      let [u, v] = [0, 0];
      for (let j = 0; j < size; j++) {
        const [p, q] = [b.re[j * count + k], b.im?.[j * count + k] ?? 0];
        u += re[i * size + j] * p - im[i * size + j] * q;
        v += re[i * size + j] * q + im[i * size + j] * p;
      }
      largest = Math.max(largest, Math.hypot(u, v));
      const at = i * count + k;
      error = Math.max(error, Math.hypot(u - x.re[at], v - (x.im?.[at] ?? 0)));
    }
    return error / largest;
  });
  return Math.max(...errors);
}

describe.each(backends)("solveMany on %s", (backend) => {
  it.each([
    [false, 0, false],
    [false, 0, true],
    [false, 0.01, false],
    [true, 0, true],
  ])("matches a dense inverse: complex H %s, Im z %d, complex B %s", (complex, im, isComplex) => {
    const random = randomStream(3);
    const matrix = randomMatrix({ size: 70, degree: 4, complex, symmetry: "none" }, random);
    const [shift, sizes] = [{ re: 0.3, im }, [1, 1e-200, 0, 1e150, 1, 1, 1, 1, 1]];
    const draw = () => Float64Array.from({ length: 70 * 9 }, (_, e) => random() * sizes[e % 9]);
    const b = isComplex ? { re: draw(), im: draw() } : { re: draw() };
    const before = structuredClone(b);
    const x = factorize(matrix, { shift, backend }).solveMany(b, 9);
    expect(worstError(matrix, shift, b, x, 9)).toBeLessThan(1e-11);
    expect(Boolean(x.im)).toBe(complex || isComplex || im !== 0);
    expect(b).toEqual(before);
  });

  it("keeps a tiny right-hand side", () => {
    const { re } = factorize(
      [
        [2, 1],
        [1, 3],
      ],
      { backend },
    ).solve([3e-200, 4e-200]);
    for (const x of re) expect(1e200 * x).toBeCloseTo(1, 14);
  });

  it.each([1e-3, 1e-6, 1e-9])("refines where a subtree has a level %d from the shift", (im) => {
    const { matrix, geometry } = andersonModel({ size: [10, 12], boundary: "open", disorder: 0 });
    const [shift, random] = [{ re: matrix.re[0], im }, randomStream(5)];
    const b = { re: Float64Array.from({ length: 120 * 5 }, random) };
    const x = factorize(matrix, { geometry, shift, backend }).solveMany(b, 5);
    expect(worstError(matrix, shift, b, x, 5)).toBeLessThan(1e-11);
  });
});

it("refuses a block of the wrong size, and warns of a nearly singular matrix", () => {
  const warnings = [];
  const hilbert = Array.from({ length: 9 }, (_, i) =>
    Array.from({ length: 9 }, (_, j) => 1 / (i + j + 1)),
  );
  const factor = factorize(hilbert, { onWarning: (message) => warnings.push(message) });
  const b = Array.from({ length: 18 }, (_, e) => Math.sin(e * e));
  expect(() => factor.solveMany([1, 2, 3], 2)).toThrow(/9 × 2 numbers, got 3/);
  expect(() => factor.solveMany([], 0)).toThrow(/1 or more/);
  expect(() => factor.solveMany(b.with(7, NaN), 2)).toThrow(/not finite/);
  factor.solveMany(b, 2);
  expect(warnings).toEqual([expect.stringMatching(/nearly singular/)]);
});

it("a factor's selectedInverse gives every element of a dense input when it is detached", () => {
  const { selectedInverse } = factorize([
    [2, 0],
    [0, 4],
  ]);
  expect([...selectedInverse().elements.re]).toEqual([0.5, 0, 0, 0.25]);
});

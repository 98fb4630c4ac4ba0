import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { andersonModel } from "../../src/electronic/models/anderson.js";
import {
  ComputationError,
  factorize,
  InputError,
  selectedInverse,
} from "../../src/linalg/index.js";
import { Executor } from "../../src/linalg/tasks/execute.js";
import { begin } from "../../src/linalg/tasks/elimination.js";
import { preparePencil } from "../../src/linalg/pencil.js";
import { backends } from "../support/backends.js";
import * as dense from "../support/dense.js";
import { matrixOf, randomMatrix, randomStream } from "../support/random.js";

const kinds = [
  { complex: false, symmetry: "symmetric" },
  { complex: false, symmetry: "none" },
  { complex: true, symmetry: "symmetric" },
  { complex: true, symmetry: "hermitian" },
  { complex: true, symmetry: "none" },
];

const cases = fc.record({
  size: fc.integer({ min: 1, max: 130 }),
  degree: fc.constantFrom(1, 4, 9, 200),
  diagonal: fc.constantFrom(0, 1e-9, 1),
  shift: fc.constantFrom({ re: 0, im: 0 }, { re: 0.3, im: 0 }, { re: -0.2, im: 0.05 }),
  seed: fc.nat(),
});

/** A random matrix that is far from singular, its dense inverse, and the error to allow. */
function wellPosed(kind, { shift, seed, ...shape }) {
  const matrix = randomMatrix({ ...kind, ...shape }, randomStream(seed));
  const g = dense.denseInverse(dense.denseShifted(matrix, shift));
  const norm = Math.sqrt(g.re.reduce((sum, re, k) => sum + re * re + g.im[k] ** 2, 0));
  fc.pre(norm < 1e4);
  return { matrix, g, tolerance: 1e-13 * norm * (1 + norm) };
}

function largestDifference(x, y) {
  const at = (k) => Math.hypot(x.re[k] - y.re[k], (x.im?.[k] ?? 0) - y.im[k]);
  return y.re.reduce((largest, _, k) => Math.max(largest, at(k)), 0);
}

function count(matrix, shift, backend, geometry) {
  const { analysis, pencil } = preparePencil(matrix, undefined, { geometry });
  return new Executor(analysis, backend).execute(pencil, { kind: "count", shift });
}

describe.each(backends)("on %s", (backend) => {
  describe.each(kinds)("complex: $complex, symmetry: $symmetry", (kind) => {
    test("G on the pattern and ln det match dense algebra", async () => {
      const property = fc.asyncProperty(cases, async (given) => {
        const { matrix, g, tolerance } = wellPosed(kind, given);
        const options = { shifts: [given.shift], elements: true, backend };
        const [{ elements, logDeterminant }] = (await selectedInverse(matrix, options)).results;
        expect(largestDifference(elements, dense.onPattern(g, elements))).toBeLessThan(tolerance);
        expect(Boolean(elements.im)).toBe(Boolean(matrix.im) || given.shift.im !== 0);
        expect(logDeterminant.re).toBeCloseTo(g.logDeterminant.re, 8);
        expect(Math.sin((logDeterminant.im - g.logDeterminant.im) / 2)).toBeCloseTo(0, 8);
      });
      await fc.assert(property, { seed: 2, numRuns: 20 });
    });

    test("solves, and elements off the pattern, match dense algebra", () => {
      const property = fc.property(cases, (given) => {
        const { matrix, g, tolerance } = wellPosed(kind, given);
        const { size, shift } = given;
        const factor = factorize(matrix, { shift, backend });
        const positions = [0, 1, 2, 3, 4].map((k) => [(37 * k) % size, (11 * (k >> 1)) % size]);
        const at = (part) => positions.map(([i, j]) => part[i * size + j]);
        const exact = { re: at(g.re), im: at(g.im) };
        expect(largestDifference(factor.elementsAt(positions), exact)).toBeLessThan(tolerance);

        // Asked for after a solve, and before another: neither may use the factor up.
        const { diagonal } = factor.selectedInverse();
        expect(largestDifference(diagonal, dense.diagonalOf(g))).toBeLessThan(tolerance);
        const rowSums = (part) =>
          Array.from({ length: size }, (_, i) =>
            part.subarray(i * size, (i + 1) * size).reduce((a, b) => a + b),
          );
        const x = factor.solve(new Array(size).fill(1));
        const sums = { re: rowSums(g.re), im: rowSums(g.im) };
        expect(largestDifference(x, sums)).toBeLessThan(tolerance);
      });
      fc.assert(property, { seed: 3, numRuns: 8 });
    });
  });

  test("the inertia of a Hermitian matrix counts its eigenvalues", () => {
    const property = fc.property(cases, fc.boolean(), ({ shift, seed, ...shape }, complex) => {
      const small = { ...shape, size: Math.ceil(shape.size / (complex ? 2 : 1)) };
      const matrix = randomMatrix({ ...small, complex, symmetry: "hermitian" }, randomStream(seed));
      const energies = dense.eigenvalues(matrix);
      fc.pre(energies.every((e) => Math.abs(e - shift.re) > 1e-11));
      const below = energies.filter((e) => e < shift.re).length;
      expect(count(matrix, shift.re, backend)).toMatchObject({ negative: below, zero: 0 });
    });
    fc.assert(property, { seed: 4, numRuns: 30 });
  });

  test("the clean lattice at its band centre, where every diagonal entry is zero", async () => {
    // cos(aπ/41) + cos(bπ/31) is never 0, and the spectrum is symmetric about 2.
    const { matrix, geometry } = andersonModel({ size: [40, 30], boundary: "open", disorder: 0 });
    expect(count(matrix, 2, backend, geometry)).toMatchObject({ negative: 600, zero: 0 });
    const { results, residual } = await selectedInverse(matrix, { shifts: [2], geometry, backend });
    expect(Math.max(...results[0].diagonal.re.map(Math.abs))).toBeLessThan(1e-11);
    expect(residual).toBeLessThan(1e-11);
  });

  test("a long cyclic shift, whose pivots all lie off the diagonal, inverts to its transpose", async () => {
    const entries = Array.from({ length: 500 }, (_, i) => [i, (i + 1) % 500, 2]);
    const { results } = await selectedInverse(matrixOf(500, entries), { elements: true, backend });
    dense.forEachEntry(results[0].elements, (i, j, re) => {
      expect(Math.abs(re - (i === (j + 1) % 500 ? 0.5 : 0))).toBe(0);
    });
  });

  test.each([
    ["zero", [[0]]],
    [
      "of rank one",
      [
        [1, 2],
        [2, 4],
      ],
    ],
    [
      "with an empty row",
      [
        [1, 2, 0],
        [0, 0, 0],
        [3, 4, 5],
      ],
    ],
    [
      "singular but for rounding",
      [
        [0.1, 0.2, 0.3],
        [0.4, 0.5, 0.6],
        [0.7, 0.8, 0.9],
      ],
    ],
    ["a periodic Laplacian", andersonModel({ size: [30, 30], disorder: 0 }).matrix],
  ])("a matrix that is %s is refused as singular", async (_name, matrix) => {
    await expect(selectedInverse(matrix, { backend })).rejects.toThrow(/singular/);
    expect(() => factorize(matrix, { backend })).toThrow(ComputationError);
  });
});

test("pivots are not passed up in bulk just above an insulator's gap", () => {
  const potential = (x, y) => ((x + y) % 2 === 0 ? -0.1 : 0.1);
  const model = andersonModel({ size: [256, 256], disorder: 0.001, potential });
  const { analysis, pencil } = preparePencil(model.matrix, undefined, model);
  const task = { kind: "count", shift: 2.11 };
  const { workspace } = new Executor(analysis, "wasm");
  const inversion = begin({ task, pencil, analysis, workspace }, {}).inversion.upward();
  expect(Math.max(...inversion.hierarchy.fronts.passed)).toBeLessThan(50);

  // Clean levels are 2 ± √((cos kx + cos ky)² + 0.1²), and the disorder raises each by 0 to 0.001.
  const cosines = Array.from({ length: 256 }, (_, k) => Math.cos((Math.PI * k) / 128));
  const sums = cosines.flatMap((a) => cosines.map((b) => a + b));
  const below = (e) => (sums.length + sums.filter((x) => Math.hypot(x, 0.1) < e - 2).length) / 2;
  expect(inversion.negativePivots).toBeGreaterThanOrEqual(below(2.109));
  expect(inversion.negativePivots).toBeLessThanOrEqual(below(2.11));
});

test("rows of very different sizes are not taken for singularity", async () => {
  const { results } = await selectedInverse([
    [2e-100, 1e-100],
    [1e100, 3e100],
  ]);
  const [first, second] = results[0].diagonal.re;
  expect(first / 0.6e100).toBeCloseTo(1, 14);
  expect(second / 0.4e-100).toBeCloseTo(1, 14);
});

test("a matrix that overflows when it is shifted is refused", async () => {
  await expect(selectedInverse([[1e308]], { shifts: [-1e308] })).rejects.toThrow(/overflows/);
});

test("a large residual is reported", async () => {
  const hilbert = Array.from({ length: 9 }, (_, i) =>
    Array.from({ length: 9 }, (_, j) => 1 / (i + j + 1)),
  );
  const warnings = [];
  const { residual } = await selectedInverse(hilbert, { onWarning: (text) => warnings.push(text) });
  expect(residual).toBeGreaterThan(1e-8);
  expect(warnings).toEqual([expect.stringContaining("residual")]);
});

test("an overlap matrix enters as H − zS", async () => {
  const random = randomStream(5);
  const shape = { size: 60, degree: 4, complex: true, symmetry: "hermitian" };
  const [h, overlap] = [randomMatrix(shape, random), randomMatrix(shape, random)];
  const shift = { re: 0.4, im: 0.7 };
  const { results } = await selectedInverse(h, { overlap, shifts: [shift], elements: true });
  const g = dense.denseInverse(dense.denseShifted(h, shift, overlap));
  const { elements } = results[0];
  expect(dense.relativeError(elements, dense.onPattern(g, elements))).toBeLessThan(1e-12);
});

test("bad arguments to a factor are refused", () => {
  const factor = factorize([
    [2, 1],
    [1, 2],
  ]);
  expect(() => factor.solve([1])).toThrow(/must have 2 numbers/);
  expect(() => factor.solve([1, NaN])).toThrow(/not finite/);
  expect(() => factor.elementsAt([[0, 2]])).toThrow(InputError);
  expect(() => factorize([[1]], { shift: NaN })).toThrow(/shift/);
});

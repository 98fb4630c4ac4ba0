import { describe, expect, test } from "vitest";
import { andersonModel } from "../../src/electronic/models/anderson.js";
import { continuumModel } from "../../src/electronic/models/continuum.js";
import { InputError, selectedInverse, toSparse } from "../../src/linalg/index.js";
import { backends } from "../support/backends.js";
import * as dense from "../support/dense.js";
import { roughPotential, separable } from "../support/separable.js";

const shift = { re: 0.0955, im: 0.00298 };

async function invert({ matrix, geometry }, options) {
  const all = { geometry, shifts: [shift], elements: true, threads: 1, ...options };
  return (await selectedInverse(matrix, all)).results[0];
}

function expectDenseInverse(matrix, result) {
  const g = dense.denseInverse(dense.denseShifted(matrix, shift));
  expect(dense.relativeError(result.diagonal, dense.diagonalOf(g))).toBeLessThan(1e-12);
  expect(dense.relativeError(result.elements, dense.onPattern(g, matrix))).toBeLessThan(1e-12);
  expect(result.residual).toBeLessThan(1e-12);
}

describe.each(backends)("on %s", (backend) => {
  const sizes = [
    [1],
    [2],
    [97],
    [1, 1],
    [2, 2],
    [1, 31],
    [2, 67],
    [13, 17],
    [16, 16],
    [2, 1, 2],
    [5, 7, 6],
    [9, 9, 2],
  ];
  test.each(sizes.flatMap((size) => ["periodic", "open"].map((boundary) => ({ size, boundary }))))(
    "the $boundary lattice $size matches the dense inverse",
    async (options) => {
      const model = andersonModel({ ...options, seed: 3 });
      expectDenseInverse(model.matrix, await invert(model, { backend }));
    },
  );

  test("every site of 256 × 256 matches the separable oracle, and so does ln det", async () => {
    const oracle = separable(roughPotential(256, 5e-4, 1), roughPotential(256, 5e-4, 2));
    const { size, potential, energies } = oracle;
    const model = andersonModel({ size, potential, disorder: 0 });
    const { diagonal, logDeterminant } = await invert(model, { backend });
    expect(dense.relativeError(diagonal, oracle.green(shift))).toBeLessThan(1e-11);

    const sum = (f) => energies.reduce((total, e) => total + f(e - shift.re, -shift.im), 0);
    expect(logDeterminant.re).toBeCloseTo(
      sum((x, y) => Math.log(Math.hypot(x, y))),
      7,
    );
    expect(logDeterminant.im).toBeCloseTo(
      sum((x, y) => Math.atan2(y, x)),
      7,
    );
  });

  test.each([1e-200, 1e-30, 1e30, 1e200])("G scales with a matrix of size %s", async (scale) => {
    const { matrix } = andersonModel({ size: [9, 9] });
    const scaled = { ...matrix, re: matrix.re.map((x) => scale * x) };
    const shifts = [{ re: scale * shift.re, im: scale * shift.im }];
    const { re, im } = (await invert({ matrix: scaled }, { backend, shifts })).diagonal;
    const unscaled = { re: re.map((x) => scale * x), im: im.map((x) => scale * x) };
    const g = dense.denseInverse(dense.denseShifted(matrix, shift));
    expect(dense.relativeError(unscaled, dense.diagonalOf(g))).toBeLessThan(1e-12);
  });
});

const oneWayMass = toSparse(
  Array.from({ length: 56 }, (_, i) =>
    Array.from({ length: 56 }, (_, j) => (i === j ? 1 : j === (7 * i + 5) % 56 ? 0.3 : 0)),
  ),
);

test.each([
  ["the compact stencil", continuumModel({ size: [7, 8], stencil: "compact", disorder: 2 })],
  ["an unsymmetric mass", { ...andersonModel({ size: [56] }), mass: oneWayMass }],
])("%s gives G = (H − zB)⁻¹B, on and off the diagonal", async (_, { matrix, mass }) => {
  const x = dense.denseInverse(dense.denseShifted(matrix, shift, mass));
  const g = { size: 56, re: new Float64Array(56 * 56), im: new Float64Array(56 * 56) };
  dense.forEachEntry(mass, (k, j, b) => {
    for (let i = 0; i < 56; i++) {
      g.re[56 * i + j] += x.re[56 * i + k] * b;
      g.im[56 * i + j] += x.im[56 * i + k] * b;
    }
  });
  const { diagonal, elements } = await invert({ matrix }, { mass });
  expect(dense.relativeError(diagonal, dense.diagonalOf(g))).toBeLessThan(1e-12);
  expect(dense.relativeError(elements, dense.onPattern(g, matrix))).toBeLessThan(1e-12);
});

describe("a tree of the caller's", () => {
  const model = andersonModel({ size: [7], boundary: "open" });
  const tree = (order, blockStart, parent) => ({
    order: Int32Array.from(order),
    blockStart: Int32Array.from(blockStart),
    parent: Int32Array.from(parent),
  });

  test.each([
    ["one block", tree([6, 5, 4, 3, 2, 1, 0], [0, 7], [-1])],
    ["a path", tree([0, 1, 2, 3, 4, 5, 6], [0, 1, 2, 5, 7], [1, 2, 3, -1])],
    ["three children", tree([0, 2, 3, 5, 6, 1, 4], [0, 1, 3, 5, 7], [3, 3, 3, -1])],
  ])("works: %s", async (_name, tree) => {
    expectDenseInverse(model.matrix, await invert(model, { tree }));
  });

  test.each([
    [/does not separate/, tree([0, 1, 2, 3, 4, 5, 6], [0, 3, 6, 7], [2, 2, -1])],
    [/each of the 7 sites once/, tree([0, 1, 2, 3, 4, 5, 5], [0, 7], [-1])],
    [/postorder/, tree([3, 0, 1, 2, 4, 5, 6], [0, 1, 4, 7], [-1, 0, 0])],
  ])("is refused if wrong: %s", async (message, tree) => {
    await expect(invert(model, { tree })).rejects.toThrow(message);
    await expect(invert(model, { tree })).rejects.toThrow(InputError);
  });
});

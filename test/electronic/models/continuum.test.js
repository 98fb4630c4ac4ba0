import { Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { continuumModel } from "../../../src/electronic/models/continuum.js";
import { ascending, expectClose, indices, levels, symmetricLevels, toDense } from "./dense.js";

function denseHamiltonian({ matrix, mass }) {
  return mass ? solve(toDense(mass).re, toDense(matrix).re) : toDense(matrix).re;
}

const apply = ({ size, rowStart, columns, re }, vector) =>
  Array.from({ length: size }, (_, row) => {
    let sum = 0;
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) sum += re[e] * vector[columns[e]];
    return sum;
  });

/** Halving the spacing divides the error by 2^order. */
const expectOrder = (coarse, fine, order) => expectClose([Math.log2(coarse / fine)], [order], 0.12);

const ORDERS = [
  ["second-order", 2],
  ["fourth-order", 4],
  ["compact", 4],
  ["sixth-order", 6],
  ["eighth-order", 8],
];

describe("the continuum model", () => {
  // ψ = exp(Σ cos x_a) solves −½Δψ + Vψ = 0 for V = ½ Σ (sin² x_a − cos x_a).
  const sumOver = (point, term) => point.reduce((sum, x) => sum + term(x), 0);
  const potentialAt = (point) => sumOver(point, (x) => (Math.sin(x) ** 2 - Math.cos(x)) / 2);
  const periodicProblem = (size, stencil) =>
    continuumModel({
      size,
      stencil,
      spacing: size.map((n) => (2 * Math.PI) / n),
      potential: (...point) => potentialAt(point.slice(0, size.length)),
    });

  it.each(ORDERS)("%s: the ground state in a periodic potential has order %i", (stencil, order) => {
    const error = (n) => symmetricLevels(denseHamiltonian(periodicProblem([n], stencil)))[0];
    expectOrder(error(32), error(64), order);
  });

  it.each(ORDERS.slice(0, 3))("%s: the residual in 2D and 3D has order %i", (stencil, order) => {
    const residual = (size) => {
      const psi = indices(size).map((index) =>
        Math.exp(index.reduce((sum, i, a) => sum + Math.cos((2 * Math.PI * i) / size[a]), 0)),
      );
      return Math.abs(apply(periodicProblem(size, stencil).matrix, psi)[0]);
    };
    expectOrder(residual([24, 32]), residual([48, 64]), order);
    expectOrder(residual([20, 22, 24]), residual([40, 44, 48]), order);
  });

  it.each(ORDERS)("%s: a level between hard walls has order %i", (stencil, order) => {
    const error = (intervals) => {
      const box = { size: [intervals - 1], spacing: 1 / intervals, boundary: "open", stencil };
      return symmetricLevels(denseHamiltonian(continuumModel(box)))[1] - 2 * Math.PI ** 2;
    };
    expectOrder(error(16), error(32), order);
  });

  it("has sine waves as exact states in a box narrower than the stencil", () => {
    const size = [2, 1, 3];
    const weights = [-205 / 72, 8 / 5, -1 / 5, 8 / 315, -1 / 560];
    const kinetic = (k) => weights.reduce((sum, w, r) => sum - w * (r ? Math.cos(r * k) : 0.5), 0);
    const expected = indices(size).map((mode) =>
      mode.reduce((sum, m, a) => sum + kinetic((Math.PI * (m + 1)) / (size[a] + 1)), 0),
    );
    const { matrix } = continuumModel({ size, boundary: "open", stencil: "eighth-order" });
    expectClose(levels(matrix), ascending(expected));
  });

  it("has the nine-point weights, and B = 1 + L₅/12, in the plane", () => {
    const { matrix, mass } = continuumModel({ size: [3, 3], boundary: "open", stencil: "compact" });
    const centreRow = (sparse, scale) => Matrix.mul(toDense(sparse).re, scale).getRow(4);
    expectClose(centreRow(matrix, -12), [1, 4, 1, 4, -20, 4, 1, 4, 1]);
    expectClose(centreRow(mass, 12), [0, 1, 0, 1, 8, 1, 0, 1, 0]);
  });

  it.each([[[4, 5]], [[2, 3, 4]]])("compact: B⁻¹M is the symmetric T + V at size %j", (size) => {
    const boundary = ["periodic", "open", "periodic"].slice(0, size.length);
    const options = { size, boundary, stencil: "compact", spacing: 0.7 };
    const potential = indices(size).map((_, site) => Math.sin(site));
    const kinetic = denseHamiltonian(continuumModel(options));
    const total = denseHamiltonian(continuumModel({ ...options, potential }));
    expectClose(total.to1DArray(), total.transpose().to1DArray());
    expectClose(total.sub(kinetic).to1DArray(), Matrix.diag(potential).to1DArray());
  });

  it("keeps B positive definite on the three-dimensional chequerboard", () => {
    const { mass } = continuumModel({ size: [4, 4, 4], stencil: "compact" });
    expect(levels(mass)[0]).toBeCloseTo(8 / 27, 12);
  });

  it("is −Δ in rydberg", () => {
    const { matrix } = continuumModel({ size: [3], boundary: "open", unit: "rydberg" });
    expect(toDense(matrix).re.getRow(1)).toEqual([-1, 2, -1]);
  });

  it("refuses an unknown stencil and a spacing that is not positive", () => {
    expect(() => continuumModel({ size: [4], stencil: "five" })).toThrow(/one of second-order/);
    for (const spacing of [0, -1, NaN, [1, 1]]) {
      expect(() => continuumModel({ size: [4], spacing })).toThrow(/spacing must be/);
    }
  });
});

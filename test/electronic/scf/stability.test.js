import { EigenvalueDecomposition } from "ml-matrix";
import { expect, test } from "vitest";
import { andersonModel, buildModel } from "../../../src/electronic/index.js";
import { selfConsistent } from "../../support/poles.js";
import { largestDifference, oneSpin, SQUARE, staggeredMoment, sum } from "./oracles.js";

const onWarning = expect.unreachable;
const clean = (side) => andersonModel({ size: [side, side], disorder: 0 });
const triangular = (size, boundary) =>
  buildModel({
    ...SQUARE,
    size,
    boundary,
    hoppings: [...SQUARE.hoppings, { cell: [1, 1], value: -1 }],
  });

/** The largest eigenvalue of ∂n_out/∂n_in, by diagonalisation. It is below 1 at a minimum. */
function largestGrowth(system, result, { hubbard, kT, magnetization }) {
  const [size, h] = [system.matrix.size, 1e-5];
  const chi = [result.potentialUp, result.potentialDown].flatMap(({ data }, spin) =>
    Array.from(data, (_, site) => {
      const [less, more] = [-h, h].map(
        (step) =>
          oneSpin(system, data.with(site, data[site] + step), result.muBySpin[spin], kT).density,
      );
      const row = Array(2 * size).fill(0);
      more.forEach((n, i) => (row[spin * size + i] = (n - less[i]) / (2 * h)));
      return row;
    }),
  );
  // Each μ moves so as to keep its electrons.
  const sums = chi.map(sum);
  const group = (i) => (magnetization === undefined ? 0 : Math.floor(i / size));
  const total = (i) => sum(sums.filter((_, j) => group(j) === group(i)));
  const held = (i, j) => chi[i][j] - (group(i) === group(j) ? (sums[i] * sums[j]) / total(i) : 0);
  // The ripple splits equal eigenvalues, on which this eigensolver can stall.
  const jacobian = chi.map((row, i) =>
    row.map((_, j) => hubbard * held(i, (j + size) % (2 * size)) + 1e-10 * Math.sin(i + j * j)),
  );
  return Math.max(...new EigenvalueDecomposition(jacobian).realEigenvalues);
}

test("attraction orders the charge of the half-filled square lattice", async () => {
  const options = { electrons: 36, kT: 0.05, hubbard: -3, onWarning };
  const { density, freeEnergy } = await selfConsistent(clean(6), options);
  expect(Math.abs(density.get(0, 0) - 1)).toBeCloseTo(staggeredMoment(6, 6, 0.1), 6);
  expect(freeEnergy).toBeCloseTo(7.33536, 5);
});

test.each([
  [4, 4, 0.05],
  [4, 4, 0],
  [12, 2, 0.1],
])(
  "repulsion makes %i² sites one antiferromagnet at U = %d, kT = %d",
  async (side, hubbard, kT) => {
    const options = { electronsPerSite: 1, kT, hubbard, onWarning };
    const { moments } = await selfConsistent(clean(side), options);
    const exact = staggeredMoment(side, 2 * hubbard, 2 * kT) * Math.sign(moments.data[0]);
    const chessboard = moments.data.map((_, i) => exact * (-1) ** (i + Math.floor(i / side)));
    expect(largestDifference(moments.data, chessboard)).toBeLessThan(2e-6);
  },
);

test.each([
  ["a fixed magnetization", clean(4), { electrons: 16, hubbard: 4, magnetization: 2 }],
  ["a magnetization of zero", clean(4), { electrons: 14, hubbard: 2, magnetization: 0 }],
  ["attraction and unequal spins", clean(3), { electrons: 7, hubbard: -3, magnetization: 1 }],
  ["a fixed μ", triangular([3, 3], "periodic"), { mu: 3, hubbard: 6 }],
  ["moments that cannot alternate", clean(3), { electrons: 9, hubbard: 3, moments: "staggered" }],
  ["a weak repulsion", triangular([4, 3], "open"), { electrons: 10, hubbard: 0.5 }],
])("with %s the solution is a minimum", async (_, system, given) => {
  const options = { kT: 0.2, ...given, onWarning };
  const result = await selfConsistent(system, options);
  expect(result.converged).toBe(true);
  if (given.mu === undefined) expect(largestGrowth(system, result, options)).toBeLessThan(1);
  else expect(Math.max(...result.moments.data.map(Math.abs))).toBeGreaterThan(0.3);
});

test("a start that is given is kept to, though it ends on a saddle", async () => {
  const options = { electrons: 16, kT: 0.05, hubbard: 4, magnetization: 2, onWarning };
  const given = await selfConsistent(clean(4), { ...options, moments: "staggered" });
  expect(given.freeEnergy).toBeCloseTo(31.13472, 5);
  expect(largestGrowth(clean(4), given, options)).toBeGreaterThan(4);
  expect((await selfConsistent(clean(4), options)).freeEnergy).toBeLessThan(31.13);

  const uniform = { electrons: 16, kT: 0.05, hubbard: -3, start: Array(16).fill(1), onWarning };
  expect((await selfConsistent(clean(4), uniform)).density.get(0, 0)).toBeCloseTo(1, 6);
});

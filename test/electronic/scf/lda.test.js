import { expect, test } from "vitest";
import { continuumModel } from "../../../src/electronic/index.js";
import { selfConsistent } from "../../support/poles.js";
import { ldaTerm } from "../../../src/electronic/scf/terms/lda.js";
import { largestDifference, oneSpin } from "./oracles.js";

const gas = (a, b) => ldaTerm(1, 1).evaluate({ up: Float64Array.of(a), down: Float64Array.of(b) });

// ε_xc, v↑ and v↓ in hartree, from libxc's LDA_X and LDA_C_PW.
test.each([
  [0.3, 0.1, -0.633420969, -0.884422032, -0.676441158],
  [0.002, 0.02, -0.271536862, -0.254907009, -0.366635228],
  [1e-5, 9e-6, -0.030034187, -0.039247931, -0.039057502],
  [4, 0.5, -1.459735459, -2.027092804, -1.167795444],
])("a gas of %d up and %d down has its tabulated values", (a, b, energy, up, down) => {
  const value = gas(a, b);
  expect(value.energy / (a + b)).toBeCloseTo(energy, 7);
  expect(value.potential.up[0]).toBeCloseTo(up, 7);
  expect(value.potential.down[0]).toBeCloseTo(down, 7);
});

test.each([
  [0.3, 0.1],
  [1e-9, 4e-9],
  [50, 0.01],
])("at %d up and %d down the potential is the slope of the energy", (a, b) => {
  const slope = (da, db) =>
    (gas(a + da, b + db).energy - gas(a - da, b - db).energy) / 2 / (da + db);
  const { up, down } = gas(a, b).potential;
  expect(slope(1e-4 * a, 0) / up[0]).toBeCloseTo(1, 6);
  expect(slope(0, 1e-4 * b) / down[0]).toBeCloseTo(1, 6);
});

test("one electron is polarised by a magnetization or by moments, and is lower for it", async () => {
  const box = continuumModel({ size: [4, 4, 4], spacing: 1.2, boundary: "open" });
  const options = {
    electrons: 1,
    kT: 0.002,
    hartree: true,
    xc: "lda",
    onWarning: expect.unreachable,
  };
  const equal = await selfConsistent(box, options);
  const held = await selfConsistent(box, { ...options, magnetization: 1 });
  const free = await selfConsistent(box, { ...options, moments: 0.01 });
  expect([equal, held, free].map((result) => result.spinResolved)).toEqual([false, true, true]);
  expect(held.energy).toBeLessThan(equal.energy - 0.01);
  expect(free.energy).toBeCloseTo(held.energy, 4);
  const { density } = oneSpin(box, free.potentialUp.data, free.mu, options.kT);
  expect(largestDifference(free.up.data, density)).toBeLessThan(1e-6);
});

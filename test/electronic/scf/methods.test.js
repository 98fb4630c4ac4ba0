import { expect, test } from "vitest";
import { andersonModel, grapheneModel, selfConsistent } from "../../../src/electronic/index.js";
import { largestDifference, staggeredMoment } from "./oracles.js";

const onWarning = expect.unreachable;
const clean = (side) => andersonModel({ size: [side, side], disorder: 0 });

test("a small system is diagonalised by default, and has the gap equation's order", async () => {
  const result = await selfConsistent(clean(6), {
    electrons: 36,
    kT: 0.05,
    hubbard: -3,
    onWarning,
  });
  expect(result.history.filter(({ poles }) => poles > 0)).toEqual([]);
  expect(Math.abs(result.density.get(0, 0) - 1)).toBeCloseTo(staggeredMoment(6, 6, 0.1), 6);
});

test.each([
  ["a saddle to leave", clean(4), { electrons: 16, kT: 0.05, hubbard: 4, magnetization: 2 }],
  ["a level that is partly filled", clean(4), { electrons: 7, kT: 0, hubbard: 1 }],
  [
    "Hartree forces at a given μ",
    grapheneModel({ size: [4, 4], boundary: "open", disorder: 1 }),
    { mu: 0.5, kT: 0.05, hartree: true, onsiteCoulomb: 9.3 },
  ],
])("the dense method agrees with poles for %s", async (_, system, options) => {
  const by = (method) => selfConsistent(system, { ...options, method, onWarning });
  const [dense, poles] = [await by("dense"), await by("poles")];
  expect(dense.freeEnergy).toBeCloseTo(poles.freeEnergy, 6);
  if (options.hartree)
    expect(largestDifference(dense.density.data, poles.density.data)).toBeLessThan(2e-6);
});

test("a method that gives no free energy is refused", async () => {
  const run = selfConsistent(clean(4), { mu: 1, kT: 0.1, hubbard: 1, method: "matsubara" });
  await expect(run).rejects.toThrow(/one of auto, poles, dense, purify;/);
});

test.each([0, 2e-4])(
  "a saddle that sets in below the end of a cooling is left, at kT = %d",
  async (kT) => {
    // Three electrons of one spin and one of the other, spread evenly, have E = 2 + 3U/16 and S = 4 ln 2.
    const saddle = 2 + (3 * 0.5) / 16 - kT * 4 * Math.LN2;
    const options = { electrons: 4, kT, hubbard: 0.5, magnetization: 2, maxSteps: 150 };
    const { freeEnergy } = await selfConsistent(clean(4), {
      ...options,
      onWarning: () => undefined,
    });
    expect(freeEnergy).toBeLessThan(saddle - 2e-4);
  },
);

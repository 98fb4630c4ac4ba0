import { expect, test } from "vitest";
import { buildModel, continuumModel, convertEnergy } from "../../../src/electronic/index.js";
import { selfConsistent } from "../../support/poles.js";
import { coulombOf } from "../../../src/electronic/scf/coulomb/coulomb.js";
import { hartreeTerm } from "../../../src/electronic/scf/terms/hartree.js";
import { ldaTerm } from "../../../src/electronic/scf/terms/lda.js";
import { gatedMetal, SQUARE, twoElectronEnergy } from "./oracles.js";

const onWarning = expect.unreachable;

function hookesAtom(side, spacing, stencil, unit = "hartree") {
  const centre = ((side - 1) * spacing) / 2;
  const square = (...r) => r.slice(0, 3).reduce((total, x) => total + (x - centre) ** 2, 0);
  const potential = (...r) => convertEnergy(square(...r) / 8, "hartree", unit);
  const size = [side, side, side];
  const model = continuumModel({ size, spacing, stencil, unit, boundary: "open", potential });
  const guess = (i) =>
    Math.exp(-0.2 * square(...model.geometry.positions.subarray(3 * i, 3 * i + 3)));
  const descended = async () => {
    const neutral = new Float64Array(side ** 3);
    const hartree = hartreeTerm(await coulombOf(model, {}), neutral);
    return twoElectronEnergy(model.matrix, [hartree, ldaTerm(spacing ** 3, 1)], guess);
  };
  return { model, descended };
}

test("the Hartree and LDA terms give Hooke's atom its energy, with an error of fourth order", async () => {
  const fine = await hookesAtom(24, 0.45, "fourth-order").descended();
  const coarse = await hookesAtom(16, 0.675, "fourth-order").descended();
  expect(Math.abs(fine - 2.026103)).toBeLessThan(2e-6);
  const order = Math.log((2.026267 - coarse) / (2.026267 - fine)) / Math.log(1.5);
  expect(Math.abs(order - 4)).toBeLessThan(0.3);
});

test("the loop finds the orbital of least energy, in any unit", async () => {
  const expected = await hookesAtom(8, 1.1, "fourth-order").descended();
  const { model } = hookesAtom(8, 1.1, "fourth-order", "ev");
  const options = { electrons: 2, kT: 0.2, hartree: true, neutral: 0, xc: "lda", onWarning };
  const { energy } = await selfConsistent(model, options);
  expect(convertEnergy(energy, "ev", "hartree")).toBeCloseTo(expected, 7);
});

test("a gated metal takes no more steps as it grows", async () => {
  const stepsAt = async (side) => {
    const { model, options } = gatedMetal(side);
    const metal = buildModel(model);
    return (await selfConsistent(metal, { ...options, maxSteps: 25, onWarning })).steps;
  };
  expect(await stepsAt(64)).toBeLessThanOrEqual(await stepsAt(16));
});

test("a doped antiferromagnet, in which Anderson's method alone wanders, ends at its lowest step", async () => {
  const model = buildModel({ ...SQUARE, size: [8, 8], boundary: "open" });
  const options = { electrons: 56, kT: 0.05, hubbard: 5, moments: "staggered", onWarning };
  const { freeEnergy, history } = await selfConsistent(model, options);
  expect(freeEnergy - Math.min(...history.map((step) => step.freeEnergy))).toBeLessThan(1e-6);
});

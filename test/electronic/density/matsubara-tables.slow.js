// Tables 4.2 and 4.3 of Lin et al. (2009), against the values recomputed with NumPy.
import { describe, expect, test } from "vitest";
import { andersonModel } from "../../../src/electronic/index.js";
import { density } from "../../support/poles.js";
import { chemicalPotential } from "../../../src/electronic/density/chemical-potential.js";
import { roughPotential, separable } from "../../support/separable.js";

const kT = 1 / 1052.583;
const sum = (values) => values.reduce((total, value) => total + value, 0);

// Poles, Chebyshev terms, radius, and the errors per electron of the density and the energy.
const TABLE = [
  [20, 354, 4, 7.03e-2, 9.2e-3],
  [20, 354, 8, 3.33e-3, 9.1e-5],
  [40, 178, 4, 1.23e-2, 2.1e-3],
  [40, 178, 8, 1.29e-4, 5.1e-5],
  [80, 90, 4, 8.9e-4, 7.2e-4],
  [80, 90, 8, 7.5e-7, 1.6e-6],
];

/** The paper's model, with its potential of width 0.001 made separable so that P is known. */
function solvedModel(side, givenMu) {
  const exact = separable(roughPotential(side, 5e-4), roughPotential(side, 5e-4, 2));
  const model = andersonModel({ size: exact.size, disorder: 0, potential: exact.potential });
  const mu = givenMu ?? chemicalPotential(exact.energies.toSorted(), side ** 2 / 64, kT);
  const energy = 2 * sum(exact.energies.map((e) => e / (1 + Math.exp((e - mu) / kT))));
  return { model, mu, energy, density: exact.density(mu, kT) };
}

async function errorsPerElectron(exact, cut) {
  const result = await density(exact.model, {
    method: "matsubara",
    mu: exact.mu,
    kT,
    threads: 1,
    ...cut,
  });
  const electrons = result.sites / 32;
  return {
    density:
      sum(result.density.data.map((value, i) => Math.abs(value - exact.density[i]))) / electrons,
    energy: Math.abs(result.energy - exact.energy) / electrons,
  };
}

describe("the Anderson model at 300 K with one electron to 32 sites", () => {
  const small = solvedModel(32);
  const large = solvedModel(64);

  test("has the paper's μ and energy", () => {
    expect(small.mu).toBeCloseTo(0.09535, 4);
    expect(small.energy).toBeCloseTo(1.658, 2);
  });

  test.each(TABLE)(
    "%d poles, %d terms and radius %d: errors of %d and %d to a tenth, and no larger at 64 × 64",
    async (poles, chebyshev, rCut, densityError, energyError) => {
      const at32 = await errorsPerElectron(small, { poles, chebyshev, rCut });
      expect(Math.abs(at32.density / densityError - 1)).toBeLessThan(0.1);
      expect(Math.abs(at32.energy / energyError - 1)).toBeLessThan(0.1);
      const at64 = await errorsPerElectron(large, { poles, chebyshev, rCut });
      expect(at64.density / at32.density).toBeLessThan(1.01);
      expect(at64.energy / at32.energy).toBeLessThan(1.01);
    },
  );

  test("has only rounding left when radius 16 cuts nothing", async () => {
    const errors = await errorsPerElectron(small, { poles: 80, chebyshev: 90, rCut: 16 });
    expect(errors.density).toBeLessThan(1e-12);
    expect(errors.energy).toBeLessThan(1e-12);
  });
});

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { andersonModel, density } from "../../../src/index.js";
import { loadSystem } from "../../../src/runs/index.js";
import { outsideFiles } from "../../support/needs.js";
import { largestDifference } from "../systems.js";

const { root, present } = outsideFiles();

describe.runIf(present)("DFTB+'s water", () => {
  test("is purified by default, with the electrons of its atoms, to SciPy's populations", async () => {
    const folder = `${root}/dftb-water`;
    const system = await loadSystem(`${folder}/hamreal1.dat.gz`, {
      supercell: [2, 2, 1],
      positions: `${folder}/geo.gen`,
    });
    const exact = JSON.parse(readFileSync(`${folder}/dense.json`, "utf8"));
    const result = await density(system, { temperature: 300, tol: 1e-6 });
    expect(result.method).toBe("purify");
    expect(result.errorBound).toBeLessThanOrEqual(1e-6);
    const repeated = result.density.data.map((_, site) => exact.mulliken[site % 1296]);
    expect(largestDifference(result.density.data, repeated)).toBeLessThan(result.errorBound);
    expect(result.energy).toBeCloseTo(4 * exact.bandEnergy, 4);
  });
});

test.each([0, 1 / 36])(
  "a diagonalisation with the flux %f has the same bits on one thread and on two",
  async (flux) => {
    const model = andersonModel({ size: [36, flux ? 48 : 56], flux, disorder: 1 });
    const options = { method: "dense", electronsPerSite: 0.7, kT: 0.05, backend: "native" };
    const [one, two] = [
      await density(model, { ...options, threads: 1 }),
      await density(model, { ...options, threads: 2 }),
    ];
    expect(two.threads).toBe(2);
    expect(largestDifference(one.density.data, two.density.data)).toBe(0);
    const poles = await density(model, { ...options, method: "poles" });
    expect(largestDifference(two.density.data, poles.density.data)).toBeLessThan(1e-8);
  },
);

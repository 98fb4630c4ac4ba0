import { describe, expect, it } from "vitest";
import { andersonModel, buildModel, conductivity } from "../../../src/electronic/index.js";
import { loadSystem } from "../../../src/runs/index.js";
import { randomModel } from "./kubo-oracle.js";

const COLD = { kT: 0, spin: 1, threads: 1 };

describe("conductivity", () => {
  it.each([{ complex: false }, { complex: true }, { spinors: true }])(
    "by a random trace errs by about its standard error, for %j",
    async (kind) => {
      // A strong Zeeman field gives the spin current a size to compare with.
      const system = kind.spinors
        ? andersonModel({ size: [10, 10], disorder: 1, flux: 0.1, zeeman: [0.5, 0, 2] })
        : buildModel({ ...randomModel(99, kind), size: [7, 6] });
      const options = { ...COLD, broadening: 0.4, tol: 1e-3, spinCurrent: kind.spinors };
      const scores = [];
      for (const points of [
        { from: -2.5, to: 2.5, points: 11 },
        { mu: 0.2, frequencies: [0.5, 2, 3.5] },
      ]) {
        const exact = await conductivity(system, { ...options, ...points, method: "dense" });
        const found = await conductivity(system, {
          ...options,
          ...points,
          vectors: 24,
        });
        const errors = (found.opticalStandardError ?? found.standardError).flat(2);
        const [x, y] = [found, exact].map((each) => (each.optical ?? each.conductivity).flat(2));
        expect(Math.max(...errors)).toBeLessThan(0.2 * Math.max(...y.map(Math.abs)));
        scores.push(...x.map((value, k) => (value - y[k]) / errors[k]));
      }
      const spread = Math.hypot(...scores) / Math.sqrt(scores.length);
      expect(spread).toBeGreaterThan(0.6);
      expect(spread).toBeLessThan(1.5);
    },
  );

  it("by a random trace has the Hall plateau's sign and height", async () => {
    const haldane = await loadSystem("examples/haldane.json", { supercell: [16, 16] });
    const found = await conductivity(haldane, {
      ...COLD,
      mu: 0,
      broadening: 0.2,
      vectors: 32,
      tol: 1e-2,
    });
    const exact = await conductivity(
      await loadSystem("examples/haldane.json", { supercell: [1, 1] }),
      {
        ...COLD,
        mu: 0,
        broadening: 0.2,
        kMesh: [16, 16],
      },
    );
    const error = found.standardError[0][0][1];
    expect(error).toBeLessThan(0.1);
    expect(Math.abs(found.conductivity[0][0][1] - exact.conductivity[0][0][1])).toBeLessThan(
      3 * error,
    );
  });
});

import { describe, expect, test } from "vitest";
import { density, grapheneModel } from "../../../src/electronic/index.js";
import { selfConsistent, transmission } from "../../../src/electronic/index.js";
import { addPotential } from "../../../src/electronic/models/potential.js";

const farthest = (a, b) => Math.max(...Array.from(a, (x, i) => Math.abs(x - b[i])));

describe("a mean field with leads", () => {
  test("of a gated ribbon is Ohno's sum plus the contacts' potential, and gives its own density", async () => {
    const shape = { size: [6, 3], boundary: "open" };
    const gate = (x) => -0.5 * Math.exp(-((x - 8) ** 2) / 10);
    const ribbon = grapheneModel({ ...shape, potential: gate });
    const state = { leads: ["-x", "+x"], mu: 0.6, kT: 0.05, bias: 0.4 };
    const forces = { hartree: true, onsiteCoulomb: 9, permittivity: 4 };
    const result = await selfConsistent(ribbon, { ...state, ...forces });
    expect(result.steps).toBeLessThanOrEqual(25);

    const { positions } = ribbon.geometry;
    const rest = result.potential.data.map((v, i) =>
      result.density.data.reduce((left, n, j) => {
        const r = Math.hypot(...[0, 1, 2].map((a) => positions[3 * i + a] - positions[3 * j + a]));
        return left - ((n - 1) * 3.5999113695) / Math.hypot(r, 3.5999113695 / 9);
      }, v),
    );
    expect(farthest([Math.max(...rest), Math.min(...rest)], [0.2, -0.2])).toBeLessThan(1e-4);
    expect(rest[0]).toBeGreaterThan(0.15);

    const dressed = addPotential(ribbon, { potential: result.potential.data });
    const again = await density(dressed, state);
    expect(farthest(again.density.data, result.density.data)).toBeLessThan(1e-7);
    const { mu, ...circuit } = state;
    const { leadCurrents } = await transmission(dressed, { ...circuit, energies: [mu], spin: 2 });
    expect(result.leadCurrents[0] / leadCurrents[0][0]).toBeCloseTo(1, 4);
  });
});

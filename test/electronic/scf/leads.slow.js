import { describe, expect, test } from "vitest";
import {
  andersonModel,
  continuumModel,
  density,
  grapheneModel,
} from "../../../src/electronic/index.js";
import { selfConsistent, transmission } from "../../../src/electronic/index.js";
import { addPotential } from "../../../src/electronic/models/potential.js";

const farthest = (a, b) => Math.max(...Array.from(a, (x, i) => Math.abs(x - b[i])));

describe("a mean field with leads", () => {
  test("of a gated ribbon is Ohno's sum plus the contacts' potential, and gives its own density", async () => {
    const shape = { size: [4, 4], supercell: "1,0;-1,2", boundary: "open" };
    const gate = (_, y) => -0.5 * Math.exp(-((y - 8) ** 2) / 10);
    const ribbon = grapheneModel({ ...shape, potential: gate });
    const state = { leads: ["-y", "+y"], mu: 0.3, kT: 0.05, bias: 0.4, threads: 1 };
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
    expect(rest[0]).toBeGreaterThan(0.1);

    const dressed = addPotential(ribbon, { potential: result.potential.data });
    const again = await density(dressed, state);
    expect(farthest(again.density.data, result.density.data)).toBeLessThan(1e-7);
    const { mu, ...circuit } = state;
    const { leadCurrents } = await transmission(dressed, { ...circuit, energies: [mu], spin: 2 });
    expect(result.leadCurrents[0] / leadCurrents[0][0]).toBeCloseTo(1, 4);
  });
});

describe("a clean sample between its own faces", () => {
  const [open, periodic] = [{ boundary: "open" }, { boundary: ["periodic", "open"] }];
  const state = { mu: 0.9, kT: 0.3 };

  test.each([
    ["a trimmed ribbon", grapheneModel, { trim: true }],
    ["a continuum", continuumModel, { spacing: 0.7 }],
    ["a square lattice", andersonModel, { disorder: 0 }],
  ])("has the density of a long ring: %s", async (_, model, own) => {
    const sample = model({ size: [4, 4], ...open, ...own });
    const ring = model({ size: [120, 4], ...periodic, ...own });
    const piece = await density(sample, { leads: ["-x", "+x"], ...state });
    const whole = await density(ring, { ...state, tol: 1e-10 });
    // Sites that are equal by a translation have one density, so each value must be among the ring's.
    const values = [...whole.density.data];
    const nearest = piece.density.data.map((n) => Math.min(...values.map((m) => Math.abs(n - m))));
    expect(Math.max(...nearest)).toBeLessThan(1e-8);
    expect(piece.density.data.length).toBe(sample.matrix.size);

    const field = await selfConsistent(sample, {
      leads: ["-x", "+x"],
      ...state,
      hubbard: 1e-9,
      moments: 0,
    });
    expect(farthest(field.density.data, piece.density.data)).toBeLessThan(1e-6);
  });

  test.each([0, 0.15])(
    "has its share of the endless chain's band energy, with the overlap %f",
    async (s) => {
      const band = (k) => (0.3 - 2 * Math.cos(k)) / (1 + 2 * s * Math.cos(k));
      const levels = Array.from({ length: 400 }, (_, j) => band((Math.PI * j) / 200));
      const energy = levels.reduce((sum, e) => sum + e / (1 + Math.exp((e - 0.9) / 0.3)) / 200, 0);
      const blocks = (cell, next) => ({ cell: [[cell]], hopping: [[next]], coupling: [[next]] });
      const lead = { ...blocks(0.3, -1), ...(s && { overlap: blocks(1, s) }) };
      const options = { leads: [lead, lead], ...state, ...(s && { overlap: [[1]] }) };
      for (const filling of [{}, { mu: 0.6, bias: [0.3, 0.3] }]) {
        expect((await density([[0.3]], { ...options, ...filling })).energy).toBeCloseTo(energy, 7);
      }
    },
  );
});

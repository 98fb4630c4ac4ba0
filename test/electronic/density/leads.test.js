import { describe, expect, test } from "vitest";
import { andersonModel, density, selfConsistent } from "../../../src/electronic/index.js";

const fermi = (x) => 1 / (1 + Math.exp(x));
const farthest = (a, b) => Math.max(...Array.from(a, (x, i) => Math.abs(x - b[i])));

/** A chain with these diagonal entries, and a hopping [re, im] between neighbours. */
function chain(levels, [re, im] = [-1, 0]) {
  const entries = levels.flatMap((level, i) => [
    [i, i, level, 0],
    ...(i > 0
      ? [
          [i - 1, i, re, im],
          [i, i - 1, re, -im],
        ]
      : []),
  ]);
  const [rows, columns, real, imaginary] = [0, 1, 2, 3].map((k) =>
    entries.map((entry) => entry[k]),
  );
  return { size: levels.length, rows, columns, re: real, ...(im !== 0 && { im: imaginary }) };
}

/** The chain's continuation at both ends of `size` sites. */
function ends(size, { hopping = [-1, 0], overlap, contact = 1 } = {}) {
  return [0, size - 1].map((site, side) => {
    const blocks = (cell, [re, im], factor) => {
      const entry = (rows, row, by) => ({
        shape: [rows, 1],
        rows: [row],
        columns: [0],
        re: [by * re],
        im: [by * (side ? im : -im)],
      });
      return { cell: [[cell]], hopping: entry(1, 0, 1), coupling: entry(size, site, factor) };
    };
    return { ...blocks(0, hopping, contact), ...(overlap && { overlap: blocks(1, overlap, 1) }) };
  });
}

/** One level between two chains, by the midpoint rule in the wave number: [density, current]. */
function oneLevel({ level, contact, mu, kT, bias }) {
  let [electrons, current] = [0, 0];
  const points = 400_000;
  for (let j = 0; j < points; j++) {
    const k = (Math.PI * (j + 0.5)) / points;
    const [energy, step] = [-2 * Math.cos(k), (2 * Math.PI * Math.sin(k)) / points];
    const gamma = 2 * contact ** 2 * Math.sin(k);
    const g2 = 1 / ((energy * (1 - contact ** 2) - level) ** 2 + gamma ** 2);
    const [left, right] = bias.map((own) => fermi((energy - mu - own) / kT));
    electrons += (step * gamma * g2 * (left + right)) / (2 * Math.PI);
    current += step * gamma ** 2 * g2 * (left - right);
  }
  return [2 * electrons, 2 * current];
}

describe("the density with leads", () => {
  const well = [0.3, -2.5, -1, 0.2, 3, 0];
  const padding = Array(400).fill(0);

  test.each([
    ["real", {}],
    ["complex", { hopping: [-0.8, 0.6] }],
    ["non-orthogonal", { overlap: [0.2, 0] }],
    ["complex and non-orthogonal", { hopping: [-0.8, 0.6], overlap: [0.1, 0.25] }],
  ])("of a %s wire with bound states is that of a very long closed one", async (_, kind) => {
    const solve = (levels, more) =>
      density(chain(levels, kind.hopping), {
        ...{ mu: -0.4, kT: 0.05, ...more },
        overlap:
          kind.overlap &&
          chain(
            levels.map(() => 1),
            kind.overlap,
          ),
      });
    const open = await solve(well, { leads: ends(6, kind) });
    const closed = await solve([...padding, ...well, ...padding], { tol: 1e-11 });
    const error = farthest(open.density.data, closed.density.data.slice(400));
    expect(error).toBeLessThan(open.errorBound);
    expect(open.errorBound).toBeLessThan(1e-8);
    // One bias on all leads is another μ, since no bound state lies between the two.
    const raised = await solve(well, { leads: ends(6, kind), mu: -0.7, bias: [0.3, 0.3] });
    expect(farthest(raised.density.data, closed.density.data.slice(400))).toBeLessThan(1e-8);
  });

  test.each([
    [0.7, [0, 0]],
    [-2, [0, 0]],
    [-1.9, [0.5, -0.5]],
  ])(
    "of a clean chain at kT = 0, μ = %f and the bias %j is k_F/π from each side",
    async (mu, bias) => {
      const result = await density(chain([0, 0, 0]), {
        leads: ends(3),
        mu,
        kT: 0,
        bias,
        tol: 1e-4,
      });
      const waves = bias.map((own) => Math.acos(Math.min(-(mu + own) / 2, 1)) / Math.PI);
      expect(farthest(result.density.data, Array(3).fill(waves[0] + waves[1]))).toBeLessThan(1e-4);
      expect(result.leadCurrents[0]).toBeCloseTo(bias[0] ? 1.2 : 0, 6);
    },
  );

  test.each([0.6, 0.02])(
    "of a biased level with the contact %f is its integral",
    async (contact) => {
      const state = { mu: 0.1, kT: 0.02, bias: [0.4, -0.1] };
      const result = await density([[0.23]], { leads: ends(1, { contact }), ...state });
      const [electrons, current] = oneLevel({ level: 0.23, contact, ...state });
      expect(Math.abs(result.density.data[0] - electrons)).toBeLessThan(1e-8);
      expect(result.leadCurrents[0] / current).toBeCloseTo(1, 6);
      expect(result.leadCurrents[1] / current).toBeCloseTo(-1, 6);
    },
  );

  test("half fills a resonance too narrow for the samples to meet", async () => {
    const options = { leads: ends(1, { contact: 2e-5 }), mu: 0, kT: 0, bias: 1, tol: 1e-4 };
    expect((await density([[0.23]], options)).density.data[0]).toBeCloseTo(1, 4);
  });

  test("fills a bound state in the window to μ, and says so", async () => {
    const said = [];
    const options = { leads: ends(1), mu: -2.2, kT: 0.002, bias: [-0.6, -0.6] };
    const result = await density([[-1.5]], { ...options, onWarning: (text) => said.push(text) });
    // The state is at −√(4 + ε²) = −2.5, and has |ε|/2.5 of its weight on the site.
    expect(result.density.data[0]).toBeCloseTo(1.2, 8);
    expect(said).toEqual([expect.stringMatching(/bound state lies in the bias window.* 1.2 /)]);
  });

  test.each([
    [{ mu: undefined, electrons: 2 }, /leads cannot go with electrons/],
    [{ mu: undefined }, /give mu/],
    [{ kMesh: [1, 4] }, /leads cannot go with kMesh/],
    [{ method: "dense" }, /leads cannot go with method dense/],
    [{ densityMatrix: true }, /leads cannot go with densityMatrix/],
    [{ leads: undefined, bias: 1 }, /a bias needs leads/],
    [{ bias: [1, 2, 3] }, /each of the 2 leads/],
  ])("refuses %j", async (more, message) => {
    const model = andersonModel({ size: [4, 3], boundary: ["open", "periodic"] });
    const options = { leads: ["-x", "+x"], mu: 1, kT: 0.1, ...more };
    await expect(density(model, options)).rejects.toThrow(message);
  });
});

describe("a mean field with leads", () => {
  test("of a biased Hubbard level solves the level's own equations, with a moment", async () => {
    const state = { mu: 0, kT: 0.02, bias: [0.1, -0.1] };
    const options = { leads: ends(1, { contact: 0.3 }), hubbard: 1.5, tol: 1e-8, ...state };
    const result = await selfConsistent([[-0.7]], options);
    const [up, down] = [result.up.data[0], result.down.data[0]];
    const [a, b] = [down, up].map((n) =>
      oneLevel({ level: -0.7 + 1.5 * n, contact: 0.3, ...state }),
    );
    expect(Math.abs(up - down)).toBeGreaterThan(0.5);
    expect(farthest([up, down], [a[0] / 2, b[0] / 2])).toBeLessThan(1e-7);
    expect(result.leadCurrents[0] / ((a[1] + b[1]) / 2)).toBeCloseTo(1, 5);
  });
});

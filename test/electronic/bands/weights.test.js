import { describe, expect, it } from "vitest";
import { couplingsFrom } from "../../../src/electronic/system/crystal.js";
import { bands, buildModel, continuumModel, grapheneModel, ldos } from "../../../src/index.js";
import { plotBands } from "../../../src/io/pictures/bands.js";

const kpoints = [[0.17]];
const row = (array, band) =>
  Array.from({ length: array.shape[2] }, (_, c) => array.get(0, band, c));
const near = (values) => values.map((value) => expect.closeTo(value, 11));

describe("the weights of bands", () => {
  it("are Mulliken's with an overlap", async () => {
    const [h, s] = [-1, 0.2];
    const chain = buildModel({
      size: [1],
      orbitals: [{ name: "A", energy: 0.7 }, { name: "B" }],
      hoppings: [{ cell: [1], from: 0, to: 1, value: h }],
      overlaps: [{ cell: [1], from: 0, to: 1, value: s }],
    });
    const { energies, weights, columns, vectors } = await bands(chain, {
      kpoints,
      weights: "orbital",
      vectors: true,
    });
    expect(columns).toEqual(["A", "B"]);
    for (const band of [0, 1]) {
      // c_B = r·exp(−2πi k)·c_A, from the second row.
      const r = (h - energies.get(0, band) * s) / energies.get(0, band);
      const norm = 1 + r * r + 2 * r * s;
      expect(row(weights, band)).toEqual(near([(1 + r * s) / norm, (r * r + r * s) / norm]));
      const [[a, b], [p, q]] = [vectors.re, vectors.im].map((part) => part.subarray(2 * band));
      const angle = 2 * Math.PI * 0.17;
      expect([a * b + p * q, a * q - p * b]).toEqual(
        near([(r * Math.cos(angle)) / norm, (-r * Math.sin(angle)) / norm]),
      );
    }
  });

  it("by spin follow a Zeeman field, and a Kramers pair has none", async () => {
    const chain = (more) =>
      buildModel({ size: [1], hoppings: [{ cell: [1], value: -1 }], ...more });
    const { spins, weights } = await bands(chain({ zeeman: [0.2, -0.3, 0.6] }), {
      kpoints,
      weights: "spin",
    });
    expect(row(spins, 1)).toEqual(near([2 / 7, -3 / 7, 6 / 7]));
    expect(row(weights, 0)).toEqual(near([1 / 14, 13 / 14]));
    const pair = await bands(chain({ spinors: true }), { kpoints, weights: "spin" });
    expect(row(pair.spins, 0)).toEqual(near([0, 0, 0]));
    await expect(bands(chain(), { kpoints, weights: "spin" })).rejects.toThrow(/need spinors/);
  });

  it("by atom put a zigzag ribbon's flat bands on its two outermost atoms", async () => {
    const ribbon = grapheneModel({ size: [3, 6], boundary: ["periodic", "open"] });
    const result = await bands(ribbon, { kpoints: [[0.5, 0]], weights: "atom" });
    expect(result.columns.length).toBe(12);
    expect(row(result.weights, 5)).toEqual(near([0.5, ...Array(10).fill(0), 0.5]));
    expect(plotBands(result)).toContain("C_11");
  });

  it("by shell sum the orbitals of one species and shell", async () => {
    const names = [
      ["Ga", "s"],
      ["Ga", "px"],
      ["Ga", "py"],
      ["As", "s*"],
      ["As", "dx2-y2"],
      ["As", "dxy"],
    ];
    const terms = names.map((_, k) => ({ dx: 0, dy: 0, dz: 0, from: k, to: k, re: k, im: 0 }));
    const orbitals = names.map(([species, name]) => ({ species, name, position: [0, 0, 0] }));
    const crystal = { dimension: 1, orbitals, hamiltonian: couplingsFrom(terms) };
    const { columns, weights } = await bands(crystal, { kpoints, weights: "shell" });
    expect(columns).toEqual(["Ga_s", "Ga_p", "As_s*", "As_d"]);
    expect(names.map((_, band) => row(weights, band).indexOf(1))).toEqual([0, 1, 1, 2, 3, 3]);
  });
});

it("the vectors of the compact stencil are orthonormal wave functions", async () => {
  const grid = continuumModel({
    size: [4],
    spacing: 1,
    stencil: "compact",
    potential: [0, 1, 0, 3],
  });
  const { re, im } = (await bands(grid, { kpoints, vectors: true })).vectors;
  const dot = (a, b) =>
    [0, 1, 2, 3].reduce(
      (sum, i) => sum + re[4 * a + i] * re[4 * b + i] + im[4 * a + i] * im[4 * b + i],
      0,
    );
  expect([dot(0, 0), dot(3, 3), dot(0, 1), dot(1, 3)]).toEqual(near([1, 1, 0, 0]));
});

it("ldos sums by atom and by shell", async () => {
  const model = buildModel({
    size: [2],
    orbitals: [
      { name: "s", position: [0] },
      { name: "px", position: [0], energy: 1 },
      { name: "py", position: [0.5], energy: 2 },
    ],
    hoppings: [],
  });
  const peak = (level) => 0.1 / Math.PI / ((0.5 - level) ** 2 + 0.01);
  const sums = (sumBy) => ldos(model, { energies: [0.5], broadening: 0.1, sumBy });
  const [first, second] = [peak(0) + peak(1), peak(2)];
  expect([...(await sums("atom")).local.data]).toEqual(near([first, second, first, second]));
  expect([...(await sums("shell")).local.data]).toEqual(
    near([2 * peak(0), 2 * (peak(1) + peak(2))]),
  );
});

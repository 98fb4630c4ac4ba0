import { describe, expect, it } from "vitest";
import {
  andersonModel,
  buildModel,
  conductivity,
  grapheneModel,
} from "../../../src/electronic/index.js";
import { loadSystem, plotConductivity } from "../../../src/runs/index.js";
import { kuboOracle, randomModel } from "./kubo-oracle.js";

const COLD = { kT: 0, spin: 1, threads: 1 };
const distance = (a, b) => {
  const [x, y] = [a.flat(2), b.flat(2)];
  expect(x.length).toBe(y.length);
  return Math.max(...x.map((value, k) => Math.abs(value - y[k])));
};

describe("conductivity", () => {
  it.each(["dense", "poles"])(
    "by %s is quantised in a Chern insulator and in a field",
    async (method) => {
      const haldane = await loadSystem("examples/haldane.json", { supercell: [12, 12] });
      const at = async (system, mu, broadening) =>
        (await conductivity(system, { ...COLD, mu, broadening, method, tol: 1e-7 }))
          .conductivity[0];
      const [xx, xy] = (await at(haldane, 0, 0.05))[0];
      expect(xx).toBeCloseTo(0.0047131, 6);
      expect(xy).toBeCloseTo(0.9996487, 6);
      expect((await at(haldane, -1.3, 0.2))[0][0]).toBeCloseTo(2.4100963, 6);
      const field = andersonModel({ size: [16, 16], disorder: 0, flux: 1 / 16 });
      expect((await at(field, 0.38, 0.004))[0][1]).toBeCloseTo(-0.999976, 5);
    },
  );

  it.each([
    { complex: false },
    { complex: true },
    { overlap: true },
    { overlap: true, spinors: true },
  ])("is Kubo's integral for %j, where images share entries", async (kind) => {
    const [model, size] = [randomModel(12345, kind), [2, kind.spinors ? 1 : 2]];
    const oracle = kuboOracle(model, size, 0.6, kind.spinors);
    const expected = [oracle.static(-0.4), oracle.optical(-0.4, 0.9)];
    expect(Math.min(...expected.flat().map(Math.abs))).toBeGreaterThan(1e-4);
    const options = {
      ...COLD,
      mu: -0.4,
      broadening: 0.6,
      frequencies: [0.9],
      tol: 1e-7,
      spinCurrent: kind.spinors,
    };
    for (const [cells, more] of [
      [size, { method: "dense" }],
      [size, { method: "poles" }],
      [[1, 1], { kMesh: size }],
    ]) {
      const found = await conductivity(buildModel({ ...model, size: cells }), {
        ...options,
        ...more,
      });
      expect(distance([found.conductivity[0], found.optical[0]].flat(), expected)).toBeLessThan(
        2e-6,
      );
    }
  });

  it("at a temperature is the cold one's mean over −f′, by either method", async () => {
    const system = buildModel({ ...randomModel(777, { overlap: true }), size: [3, 2] });
    const [kT, options] = [0.04, { ...COLD, broadening: 0.15, tol: 1e-7 }];
    const cold = await conductivity(system, { ...options, from: -0.7, to: 1.3, points: 201 });
    const mean = [0, 1, 2, 3].map((c) =>
      cold.conductivity.reduce(
        (sum, tensor, k) =>
          sum +
          (0.01 * tensor.flat()[c]) / (4 * kT * Math.cosh((cold.mu[k] - 0.3) / (2 * kT)) ** 2),
        0,
      ),
    );
    const warm = { ...options, kT, mu: 0.3, frequencies: [0, 0.5] };
    const [dense, poles] = await Promise.all(
      ["dense", "poles"].map((method) => conductivity(system, { ...warm, method })),
    );
    expect(distance(dense.conductivity, mean)).toBeLessThan(1e-8);
    expect(distance(poles.conductivity, mean)).toBeLessThan(options.tol * Math.max(...mean));
    expect(distance(poles.optical, dense.optical)).toBeLessThan(options.tol * Math.max(...mean));
    expect(dense.optical[0][0][0]).toBeCloseTo(mean[0], 6);
  });

  it.each([
    { size: [40], disorder: 1 },
    { size: [6, 5], disorder: 3, boundary: "open" },
    { size: [4, 4, 3], disorder: 1, flux: [1 / 12, 0, 1 / 16] },
    { size: [4, 4], disorder: 0, spinors: true, zeeman: [0.2, 0, 0.3] },
  ])("agrees between levels and poles for %j", async (model) => {
    const options = { ...COLD, mu: [-1, 1.3], broadening: 0.07, spinCurrent: model.spinors };
    const [dense, poles] = await Promise.all(
      ["dense", "poles"].map((method) =>
        conductivity(andersonModel(model), { ...options, method }),
      ),
    );
    expect(dense.dimension).toBe(model.size.length);
    expect(Math.abs(dense.conductivity[1][0][0])).toBeGreaterThan(1e-3);
    expect(distance(poles.conductivity, dense.conductivity)).toBeLessThan(1e-5);
  });

  it("on a mesh is that of the supercell, with an overlap, a field, a potential and spin", async () => {
    const model = {
      ...randomModel(5, { overlap: true }),
      flux: 1 / 2,
      zeeman: [0.1, 0.2, 0.3],
      potential: (x, y, z, site) => (site % 4 < 2 ? 0.3 : -0.1),
    };
    const options = { ...COLD, mu: 0.2, broadening: 0.3 };
    const cell = await conductivity(buildModel({ ...model, size: [2, 1] }), {
      ...options,
      kMesh: [1, 2],
    });
    const sample = await conductivity(buildModel({ ...model, size: [2, 2] }), options);
    expect(Math.abs(sample.conductivity[0][0][1])).toBeGreaterThan(0.01);
    expect(distance(cell.conductivity, sample.conductivity)).toBeLessThan(1e-9);
  });

  it("of a matrix with positions and periods is that of its model", async () => {
    const model = grapheneModel({ size: [5, 5], vacancies: { fraction: 0.05 } });
    const periods = [...model.crystal.vectors.map((vector) => vector.map((x) => 5 * x)), null];
    const placed = {
      matrix: model.matrix,
      geometry: { positions: model.geometry.positions, periods },
    };
    const [a, b] = await Promise.all(
      [model, placed].map((system) => conductivity(system, { ...COLD, mu: 1, broadening: 0.3 })),
    );
    expect(a.conductivity[0][0][0]).toBeGreaterThan(0.1);
    expect(distance(a.conductivity, b.conductivity)).toBeLessThan(1e-10);
  });

  it("of an open grid with positions has the area of its cells", async () => {
    const model = andersonModel({ size: [5, 3], disorder: 1, boundary: "open" });
    const positions = new Float64Array(45).map(
      (_, k) => [Math.floor(k / 9), Math.floor(k / 3) % 3, 0][k % 3],
    );
    const [a, b] = await Promise.all(
      [model, { matrix: model.matrix, geometry: { positions } }].map((system) =>
        conductivity(system, { ...COLD, mu: 2, broadening: 0.3 }),
      ),
    );
    expect(b.volume).toBeCloseTo(15, 12);
    expect(distance(a.conductivity, b.conductivity)).toBeLessThan(1e-10);
  });

  it("of graphene tends to π/4 for each spin", async () => {
    const options = { kMesh: [150, 150], mu: 0, kT: 0, broadening: 0.05, frequencies: [0.8] };
    const { optical, spin } = await conductivity(grapheneModel({ size: [1, 1] }), options);
    expect(optical[0][0][0] / spin / (Math.PI / 4)).toBeCloseTo(1, 1);
  });

  it("refuses a crystal that is Hermitian only at k = 0", async () => {
    const hoppings = [
      { cell: [1], value: -1 },
      { cell: [-1], value: -2 },
    ];
    const chain = buildModel({ size: [1], hoppings, addConjugates: false });
    await expect(
      conductivity(chain, { ...COLD, mu: 0, broadening: 0.1, kMesh: [8] }),
    ).rejects.toThrow(/Hermitian/);
  });

  it("refuses what it cannot use", async () => {
    const [system, options] = [
      andersonModel({ size: [4, 4] }),
      { ...COLD, mu: 0, broadening: 0.1 },
    ];
    await expect(
      conductivity(
        [
          [0, 1],
          [1, 0],
        ],
        options,
      ),
    ).rejects.toThrow(/positions/);
    await expect(conductivity(system, { ...options, spinCurrent: true })).rejects.toThrow(
      /spinors/,
    );
    await expect(
      conductivity(system, { ...options, mu: [0, 1], frequencies: [1] }),
    ).rejects.toThrow(/one μ/);
    await expect(
      conductivity(system, { ...COLD, from: 0, to: 1, points: 1e12, broadening: 1 }),
    ).rejects.toThrow(/memory/);
  });
});

it("draws a band round each curve of a random trace, and none round an exact one", async () => {
  const sample = andersonModel({ size: [6, 6], disorder: 1 });
  const curve = { from: 1, to: 3, points: 5, kT: 0.1, broadening: 0.3, tol: 1e-3 };
  const bandsIn = async (more) =>
    plotConductivity(await conductivity(sample, { ...curve, ...more })).match(/z"[^>]*opacity/g);
  expect(await bandsIn({ vectors: 3 })).toHaveLength(3);
  expect(await bandsIn({})).toBeNull();
});

import { describe, expect, it } from "vitest";
import {
  andersonModel,
  buildModel,
  continuumModel,
  grapheneModel,
} from "../../../src/electronic/index.js";
import { states } from "../../support/poles.js";
import { matrixOf, randomMatrix, randomStream } from "../../support/random.js";
import { chain, check, denseLevels } from "./states-oracle.js";

describe("the states nearest an energy", () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8])(
    "of the random matrix %i are those of dense algebra",
    async (seed) => {
      const random = randomStream(seed);
      const size = [1, 7, 9, 17, 40, 60, 70, 150][seed - 1];
      const matrix = randomMatrix(
        { size, degree: 3, complex: seed % 2, symmetry: "hermitian", diagonal: seed % 3 },
        random,
      );
      const levels = denseLevels({ matrix });
      for (const count of [1, Math.ceil(size / 3), Math.min(size, 70)]) {
        const backend = count === 1 ? "wasm" : "auto";
        await check({ matrix }, levels, {
          near: count === 1 ? levels[size >> 1] : 0,
          count,
          backend,
        });
      }
    },
  );

  it.each([
    [
      "an overlap and a field",
      () =>
        buildModel({
          size: [7, 7],
          flux: 1 / 7,
          hoppings: [
            [1, 0],
            [0, 1],
          ].map((cell) => ({ cell, value: -1 })),
          overlaps: [{ cell: [1, 0], value: 0.49 }],
        }),
    ],
    [
      "the compact stencil",
      () =>
        continuumModel({ size: [12, 12], stencil: "compact", potential: (x, y) => 0.01 * x * y }),
    ],
    [
      "zero modes",
      () => grapheneModel({ size: [9, 9], boundary: "open", vacancies: { fraction: 0.15 } }),
    ],
    [
      "no couplings",
      () => ({
        matrix: matrixOf(
          150,
          Array.from({ length: 150 }, (_, i) => [i, i, i % 5]),
        ),
      }),
    ],
  ])("with %s are those of dense algebra", async (_, make) => {
    const system = make();
    const levels = denseLevels(system);
    for (const near of [0, 0.7, -50]) await check(system, levels, { near, count: 14 });
  });

  it("refuse more levels than there are, and stop when told", async () => {
    await expect(states(chain(4), { near: 0, count: 5 })).rejects.toThrow(/only 4 levels/);
    await expect(states(chain(4), { count: 1 })).rejects.toThrow(/near is missing/);
    const control = new AbortController();
    const options = {
      near: 1,
      count: 9,
      signal: control.signal,
      onProgress: () => control.abort(new Error("enough")),
    };
    await expect(states(andersonModel({ size: [20, 20] }), options)).rejects.toThrow("enough");
  });
});

describe("weakly coupled sites", () => {
  // Their energies are 0, step, 2·step, 0, …
  it.each([
    [6, 1e-3, 1, 1, 4],
    [3, 1e-6, 1, 0.5, 3],
    [2, 1e-3, 1e4, 5000, 2],
    [17, 1e-8, 100, 50, 9],
    [40, 1e-30, 1e4, 4198, 4],
    [10, 1e-200, 1, 0, 10],
    [130, 1e-13, 1, 0.8, 49],
  ])(
    "%i of them, joined by %d and %d apart, give the levels near %d",
    async (sites, coupling, step, near, count) => {
      const system = buildModel({
        size: [sites],
        boundary: "open",
        hoppings: [{ cell: [1], value: -coupling }],
        potential: (x) => step * (x % 3),
      });
      await check(system, denseLevels(system), { near, count }, step);
    },
  );
});

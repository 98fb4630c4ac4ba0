import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { couplingsFrom, termsOf } from "../../../src/electronic/system/crystal.js";
import { andersonModel, buildModel, modelFromJson, topology } from "../../../src/index.js";
import { diamond, haldane, haldaneSpec, kaneMele, stacked } from "./models.js";

const run = (system, bands, options) => topology(system, { bands, threads: 1, ...options });
const CRITICAL = 3 * Math.sqrt(3);

describe("the Chern number", () => {
  it("of the example is −1, and its Wannier centre winds once", async () => {
    const model = await modelFromJson(JSON.parse(readFileSync("examples/haldane.json", "utf8")));
    const { chern, gap, centres } = await run(model, 1);
    expect(chern).toBe(-1);
    expect(gap).toBeCloseTo(2 * (0.15 * CRITICAL - 0.2), 6);
    const steps = centres.data.slice(1).map((x, j) => x - centres.data[j]);
    expect(steps.reduce((sum, step) => sum + step - Math.round(step), 0)).toBeCloseTo(1, 8);
  });

  it.each([
    [0.99999, 0.7, -1],
    [1.00001, 0.7, 0],
    [-0.99999, -2.1, 1],
    [-1.00001, -2.1, 0],
  ])(
    "follows Haldane's phase diagram at %f of the boundary, φ = %f",
    async (share, phase, chern) => {
      const model = haldane(share * CRITICAL * 0.1 * Math.abs(Math.sin(phase)), 0.1, phase);
      expect((await run(model, 1, { kMesh: [5, 5] })).chern).toBe(chern);
    },
  );

  it.each([
    [1, 3, 1, 1],
    [1, 3, 2, -1],
    [2, 5, 1, -2],
    [2, 5, 2, 1],
    [2, 5, 3, -1],
    [2, 5, 4, 2],
  ])("at the flux %i/%i and in gap %i solves the Diophantine equation", async (p, q, bands, t) => {
    const model = andersonModel({ size: [q, q], disorder: 0, flux: p / q });
    expect((await run(model, bands)).chern).toBe(t);
  });

  it("is the same whichever lattice vector comes first", async () => {
    const spec = haldaneSpec(0.2, 0.15, 1);
    const hoppings = spec.hoppings.map((term) => ({ ...term, cell: term.cell.toReversed() }));
    const swapped = buildModel({
      ...spec,
      latticeVectors: spec.latticeVectors.toReversed(),
      hoppings,
    });
    expect((await run(swapped, 1)).chern).toBe(-1);
  });

  it("of stacked sheets is that of the planes across the stack", async () => {
    expect((await run(stacked(1, 0.3), 1)).chern.map(Math.abs)).toEqual([0, 0, 1]);
  });
});

describe("the curvature", () => {
  const spec = haldaneSpec(0.5, 0.25, 1.1);

  it("is the lower band's d·(∂x d × ∂y d)/2|d|³, with the orbitals at their places", async () => {
    const d = (x, y) => {
      const sum = [0, 0, 0.5];
      for (const { cell, from, to, value } of spec.hoppings) {
        const [u, v] = cell.map((n) => n + (to - from) / 3);
        const angle = x * (u + v / 2) + (y * v * Math.sqrt(3)) / 2;
        if (from === to)
          sum[2] += (1 - 2 * from) * (value.re * Math.cos(angle) - value.im * Math.sin(angle));
        else
          [sum[0], sum[1]] = [sum[0] + value * Math.cos(angle), sum[1] - value * Math.sin(angle)];
      }
      return sum.map((part) => part / Math.hypot(...sum));
    };
    const { curvature } = await run(buildModel(spec), 1, { kMesh: "96x90" });
    expect(curvature.shape).toEqual([96, 90]);
    let [worst, largest] = [0, 0];
    curvature.data.forEach((found, at) => {
      const [k1, k2] = [(Math.floor(at / 90) + 0.5) / 96, ((at % 90) + 0.5) / 90];
      const [x, y, h] = [2 * Math.PI * k1, (2 * Math.PI * (2 * k2 - k1)) / Math.sqrt(3), 1e-6];
      const [n, a, b] = [d(x, y), d(x + h, y), d(x, y + h)];
      const triple = n.reduce(
        (sum, part, k) =>
          sum + part * (a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]),
        0,
      );
      worst = Math.max(worst, Math.abs(found - triple / h / h / 2));
      largest = Math.max(largest, Math.abs(found));
    });
    expect(worst / largest).toBeLessThan(0.005);
  });

  it("of A·H·A with the overlap A² is that of H", async () => {
    const { crystal } = buildModel(spec);
    const term = (dx, from, to, re, im = 0) => ({ dx, dy: 0, dz: 0, from, to, re, im });
    const a = [
      term(0, 0, 0, 1.2),
      term(0, 1, 1, 0.9),
      term(1, 0, 1, 0.3, 0.2),
      term(-1, 1, 0, 0.3, -0.2),
    ];
    const times = (left, right) =>
      left.flatMap((p) =>
        right
          .filter((q) => q.from === p.to)
          .map((q) => ({
            ...term(
              p.dx + q.dx,
              p.from,
              q.to,
              p.re * q.re - p.im * q.im,
              p.re * q.im + p.im * q.re,
            ),
            dy: p.dy + q.dy,
          })),
      );
    const hamiltonian = couplingsFrom(times(times(a, [...termsOf(crystal.hamiltonian)]), a));
    const found = await run({ ...crystal, hamiltonian, overlap: couplingsFrom(times(a, a)) }, 1);
    const plain = await run(crystal, 1);
    expect(found.chern).toBe(-1);
    const errors = found.curvature.data.map((x, at) => Math.abs(x - plain.curvature.data[at]));
    expect(Math.max(...errors)).toBeLessThan(1e-10);
  });
});

describe("Z₂", () => {
  it("survives a fit's small defect in a narrow gap, with a warning", async () => {
    const warnings = [];
    const model = kaneMele(0, 0.004, 0, { zeeman: [0.0008, 0, 0] });
    const { z2 } = await run(model, 2, { z2: true, onWarning: (text) => warnings.push(text) });
    expect(z2).toEqual([1]);
    expect(warnings).toEqual([expect.stringMatching(/only nearly.*split by 0.0016/)]);
  });

  // At K the gap closes where λ_v = m − 9λ_R²/4m, with m = 3√3 λ_SO.
  it.each([
    [0.9999, 0, 1],
    [1.0001, 0, 0],
    [0.999, 0.05, 1],
    [1.001, 0.05, 0],
    [0, 0.1, 1],
  ])(
    "follows Kane and Mele's phase diagram at %f of the boundary, λ_R = %f",
    async (share, rashba, z2) => {
      const m = CRITICAL * 0.06;
      const model = kaneMele(share * (m - (9 * rashba ** 2) / (4 * m)), 0.06, rashba);
      expect(await run(model, 2, { z2: true })).toMatchObject({ chern: 0, z2: [z2] });
    },
  );

  it.each([
    [0.4, [1, 1, 1, 1]],
    [-0.4, [0, 1, 1, 1]],
  ])("of Fu, Kane and Mele's diamond with δt = %f is %j", async (change, z2) => {
    expect(await run(diamond(change), 2, { z2: true })).toMatchObject({ chern: [0, 0, 0], z2 });
  });
});

it.each([
  [
    "a Dirac point between the mesh's",
    () => haldane(0, 0, 0, 1.37),
    1,
    {},
    /closes at k = \(0\.(370|629)\d+, 0\.(629|370)/,
  ],
  [
    "a phase boundary",
    () => haldane(0.1 * CRITICAL, 0.1, Math.PI / 2),
    1,
    {},
    /closes at k = \(0\.(333333|666667)/,
  ],
  [
    "Weyl points between two planes of the mesh",
    () => stacked(2.4999, 0.5, 0.13),
    1,
    {},
    /closes at k = \(0\.47931, 0\.47931, 0\.4/,
  ],
  [
    "a Zeeman field",
    () => kaneMele(0.1, 0.06, 0.05, { zeeman: [0.02, 0, 0] }),
    2,
    { z2: true },
    /time reversal/,
  ],
  ["one spin", () => haldane(1, 0, 0), 1, { z2: true }, /is odd/],
  ["a huge mesh", () => haldane(1, 0, 0), 1, { kMesh: "9000x9000" }, /past the limit/],
  ["all the bands", () => haldane(1, 0, 0), 2, {}, /fewer than the cell's 2/],
  ["an axis of a sheet", () => haldane(1, 0, 0), 1, { axis: 1 }, /one plane/],
  [
    "a ribbon",
    () => kaneMele(0, 0.06, 0, { size: [1, 4], boundary: ["periodic", "open"] }),
    8,
    {},
    /has 1/,
  ],
])("refuses %s", async (_, model, bands, options, message) => {
  await expect(run(model(), bands, options)).rejects.toThrow(message);
});

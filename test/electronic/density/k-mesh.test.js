import { describe, expect, test } from "vitest";
import {
  buildModel,
  density,
  ldos,
  selfConsistent,
  structureModel,
  continuumModel,
} from "../../../src/electronic/index.js";
import { findEntry } from "../../../src/linalg/index.js";
import { uniformSequence } from "../../../src/electronic/models/random.js";

const quiet = { threads: 1, onWarning: () => {} };

/** Three orbitals with hoppings to second neighbours. A `gap` splits the lowest band off. */
function sheet({ complex, overlap, gap = 0 }, seed = 3) {
  const random = uniformSequence(seed);
  const value = (scale) => ({
    re: scale * (random() - 0.5),
    im: complex ? scale * (random() - 0.5) : 0,
  });
  const terms = (scale) =>
    [
      [1, 0],
      [0, 1],
      [2, -1],
    ].flatMap((cell) =>
      [0, 1, 2].flatMap((from) => [0, 1, 2].map((to) => ({ cell, from, to, value: value(scale) }))),
    );
  return {
    orbitals: [-gap, 0.3, 0.1].map((energy, k) => ({ energy, position: [k / 3, k / 5] })),
    latticeVectors: [
      [3, 0],
      [1, 4],
    ],
    unit: "ev",
    hoppings: terms(1),
    ...(overlap && { overlaps: terms(0.06) }),
  };
}

function expectNear(found, expected, tol = 1e-8) {
  expect(found.length).toBe(expected.length);
  expect(Math.max(...Array.from(found, (x, i) => Math.abs(x - expected[i])))).toBeLessThan(tol);
}

const KINDS = [{}, { complex: true }, { overlap: true }, { complex: true, overlap: true }];

describe("a density on a mesh is that of the equal supercell", () => {
  const cases = KINDS.flatMap((kind) => [
    [kind, "dense", { kT: 0.05, electronsPerCell: 2.3 }],
    [kind, "auto", { kT: 0, electronsPerCell: 2.3 }],
    [kind, "auto", { kT: 0.02, mu: 0.2 }],
    [kind, "poles", { kT: 0.1, electronsPerCell: 3.1 }],
    [{ ...kind, gap: 12 }, "poles", { kT: 0, electronsPerCell: 2 }],
    [{ ...kind, gap: 12 }, "purify", { kT: 0, electronsPerCell: 2 }],
    [{ ...kind, gap: 12 }, "dense", { kT: 1e-3, electronsPerCell: 2 }],
  ]);
  test.each(cases)("%j by %s at %j", async (kind, method, state) => {
    const matrices = { densityMatrix: true, energyDensityMatrix: true };
    const [spec, options] = [sheet(kind), { ...quiet, ...state }];
    const whole = await density(buildModel({ ...spec, size: [5, 4] }), {
      ...options,
      ...matrices,
      method: "dense",
    });
    const cell = buildModel({ ...spec, size: [1, 1] });
    const onMesh = (more) => density(cell, { ...options, ...more, method, kMesh: "5x4" });
    const [found, plain] = [await onMesh(matrices), await onMesh({})];
    for (const each of [found, plain])
      expectNear(each.density.data, whole.density.data.subarray(0, 3));
    expect(found).toMatchObject({ kPoints: 20, method: method === "auto" ? "dense" : method });
    for (const name of ["energy", "freeEnergy", "entropy", "electrons"])
      expect(found[name]).toBeCloseTo(whole[name] / 20, 6);
    if (found.method === "dense") expect(found.mu).toBeCloseTo(whole.mu, 9);
    expect(found.densityMatrices).toHaveLength(7);
    for (const [byCell, full] of [
      [found.densityMatrices, whole.densityMatrix],
      [found.energyDensityMatrices, whole.energyDensityMatrix],
    ]) {
      for (const {
        cell: [x, y],
        matrix,
      } of byCell) {
        const first = 3 * (4 * ((x + 5) % 5) + ((y + 4) % 4));
        const entries = [0, 1, 2].flatMap((row) =>
          [...matrix.columns.subarray(matrix.rowStart[row], matrix.rowStart[row + 1])].map(
            (column) => findEntry(full, row, first + column),
          ),
        );
        for (const part of ["re", "im"])
          expectNear(
            entries.map((_, e) => matrix[part]?.[e] ?? 0),
            entries.map((e) => full[part]?.[e] ?? 0),
            2e-7,
          );
      }
    }
  });

  test.each([0, 1e-9, 0.4, 1, 5.7, 6 - 1e-9, 6])(
    "with %d electrons in a cell",
    async (electronsPerCell) => {
      const [spec, options] = [sheet({ gap: 12 }), { ...quiet, electronsPerCell, kT: 0.01 }];
      const whole = await density(buildModel({ ...spec, size: [3, 3] }), {
        ...options,
        method: "dense",
      });
      const found = await density(buildModel({ ...spec, size: [1, 1] }), {
        ...options,
        kMesh: [3, 3],
      });
      expectNear(found.density.data, whole.density.data.subarray(0, 3), 1e-12);
      expect(found.mu).toBeCloseTo(whole.mu, 7);
    },
  );

  const square = {
    hoppings: [
      [1, 0],
      [0, 1],
    ].map((cell) => ({ cell, value: -1 })),
  };

  test.each(["auto", "poles"])(
    "a degenerate level at the Fermi surface is shared, by %s",
    async (method) => {
      const warnings = [];
      const options = {
        electronsPerCell: 1,
        kT: 0,
        method,
        kMesh: [4, 4],
        onWarning: (said) => warnings.push(said),
      };
      const found = await density(buildModel({ ...square, size: [1, 1] }), options);
      // One level at −4 and four at −2 are full, and six at 0 are half filled.
      expect(found.energy).toBeCloseTo((2 * -12) / 16, 7);
      expect(found.entropy).toBeCloseTo((12 * Math.LN2) / 16, 7);
      expect(warnings).toEqual([expect.stringContaining("its 6 states at 0")]);
    },
  );

  test("a shifted mesh is a supercell with half a turn at each boundary", async () => {
    const [spec, options] = [sheet({ overlap: true }), { ...quiet, kT: 0.05, mu: 0 }];
    const whole = await density(
      buildModel({ ...spec, size: [3, 2], boundary: { twist: Math.PI } }),
      options,
    );
    const found = await density(buildModel({ ...spec, size: [1, 1] }), {
      ...options,
      kMesh: [3, 2],
      kShift: true,
    });
    expectNear(found.density.data, whole.density.data.subarray(0, 3));
    expect(found.energy).toBeCloseTo(whole.energy / 6, 9);
  });

  test.each(["auto", "poles"])(
    "the cell is a ribbon with its potential, wall and field, by %s",
    async (method) => {
      const own = (length) =>
        Array.from({ length }, (_, site) => (site % 18 === 4 ? 1e9 : Math.sin(site % 18)));
      for (const [kind, potential] of [
        [{ overlap: true }, (n) => own(n).map((v) => v % 7)],
        [{}, own],
      ]) {
        const ribbon = (length) =>
          buildModel({
            ...sheet(kind),
            size: [length, 3],
            boundary: ["periodic", "open"],
            flux: 0.07,
            potential: potential(9 * length),
          });
        const options = { ...quiet, kT: 0.1, mu: 0 };
        const whole = await density(ribbon(8), options);
        const found = await density(ribbon(2), { ...options, method, kMesh: [4, 1] });
        expectNear(found.density.data, whole.density.data.subarray(0, 18));
      }
    },
  );

  test("a magnetic cell", async () => {
    const options = { ...quiet, kT: 0, electronsPerCell: 2 / 3 };
    const whole = await density(buildModel({ ...square, size: [6, 6], flux: 1 / 3 }), options);
    const found = await density(buildModel({ ...square, size: [3, 1], flux: 1 / 3 }), {
      ...options,
      kMesh: [2, 6],
    });
    expect(found.energy).toBeCloseTo(whole.energy / 12, 9);
    expect(found.gap.lower).toBeCloseTo(whole.gap.lower, 6);
  });

  test.each(["auto", "poles"])("forces and sums by atom, by %s", async (method) => {
    const atoms = {
      species: ["C", "C"],
      positions: [
        [0, 0, 0],
        [1.3, 0.8, 0.1],
      ],
      latticeVectors: [
        [2.5, 0, 0],
        [1.2, 2.2, 0],
        [0, 0, 9],
      ],
    };
    const of = (size) =>
      structureModel({ atoms, hopping: "-2.7 * exp(-2 * (r - 1.42))", cutoff: 2.7, size });
    const options = { ...quiet, kT: 0.2, electronsPerCell: 2.2, forces: true, byAtom: true };
    const whole = await density(await of([3, 4, 1]), options);
    const found = await density(await of(), { ...options, method, kMesh: "3x4x1" });
    expect(Math.abs(found.forces.data[0])).toBeGreaterThan(0.01);
    expectNear(found.forces.data, whole.forces.data.subarray(0, 6), 1e-6);
    expectNear(found.stress.data, whole.stress.data, 1e-7);
    expectNear(found.byAtom.data, whole.byAtom.data.subarray(0, 2));
  });
});

test.each(KINDS.flatMap((kind) => ["auto", "poles"].map((method) => [kind, method])))(
  "the density of states of %j by %s is the supercell's",
  async (kind, method) => {
    const options = {
      ...quiet,
      from: -3,
      to: 3,
      points: method === "auto" ? 300 : 3,
      broadening: 0.05,
    };
    const whole = await ldos(buildModel({ ...sheet(kind), size: [10, 9] }), options);
    const cell = buildModel({ ...sheet(kind), size: [1, 1] });
    for (const local of [true, false]) {
      const found = await ldos(cell, { ...options, method, local, kMesh: [10, 9] });
      expectNear(
        found.total,
        whole.total.map((sum) => sum / 90),
        1e-10,
      );
      if (local)
        expectNear(
          found.local.data,
          whole.local.data.filter((_, e) => e % 270 < 3),
          1e-10,
        );
    }
  },
);

test.each([
  [{ hubbard: 3, moments: [0.5, -0.3, 0.2] }, "auto"],
  [{ hubbard: 2, moments: [0.2, 0.2, 0.2], magnetization: 0.5 }, "poles"],
  [{ hartree: true, onsiteCoulomb: 8, permittivity: 3, neutral: 0.9 }, "auto"],
])("the mean field %j by %s is the supercell's", async (terms, method) => {
  const [spec, options] = [
    sheet({ overlap: true }),
    { ...quiet, ...terms, kT: 0.3, electronsPerCell: 2.7, tol: 1e-8 },
  ];
  const magnetization = terms.magnetization && 6 * terms.magnetization;
  const whole = await selfConsistent(buildModel({ ...spec, size: [3, 2] }), {
    ...options,
    magnetization,
  });
  const found = await selfConsistent(buildModel({ ...spec, size: [1, 1] }), {
    ...options,
    method,
    kMesh: [3, 2],
  });
  expect(found.converged).toBe(true);
  for (const spin of ["up", "down"])
    expectNear(found[spin].data, whole[spin].data.subarray(0, 3), 1e-7);
  expect(found.freeEnergy).toBeCloseTo(whole.freeEnergy / 6, 6);
});

test.each([
  [
    { boundary: ["periodic", "open"] },
    { kMesh: [2, 2] },
    "2 points along axis 2, which is not periodic",
  ],
  [{}, { kMesh: [2] }, "needs a number for axis 2"],
  [{}, { kMesh: "2x0" }, "whole numbers from 1 up"],
  [{}, { kMesh: [1e5, 1e5] }, "past the limit"],
  [{}, { kShift: true }, "needs a mesh"],
  [{}, { kMesh: [2, 2], method: "matsubara" }, "takes no k mesh"],
  [{}, { kMesh: [2, 2], poles: 8 }, 'a setting of the method "matsubara"'],
  [[[1]], { kMesh: [2] }, "a k mesh needs a crystal"],
  [
    continuumModel({ size: [4], spacing: 1, stencil: "compact" }),
    { kMesh: [2] },
    "compact stencil",
  ],
])("refusal %#", async (given, options, message) => {
  const system =
    Array.isArray(given) || given.matrix
      ? given
      : buildModel({ ...sheet({}), size: [1, 1], ...given });
  await expect(density(system, { kT: 0.1, mu: 0, ...options })).rejects.toThrow(message);
});

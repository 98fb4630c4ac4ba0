import { expect, test } from "vitest";
import { buildModel, density, withSpin } from "../../../src/index.js";
import { expectClose } from "../models/dense.js";

const state = { mu: -0.3, kT: 0.1, tol: 1e-11 };
const zeeman = [0.1, -0.2, 0.2];
const ladder = {
  orbitals: [{ energy: 0.3 }, { position: [0.5], energy: -0.4 }],
  hoppings: [
    { cell: [0], from: 0, to: 1, value: -0.6 },
    { cell: [1], from: 1, to: 0, value: { re: -1, im: 0.2 } },
  ],
};
const overlaps = [{ cell: [1], from: 1, to: 0, value: { re: 0.2, im: 0.1 } }];

/** Along b the spin is n(μ − |b|) − n(μ + |b|), for the density n of one spin without a field. */
async function expected(plain) {
  const [up, down] = await Promise.all(
    [-0.3, 0.3].map((b) => density(plain, { ...state, mu: state.mu + b, spin: 1 })),
  );
  return [...up.density.data].flatMap((n, site) =>
    zeeman.map((part) => ((n - down.density.data[site]) * part) / 0.3),
  );
}

test.each([
  ["dense", undefined],
  ["poles", undefined],
  ["dense", overlaps],
  ["poles", overlaps],
])("the spin density points against a field, by %s with overlaps %j", async (method, overlaps) => {
  const plain = buildModel({ ...ladder, overlaps, size: [5] });
  const options = { ...state, method, spinDensity: true };
  const spin = await expected(plain);
  const sample = await density(await withSpin(plain, { zeeman }), options);
  expectClose(sample.spinDensity.data, spin, 1e-10);
  expectClose(
    sample.totalSpin,
    [0, 1, 2].map((axis) => 5 * (spin[axis] + spin[3 + axis])),
    1e-9,
  );
  const cell = buildModel({ ...ladder, overlaps, size: [1], zeeman });
  const meshed = await density(cell, { ...options, kMesh: [5] });
  expectClose(meshed.spinDensity.data, spin.slice(0, 6), 1e-10);
});

test("a bare matrix may list its up rows first", async () => {
  const matrix = [
    [0.5, 0, 0, 0],
    [0, -1, 0, 0],
    [0, 0, 0.5, 0],
    [0, 0, 0, -1],
  ];
  const system = await withSpin({ matrix, spin: "spinors-up-first" }, { zeeman });
  const result = await density(system, { ...state, spinDensity: true });
  expectClose(
    result.spinDensity.data,
    await expected([
      [0.5, 0],
      [0, -1],
    ]),
    1e-10,
  );
});

test("a system with no spinors has no spin density", async () => {
  await expect(density([[1]], { ...state, spinDensity: true })).rejects.toThrow(/needs spinors/);
});

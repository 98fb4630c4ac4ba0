import { expect, test } from "vitest";
import { buildModel, grapheneModel, transmission } from "../../../src/electronic/index.js";

const boundary = ["open", "periodic"];
const hoppings = [
  { cell: [1, 0], value: -1 },
  { cell: [0, 1], value: { re: -0.8, im: 0.1 } },
  { cell: [1, 1], value: 0.2 },
];
const overlaps = [
  { cell: [0, 1], value: 0.1 },
  { cell: [1, 0], value: 0.05 },
];
const skewed = (width) =>
  buildModel({
    ...{ size: [4, width], boundary, hoppings, overlaps },
    potential: Array.from({ length: 4 * width }, (_, site) =>
      Math.sin(3 * Math.floor(site / width) + (site % 2)),
    ),
  });
const common = { leads: ["-x", "+x"], energies: [-0.93, 0.41], threads: 1 };

function expectShare(found, whole, cells, digits) {
  const expected = whole.flat(2);
  expect(found.flat(2)).toEqual(expected.map((value) => expect.closeTo(value / cells, digits)));
  expect(Math.max(...expected)).toBeGreaterThan(0.01);
}

test.each([
  ["a skewed lattice with an overlap", skewed, 2, 3],
  // Its hoppings along x cancel at k = ½.
  ["graphene", (width) => grapheneModel({ size: [3, width], boundary }), 1, 8],
  [
    "a lead that is off at k = ½",
    (width) =>
      buildModel({
        size: [3, width],
        boundary,
        hoppings: [
          [1, 0],
          [1, 1],
        ].map((cell) => ({ cell, value: -1 })),
      }),
    1,
    4,
  ],
])("a mesh across %s gives the supercell's share", async (_, deviceOf, width, points) => {
  const options = {
    ...common,
    ldos: true,
    resistances: [[0, 1, 0, 1]],
    bias: 0.1,
    kT: 0.01,
    tol: 1e-7,
    energies: [-0.93],
  };
  const whole = await transmission(deviceOf(width * points), options);
  const found = await transmission(deviceOf(width), { ...options, kMesh: [1, points] });
  for (const name of ["modes", "transmission", "conductance", "leadCurrents"])
    expectShare(found[name], whole[name], points, 6);
  expectShare(found.resistances, whole.resistances, 1 / points, 5);
  expect(found.ldos.data[0]).toBeCloseTo(whole.ldos.data[0], 8);
});

test.each([
  [{ kMesh: [2, 2] }, "axis 1, which is not periodic"],
  [{ kMesh: [1, 2], currents: true }, "take no k mesh"],
  [{ kMesh: [1, 2], leads: [{ cell: [[0]], hopping: [[1]], coupling: [[1]] }] }, "must be a face"],
  [{ kShift: true }, "needs a mesh"],
])("%j is refused", (options, message) =>
  expect(transmission(skewed(2), { ...common, ...options })).rejects.toThrow(message),
);

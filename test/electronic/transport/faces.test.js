import { expect, test } from "vitest";
import {
  buildModel,
  continuumModel,
  grapheneModel,
  transmission,
  withPotential,
} from "../../../src/index.js";
import { WorkDir } from "../../../src/runs/index.js";
import { scratch } from "../../runs/workdir/support.js";
import { expectClose } from "../models/dense.js";

const quiet = { threads: 1, onWarning: (message) => expect.fail(message) };
const through = (result) => result.transmission.map((matrix) => matrix[1][0]);

async function expectNoScattering(system, leads, energies) {
  const result = await transmission(system, { leads, energies, ...quiet });
  const modes = result.modes.map(([count]) => count);
  expect(Math.min(...modes)).toBeGreaterThan(0);
  expectClose(through(result), modes, 1e-8);
  return modes;
}

test.each([
  ["eighth-order", [20], {}],
  ["eighth-order", [4], {}],
  ["fourth-order", [5, 6], {}],
  ["eighth-order", [5, 2], {}],
  ["sixth-order", [6, 7], { field: 3e4 }],
  ["sixth-order", [4, 3, 4], {}],
  ["fourth-order", [4, 4], { boundary: ["open", "periodic"] }],
])(
  "a clean wire on the %s stencil, of %j points, reflects nothing (%j)",
  async (stencil, size, more) => {
    const wire = continuumModel({ size, spacing: 0.8, stencil, boundary: "open", ...more });
    await expectNoScattering(wire, ["-x", "+x"], size.length > 1 ? [2.1, 2.9] : [0.5, 2]);
  },
);

test("a lead's modes open at the levels between hard walls", async () => {
  const wire = continuumModel({
    size: [4, 19],
    spacing: 0.05,
    stencil: "eighth-order",
    boundary: "open",
  });
  const second = (2 * Math.PI) ** 2 / 2;
  expect(await expectNoScattering(wire, ["-x", "+x"], [second - 1e-3, second + 1e-3])).toEqual([
    1, 2,
  ]);
});

test("the wall stays on the part of a face that has no lead, and on the other faces", async () => {
  // One lead, and a wall at x = 0: the density is that of a standing wave.
  const grid = { size: [12], spacing: 0.1, stencil: "eighth-order", boundary: "open" };
  const { ldos } = await transmission(continuumModel(grid), {
    leads: ["+x"],
    energies: [0.5],
    ldos: true,
    ...quiet,
  });
  expectClose(
    ldos.data,
    ldos.data.map((_, i) => (0.2 / Math.PI) * Math.sin(0.1 * (i + 1)) ** 2),
    1e-9,
  );

  // Two wires, far enough apart not to touch. The second is closed at its far end.
  const pair = continuumModel({
    ...grid,
    size: [12, 12],
    spacing: 1,
    shape: (x, y) => y < 3.5 || y > 7.5,
  });
  const only = continuumModel({ ...grid, size: [12, 12], spacing: 1, shape: (x, y) => y > 7.5 });
  const options = { energies: [0.6], ldos: true, ...quiet };
  const both = await transmission(pair, { ...options, leads: ["-x:8..11", "+x:0..3"] });
  const alone = await transmission(only, { ...options, leads: ["-x:8..11"] });
  expectClose(
    both.ldos.data.filter((_, site) => site % 8 >= 4),
    alone.ldos.data,
    1e-10,
  );
});

test.each([
  [[6, 4], "x", {}],
  [[4, 6], "y", {}],
  [[6, 4], "x", { flux: 0.03 }],
])("a trimmed ribbon of %j cells along %s reflects nothing (%j)", async (size, axis, more) => {
  const ribbon = grapheneModel({ size, boundary: "open", trim: true, ...more });
  await expectNoScattering(ribbon, [`-${axis}`, `+${axis}`], [0.9, 2]);
});

test("the leads of a trimmed sample are trimmed along their sides", async () => {
  const hoppings = [
    { cell: [1, 0], value: -1 },
    { cell: [0, 0], from: 0, to: 1, value: -1 },
    { cell: [0, 1], from: 1, to: 0, value: -1 },
  ];
  const lieb = buildModel({ size: [5, 3], orbitals: 2, hoppings, boundary: "open", trim: true });
  // A mode travels where |E − λ/E| < 2, with λ = 0, 1 and 3.
  expect(await expectNoScattering(lieb, ["-x", "+x"], [0.3, 1.3])).toEqual([1, 3]);
});

test("sites that a lead holds keep their potential, their disorder and their overlap", async () => {
  const bonds = (value) =>
    [
      [0, 0],
      [-1, 0],
      [0, -1],
    ].map((cell) => ({ cell, from: 0, to: 1, value }));
  const spec = {
    size: [6, 4],
    orbitals: 2,
    hoppings: bonds(-2.7),
    overlaps: bonds(0.1),
    boundary: "open",
    disorder: 0.7,
  };
  const [whole, trimmed] = [false, true].map((trim) =>
    withPotential(buildModel({ ...spec, trim }), (x, y) => 0.1 * x - 0.05 * y),
  );
  const options = { leads: ["-x", "+x"], energies: [0.9, 2], ldos: true, currents: true, ...quiet };
  const expected = await transmission(whole, options);
  const path = scratch();
  await (await WorkDir.for("transmission", path, trimmed, options)).run();
  const { slots } = trimmed.geometry.lattice;
  expect(slots).toHaveLength(46);
  for (const result of [
    await transmission(trimmed, options),
    (await (await WorkDir.open(path, { ldos: true, currents: true })).merge()).result,
  ]) {
    expectClose(through(result), through(expected), 1e-10);
    expectClose(
      result.ldos.data,
      expected.ldos.data.filter((_, k) => slots.includes(k % 48)),
      1e-10,
    );
    expect(Math.max(...result.currents[0][0].to)).toBe(45);
  }
  const listed = withPotential(trimmed, Array.from(slots, Math.sin));
  await expect(transmission(listed, options)).rejects.toThrow("the potential has no value there");
});

test("with an overlap, a potential that reaches a face scatters as it would further in", async () => {
  const bonds = (value) => [
    { cell: [1, 0], value },
    { cell: [0, 1], value },
  ];
  const through = async (margin) => {
    const model = buildModel({
      ...{ size: [4 + 2 * margin, 3], boundary: "open", hoppings: bonds(-1), overlaps: bonds(0.2) },
      potential: (x, y) => (x >= margin && x < margin + 4 ? 0.6 + 0.1 * y : 0),
    });
    const result = await transmission(model, { leads: ["-x", "+x"], energies: [0.3] });
    return result.transmission[0][1][0];
  };
  expect(await through(0)).toBeCloseTo(await through(2), 11);
});

import { expect, test } from "vitest";
import { buildModel, grapheneModel, ldos, surfaceSpectrum } from "../../../src/index.js";
import { eigenvalues } from "../../support/dense.js";
import { expectClose } from "../models/dense.js";

const threads = 1;

test.each([0.1, 1e-9])(
  "a chain has its closed form at η = %d, also at its cell's eigenvalue",
  async (broadening) => {
    const chain = buildModel({ size: [1], hoppings: [{ cell: [1], value: -1 }] });
    const { spectrum, energies } = await surfaceSpectrum(chain, {
      axis: 1,
      from: -1,
      to: 1,
      energies: 5,
      broadening,
      threads,
    });
    energies.forEach((e, k) => {
      // √(4 − z²)
      const [x, y] = [4 - e * e + broadening ** 2, -2 * e * broadening];
      const [modulus, re] = [Math.hypot(x, y), Math.sqrt((Math.hypot(x, y) + x) / 2)];
      const expected = [(re - broadening) / 2, (re - broadening) / 2, re / modulus];
      expectClose(
        [0, 1, 2].map((place) => Math.PI * spectrum.get(place, 0, k)),
        expected,
        1e-9,
      );
    });
  },
);

test.each([false, true])(
  "faces and bulk are those of a thick slab (overlap: %s)",
  async (hasOverlap) => {
    const terms = (scale) => [
      { cell: [0, 0], from: 0, to: 1, value: 0.7 * scale },
      { cell: [1, 0], from: 1, to: 0, value: { re: scale, im: 0.3 * scale } },
      { cell: [2, 1], from: 0, to: 0, value: 0.2 * scale },
      { cell: [0, 1], from: 1, to: 1, value: { re: 0, im: 0.5 * scale } },
    ];
    const spec = {
      orbitals: [{ energy: 0.4 }, { energy: -0.2 }],
      hoppings: terms(1),
      overlaps: hasOverlap ? terms(0.1) : undefined,
    };
    const range = { from: -1.5, to: 1.5, broadening: 0.3, threads };
    const slab = buildModel({
      ...spec,
      size: [301, 1],
      boundary: ["open", { twist: 2 * Math.PI * 0.15 }],
    });
    const { local } = await ldos(slab, { ...range, points: 4 });
    const { spectrum } = await surfaceSpectrum(buildModel({ ...spec, size: [1, 1] }), {
      ...range,
      axis: 1,
      kpoints: [[0, 0.15]],
      energies: 4,
    });
    const expected = [0, 300, 150].flatMap((x) =>
      [0, 1, 2, 3].map((e) => local.get(e, x, 0, 0) + local.get(e, x, 0, 1)),
    );
    expectClose(spectrum.data, expected, 1e-10);
  },
);

test("the helical edge states of the BHZ model lie at a wide ribbon's eigenvalues", async () => {
  const hoppings = [0, 2].flatMap((s) => [
    ...[
      [1, 0],
      [0, 1],
    ].flatMap((cell) => [
      { cell, from: s, to: s, value: -0.5 },
      { cell, from: s + 1, to: s + 1, value: 0.5 },
    ]),
    { cell: [1, 0], from: s, to: s + 1, value: { re: 0, im: 0.5 * (s - 1) } },
    { cell: [1, 0], from: s + 1, to: s, value: { re: 0, im: 0.5 * (s - 1) } },
    { cell: [0, 1], from: s, to: s + 1, value: -0.5 },
    { cell: [0, 1], from: s + 1, to: s, value: 0.5 },
  ]);
  const spec = { orbitals: [1.2, -1.2, 1.2, -1.2].map((energy) => ({ energy })), hoppings };
  for (const k of [0, 0.05]) {
    const ribbon = buildModel({
      ...spec,
      size: [1, 16],
      boundary: [{ twist: 2 * Math.PI * k }, "open"],
    });
    const level = Math.min(...eigenvalues(ribbon.matrix).map(Math.abs));
    const range = { from: level - 1e-6, to: level + 1e-6, energies: 3, broadening: 1e-6, threads };
    const { spectrum } = await surfaceSpectrum(buildModel({ ...spec, size: [1, 1] }), {
      ...range,
      axis: 2,
      kpoints: [[k]],
    });
    // An edge state decays by this factor from cell to cell. Two cross at k = 0.
    const weight = (k === 0 ? 2 : 1) * (1 - (1.2 - Math.cos(2 * Math.PI * k)) ** 2);
    const peak = [weight / 2, weight, weight / 2];
    expectClose(
      spectrum.data.map((x) => Math.PI * 1e-6 * x),
      [...peak, ...peak, 0, 0, 0],
      1e-4,
    );
  }
});

const graphene = grapheneModel({ size: [1, 1] });
const options = {
  axis: 2,
  path: "G=0 X=0.5",
  points: 2,
  from: 0,
  to: 1,
  energies: 2,
  broadening: 0.1,
  threads,
};

test("distances are those of the surface's zone", async () => {
  const { distances } = await surfaceSpectrum(graphene, options);
  expectClose(distances, [0, Math.PI / Math.hypot(...graphene.crystal.vectors[0])], 1e-12);
});

test.each([
  [graphene, { axis: 3 }, "the axis must be from 1 to the crystal's 2"],
  [graphene, { broadening: 0 }, "above zero"],
  [graphene, { from: 2, to: 3, broadening: 1e-30 }, "lost in the rounding"],
  [[[0]], {}, "need a crystal"],
  [graphene, { path: "G=0,0 X=0.5,0.5" }, "with 0 as coordinate 2"],
  [
    buildModel({
      size: [1, 1],
      hoppings: [{ cell: [0, 1], value: 1 }],
      overlaps: [{ cell: [1, 0], value: 0.6 }],
    }),
    {},
    "not positive definite at k = (0.5",
  ],
])("what has no spectrum is refused: %#", async (system, change, message) => {
  await expect(surfaceSpectrum(system, { ...options, ...change })).rejects.toThrow(message);
});

import { expect, test } from "vitest";
import {
  buildModel,
  continuumModel,
  grapheneModel,
  ldos,
  surfaceSpectrum,
} from "../../../src/index.js";
import { expectClose } from "../models/dense.js";

const quiet = { threads: 1, onWarning: (message) => expect.fail(message) };
const range = { from: -1.5, to: 1.5, broadening: 0.5, ...quiet };
const chain = (change) =>
  buildModel({ size: [1], hoppings: [{ cell: [1], value: -1 }], ...change });

/** The density of states of a finite slab, summed over the cells from x to x + cells − 1 of its first axis. */
async function densityIn(slab, starts, cells = 1) {
  const { local } = await ldos(slab, { ...range, points: 3 });
  const { size, orbitals, slots } = slab.geometry.lattice;
  const across = size.slice(1).reduce((all, n) => all * n, orbitals);
  const sites = slab.matrix.size;
  return starts.flatMap((x) =>
    [0, 1, 2].map((e) =>
      local.data.subarray(e * sites, (e + 1) * sites).reduce((sum, value, site) => {
        const at = Math.floor((slots?.[site] ?? site) / across);
        return at >= x && at < x + cells ? sum + value : sum;
      }, 0),
    ),
  );
}

const spectrumOf = (system, k = 0) =>
  surfaceSpectrum(system, { ...range, axis: 1, energies: 3, kpoints: [[0, k]] });

test.each([
  [{ potential: [-2] }, [0.30035403, 0.30035403]],
  [{ potential: (x) => (x < 0.5 ? -2 : 0) }, [4.77699775, 0.00529213]],
  [{ size: [2], potential: (x) => (x < 0.5 ? -2 : 0) }, [4.77699775, 0.00529213]],
  [{ size: [8], potential: (x) => (x > 6.5 ? -2 : 0) }, [0.00529213, 4.77699775]],
  [{ size: [4], boundary: "open", potential: [-2, 0, 0, -2] }, [4.77699775, 4.77699775]],
])("a chain with %o has its potential", async (change, faces) => {
  const options = { axis: 1, from: -2.5, to: 0, energies: 2, broadening: 0.05, ...quiet };
  const { spectrum } = await surfaceSpectrum(chain(change), options);
  expectClose([spectrum.get(0, 0, 0), spectrum.get(1, 0, 0)], faces, 1e-8);
});

const terms = (scale) => [
  { cell: [0, 0], from: 0, to: 1, value: 0.7 * scale },
  { cell: [1, 0], from: 1, to: 0, value: { re: scale, im: 0.3 * scale } },
  { cell: [2, 1], from: 0, to: 0, value: 0.2 * scale },
  { cell: [0, 1], from: 1, to: 1, value: { re: 0, im: 0.5 * scale } },
];
const orbitals = [
  { energy: 0.4, position: [0, 0.1] },
  { energy: -0.2, position: [0.3, 0.4] },
];
const DEPTH = 240;

// Each is a sample's size, what it has when it is n cells thick, its cell, and whether it is open across.
test.each([
  ["band bending", [1, 1], () => ({ potential: (x) => Math.exp(-x / 2) }), [1, 1]],
  ["a buried layer", [1, 1], () => ({ potential: (x) => 0.3 + (Math.abs(x - 3) < 0.5) }), [1, 1]],
  [
    "a stripe on each face",
    [9, 2],
    (n) => ({ potential: (x, y) => (y < 1) * ((x < 1) - (x > n - 2)) }),
    [1, 2],
  ],
  [
    "a modulation",
    [1, 1],
    () => ({ potential: (x) => Math.cos((2 * Math.PI * x) / 3) + (x < 1) }),
    [3, 1],
  ],
  [
    "vacancies",
    [9, 2],
    (n) => ({
      vacancies: [
        [0, 0, 0],
        [2, 1, 1],
        [n - 1, 1, 1],
      ],
    }),
    [1, 2],
  ],
  ["a termination", [1, 1], () => ({ shape: (x) => x > 0.1 }), [1, 1]],
  ["a magnetic cell", [3, 1], () => ({ flux: 1 / 3, potential: (x) => Number(x < 1) }), [3, 1]],
  [
    "a field through a ribbon",
    [1, 3],
    () => ({ flux: 0.21, potential: (x, y) => y * (x < 2) }),
    [1, 3],
    "open",
  ],
])("the faces with %s are those of a thick slab", async (_, size, changeFor, cell, side) => {
  for (const overlaps of [undefined, terms(0.1)]) {
    const spec = { orbitals, hoppings: terms(1), overlaps };
    const k = side ? 0 : 0.15;
    const sample = buildModel({
      ...spec,
      ...changeFor(size[0]),
      size,
      boundary: ["periodic", side ?? { twist: 0.4 }],
    });
    const slab = buildModel({
      ...spec,
      ...changeFor(DEPTH),
      size: [DEPTH, size[1]],
      boundary: ["open", side ?? { twist: 0.4 + 2 * Math.PI * k }],
    });
    const result = await spectrumOf(sample, k);
    expect(result.cell.size).toEqual(cell);
    expectClose(
      result.spectrum.data,
      await densityIn(slab, [0, DEPTH - cell[0], DEPTH / 2], cell[0]),
      1e-9,
    );
  }
});

test("a disordered periodic sample is the cell of the bulk", async () => {
  const sample = chain({ size: [4], disorder: 1 });
  const { rowStart, columns, re } = sample.matrix;
  const potential = (x) => re[columns.indexOf(x % 4, rowStart[x % 4])];
  const { spectrum, cell, layers } = await spectrumOf(sample);
  expect([cell.size, layers]).toEqual([[4], [0, 0]]);
  const slab = chain({ size: [DEPTH], boundary: "open", potential });
  expectClose(spectrum.data, await densityIn(slab, [0, DEPTH - 4, DEPTH / 2], 4), 1e-9);
});

test("the face of a wide stencil is a hard wall", async () => {
  const grid = { stencil: "eighth-order", spacing: 1.2 };
  const slab = continuumModel({ ...grid, size: [DEPTH, 3], boundary: "open" });
  for (const boundary of ["open", ["periodic", "open"]]) {
    const { spectrum } = await spectrumOf(continuumModel({ ...grid, size: [1, 3], boundary }));
    expectClose(spectrum.data, await densityIn(slab, [0, DEPTH - 1, DEPTH / 2]), 1e-9);
  }
});

test("trimming takes the dangling sites off a face", async () => {
  // A comb of triangles, cut so that each face ends with a site that has one neighbour.
  const hoppings = [
    [0, 0, 1],
    [0, 1, 2],
    [0, 0, 2],
    [0, 2, 3],
    [1, 3, 0],
  ].map(([x, from, to]) => ({ cell: [x], from, to, value: -1 }));
  const spec = { orbitals: 4, hoppings, trim: true };
  const { spectrum, layers } = await spectrumOf(buildModel({ ...spec, size: [1] }));
  expect(layers).toEqual([0, 1]);
  const slab = buildModel({ ...spec, size: [DEPTH], boundary: "open" });
  expectClose(spectrum.data, await densityIn(slab, [0, DEPTH - 1, DEPTH / 2]), 1e-9);
});

test.each([
  [chain({ potential: (x) => 0.01 * x }), "does not settle along axis 1"],
  [chain({ potential: (x) => Math.sqrt(5 - x) }), "does not settle along axis 1"],
  [chain({ size: [6], boundary: "open", disorder: 1 }), "no bulk to continue"],
  [chain({ shape: (x) => x < 3 }), "leaves no bulk"],
  [grapheneModel({ size: [4, 1], boundary: ["open", "periodic"], flux: 0.1 }), "whole flux quanta"],
])("what no half-space can hold is refused: %#", async (system, message) => {
  await expect(spectrumOf(system)).rejects.toThrow(message);
});

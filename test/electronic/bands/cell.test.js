import { expect, test } from "vitest";
import {
  bands,
  buildModel,
  continuumModel,
  grapheneModel,
  structureModel,
  withPotential,
} from "../../../src/index.js";
import { eigenstates } from "../../support/eigenstates.js";
import { randomStream } from "../../support/random.js";
import { expectClose } from "../models/dense.js";

const strict = { onWarning: (message) => expect.fail(message) };
const levelsOf = (system) => eigenstates(system, true).levels.filter((_, k) => k % 2 === 0);

/** The bands at the k-points that fit a sample with these further twists are that sample's levels. */
async function expectLevelsOfTwisted(build, size, ends, turns) {
  const boundary = (more) =>
    ends.map((end, axis) => (end === "open" ? end : { twist: end + 2 * Math.PI * more[axis] }));
  const sample = await build(boundary([0, 0, 0]));
  const { cell } = await bands(sample, { kpoints: [[0]], ...strict });
  let kpoints = [[]];
  size.forEach((side, axis) => {
    const count = side / cell.size[axis];
    const steps = Array.from({ length: count }, (_, m) =>
      ends[axis] === "open" ? 0 : (m + turns[axis]) / count,
    );
    kpoints = kpoints.flatMap((k) => steps.map((step) => [...k, step]));
  });
  const { energies } = await bands(sample, { kpoints, ...strict });
  expectClose(energies.data.toSorted(), levelsOf(await build(boundary(turns))), 1e-10);
  return cell;
}

test("the bands of any sample are its levels under a twist", async () => {
  const cells = new Set();
  for (let seed = 1; seed <= 80; seed++) {
    const random = randomStream(seed);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const size = pick([
      [4],
      [1, 3],
      [3, 1],
      [3, 3],
      [2, 4],
      [1, 1],
      [2, 2, 2],
      [1, 2, 3],
      [3, 1, 2],
    ]);
    const kept = pick([...size.keys()]);
    const ends = size.map((_, axis) => pick(axis === kept ? [0, 0.7] : [0, 1.3, "open"]));
    const bonds = (scale) =>
      [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
        [2, -1, 1],
      ]
        .map((cell) => cell.slice(0, size.length))
        .filter((cell) => cell.some(Boolean))
        .flatMap((cell) =>
          [
            [0, 0],
            [0, 1],
            [1, 1],
          ].map(([from, to]) => ({
            cell,
            from,
            to,
            value: { re: scale * (random() - 0.5), im: scale * (random() - 0.5) },
          })),
        );
    const fluxThrough = (a, b) => {
      if (Math.max(a, b) >= size.length || random() < 0.4) return 0;
      return [ends[a], ends[b]].includes("open") ? random() : pick([1, 2, 3]) / (size[a] * size[b]);
    };
    const spec = {
      size,
      seed,
      orbitals: [0, 1].map(() => ({ position: size.map(random), energy: random() })),
      hoppings: bonds(2),
      overlaps: pick([undefined, bonds(0.1)]),
      flux: [fluxThrough(1, 2), fluxThrough(2, 0), fluxThrough(0, 1)],
      potentialOn: pick(["diagonal", "overlap"]),
      potential: pick([
        undefined,
        () => 0.4,
        (x, y, z, orbital) => orbital,
        (x) => x,
        (x, y) => y * y,
      ]),
      ...pick([{}, {}, {}, { disorder: 1 }, { vacancies: { fraction: 0.2 } }]),
    };
    const cell = await expectLevelsOfTwisted(
      (boundary) => buildModel({ ...spec, boundary }),
      size,
      ends,
      size.map(random),
    );
    cells.add(`${cell.size}`);
  }
  expect(cells.size).toBeGreaterThan(10);
});

test.each([
  [{ boundary: ["periodic", "open"] }, [1, 6]],
  [{ boundary: ["periodic", "open"], flux: 0.123 }, [1, 6]],
  [{ boundary: ["open", "periodic"], flux: 0.123 }, [3, 1]],
  [{ boundary: { twist: 1 } }, [1, 1]],
  [{ flux: 1 / 3 }, [3, 1]],
  [{ flux: 1 / 18 }, [3, 6]],
  [{ disorder: 1e-9 }, [3, 6]],
  [{ potential: (x, y) => 0.1 * y }, [1, 6]],
  [{ shape: (x, y) => y < 8 }, [1, 6]],
])("3 × 6 cells of graphene with %o have the cell %o", async (change, size) => {
  const { cell } = await bands(grapheneModel({ size: [3, 6], ...change }), {
    kpoints: [[0]],
    ...strict,
  });
  expect(cell.size).toEqual(size);
  expect(cell.vectors.map((vector) => Math.hypot(...vector))).toEqual(
    size.map((n) => expect.closeTo(2.46 * n, 12)),
  );
});

test("a zigzag ribbon has a band for each atom across it", async () => {
  const ribbon = grapheneModel({ size: [1, 4], boundary: ["periodic", "open"] });
  const { energies } = await bands(ribbon, { kpoints: [[0]], ...strict });
  expect(energies.shape).toEqual([1, 8]);
  expect(energies.get(0, 7)).toBeCloseTo(7.69827178, 7);
});

test("a strip in a field has the levels of Harper's equation", async () => {
  const heights = Array.from({ length: 20 }, (_, n) => 3 * n - 28.5);
  const atoms = {
    species: heights.map(() => "C"),
    positions: heights.map((y) => [0, y, 0]),
    latticeVectors: [[3, 0, 0]],
  };
  const strip = await structureModel({ atoms, hopping: -1, cutoff: 3.3, field: 1500 });
  const turnsPerAngstrom = (1500 * 3e-20 * 1.602176634e-19) / 6.62607015e-34;
  for (const k of [0, 0.1, 0.5]) {
    const harper = buildModel({
      size: [20],
      boundary: "open",
      hoppings: [{ cell: [1], value: -1 }],
      potential: heights.map((y) => -2 * Math.cos(2 * Math.PI * (k - turnsPerAngstrom * y))),
    });
    const { energies } = await bands(strip, { kpoints: [[k]], ...strict });
    expectClose(energies.data, levelsOf(harper), 1e-11);
    if (k === 0.5) expect(energies.get(0, 19)).toBeCloseTo(3.80011467, 7);
  }
});

test("a twist moves a chain's band along k", async () => {
  const chain = buildModel({
    size: [1],
    hoppings: [{ cell: [1], value: -1 }],
    boundary: { twist: 1 },
  });
  const { energies } = await bands(chain, { kpoints: [[0], [0.1], [0.5]], ...strict });
  expectClose(
    energies.data,
    [0, 0.1, 0.5].map((k) => -2 * Math.cos(2 * Math.PI * k + 1)),
    1e-13,
  );
});

test.each([
  ["eighth-order", { field: 2e4 }],
  ["fourth-order", { potential: (x, y) => y * y }],
  ["sixth-order", { disorder: 1, shape: (x, y) => x + y > 0.1 }],
  ["compact", { disorder: 1 }],
  ["compact", { potential: (x, y) => y }],
])("a wire on the %s stencil keeps its walls, with %o", async (stencil, change) => {
  for (const size of [
    [3, 5],
    [2, 2],
  ]) {
    const build = (boundary) =>
      continuumModel({ size, spacing: 0.7, stencil, boundary, ...change });
    await expectLevelsOfTwisted(build, size, [0, "open"], [0.3, 0]);
  }
});

test("potentials on the overlap and on the diagonal are told apart in one cell", async () => {
  const chain = buildModel({
    size: [1],
    hoppings: [{ cell: [1], value: -1 }],
    overlaps: [{ cell: [1], value: 0.2 }],
  });
  const both = withPotential(withPotential(chain, [0.5]), {
    potential: [0.3],
    potentialOn: "diagonal",
  });
  const { energies } = await bands(structuredClone(both), { kpoints: [[0], [0.5]], ...strict });
  expectClose(energies.data, [0.5 - 1.7 / 1.4, 0.5 + 2.3 / 0.6], 1e-13);
});

test("a changed hopping is kept where its cell is known, and else refused", async () => {
  const dimerized = (cells) => {
    const chain = buildModel({ size: [cells], hoppings: [{ cell: [1], value: -1 }] });
    const { rowStart, columns, re } = chain.matrix;
    for (const row of [0, 1]) re[columns.indexOf(1 - row, rowStart[row])] *= 2;
    return chain;
  };
  const { energies } = await bands(dimerized(3), { kpoints: [[0]], ...strict });
  expectClose(energies.data, levelsOf(dimerized(3)), 1e-12);
  await expect(bands(dimerized(2), { kpoints: [[0]] })).rejects.toThrow("not known which cell");
});

test.each([
  ["open", [[0]], "use states"],
  [["open", "periodic"], [[0.5]], "with 0 as coordinate 1"],
])("with the boundary %s, k = %o is refused", async (boundary, kpoints, message) => {
  await expect(bands(grapheneModel({ size: [2, 2], boundary }), { kpoints })).rejects.toThrow(
    message,
  );
});

test("distances are those of the ribbon's own zone", async () => {
  const ribbon = grapheneModel({ size: [2, 3], boundary: ["periodic", "open"], disorder: 1 });
  const { distances } = await bands(ribbon, { path: "G=0 X=1/2", points: 2, ...strict });
  expectClose(distances, [0, Math.PI / (2 * 2.46)], 1e-13);
});

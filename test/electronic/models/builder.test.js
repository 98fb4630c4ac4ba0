import fc from "fast-check";
import ndarray from "ndarray";
import { describe, expect, it } from "vitest";
import { andersonModel } from "../../../src/electronic/models/anderson.js";
import { buildModel } from "../../../src/electronic/models/builder.js";
import { fieldShape } from "../../../src/electronic/system/field.js";
import { grapheneModel } from "../../../src/electronic/models/graphene.js";
import { withPotential } from "../../../src/electronic/models/potential.js";
import { InputError } from "../../../src/support/errors.js";
import { toSparse } from "../../../src/linalg/sparse/convert.js";
import { hermitianDefect } from "../../../src/linalg/sparse/hermitian.js";
import { ascending, expectClose, indices, levels, toDense, waveVectors } from "./dense.js";

const diagonalOf = ({ matrix }) => toDense(matrix).re.diag();
const onSiteOnly = (options) => buildModel({ hoppings: [], ...options });

const randomModels = fc
  .tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 3 }))
  .chain(([dimension, orbitals]) => {
    const perAxis = (item) => fc.array(item, { minLength: dimension, maxLength: dimension });
    const real = fc.integer({ min: -300, max: 300 }).map((n) => n / 100);
    const orbital = fc.nat(orbitals - 1);
    return fc.record({
      size: perAxis(fc.integer({ min: 1, max: dimension === 3 ? 3 : 5 })),
      boundary: perAxis(fc.oneof(fc.constantFrom("open", "periodic"), fc.record({ twist: real }))),
      orbitals: fc.constant(orbitals),
      hoppings: fc.array(
        fc.record({
          cell: perAxis(fc.oneof(fc.integer({ min: -1, max: 1 }), fc.integer({ min: -7, max: 7 }))),
          from: orbital,
          to: orbital,
          value: fc.record({ re: real, im: real }),
        }),
        { maxLength: 12 },
      ),
      addConjugates: fc.constant(false),
    });
  });

/** The definition, one hopping and one cell at a time. */
function byDefinition({ size, boundary, orbitals, hoppings }) {
  const cells = indices(size);
  const n = cells.length * orbitals;
  const [re, im] = [new Float64Array(n * n), new Float64Array(n * n)];
  const number = (cell) => cells.findIndex((other) => `${other}` === `${cell}`);
  for (const start of cells) {
    for (const { cell, from, to, value } of hoppings) {
      const wraps = start.map((x, a) => Math.floor((x + cell[a]) / size[a]));
      if (wraps.some((w, a) => w !== 0 && boundary[a] === "open")) continue;
      const end = start.map((x, a) => x + cell[a] - wraps[a] * size[a]);
      const angle = wraps.reduce((sum, w, a) => sum + w * (boundary[a].twist ?? 0), 0);
      const k = (number(start) * orbitals + from) * n + number(end) * orbitals + to;
      re[k] += value.re * Math.cos(angle) - value.im * Math.sin(angle);
      im[k] += value.re * Math.sin(angle) + value.im * Math.cos(angle);
    }
  }
  return { re, im };
}

describe("the model builder", () => {
  it("follows the definition for any hoppings, sizes and boundaries", () => {
    const property = fc.property(randomModels, (spec) => {
      const { matrix } = buildModel(spec);
      expect(toSparse(matrix)).toBe(matrix);
      const expected = byDefinition(spec);
      expectClose(toDense(matrix).re.to1DArray(), expected.re);
      expectClose(toDense(matrix).im.to1DArray(), expected.im);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it("gives one exactly Hermitian matrix whether conjugates are listed or added", () => {
    const property = fc.property(randomModels, (spec) => {
      const hoppings = spec.hoppings.filter(({ cell }) => cell[0] > 0);
      const conjugates = hoppings.map(({ cell, from, to, value }) => ({
        cell: cell.map((offset) => -offset),
        from: to,
        to: from,
        value: { re: value.re, im: -value.im },
      }));
      const added = buildModel({ ...spec, hoppings, addConjugates: true }).matrix;
      const listed = buildModel({ ...spec, hoppings: [...hoppings, ...conjugates.reverse()] });
      expect(hermitianDefect(added)).toBeUndefined();
      expect(hermitianDefect(listed.matrix)).toBeUndefined();
      expectClose(toDense(added).re.to1DArray(), toDense(listed.matrix).re.to1DArray());
      expectClose(toDense(added).im.to1DArray(), toDense(listed.matrix).im.to1DArray());
    });
    fc.assert(property, { seed: 2, numRuns: 100 });
  });

  it("adds hoppings that wrap onto the same pair, at side lengths 1 and 2", () => {
    const ring = (n) => toDense(andersonModel({ size: [n], disorder: 0 }).matrix).re.to1DArray();
    expect(ring(1)).toEqual([0]);
    expect(ring(2)).toEqual([1, -1, -1, 1]);
  });

  it("keeps the matrix real at a twist of π", () => {
    const { matrix } = andersonModel({ size: [4], disorder: 0, boundary: { twist: Math.PI } });
    expect(matrix.im).toBeUndefined();
    expect(toDense(matrix).re.getRow(0)).toEqual([1, -0.5, 0, 0.5]);
  });

  it("builds an overlap with ones on its diagonal", () => {
    const bond = (value) => [{ cell: [1], value }];
    const { overlap } = buildModel({ size: [5], hoppings: bond(-1), overlaps: bond(0.2) });
    const expected = waveVectors([5]).map(([k]) => 1 + 0.4 * Math.cos(k));
    expectClose(levels(overlap), ascending(expected));
  });

  it("removes a vacancy's row and column, and changes no other entry", () => {
    const options = { size: [3, 4], disorder: 1, flux: 1 / 12 };
    const vacancies = [
      [0, 0, 1],
      [2, 1, 0],
    ];
    const damaged = grapheneModel({ ...options, vacancies });
    const kept = [...Array(24).keys()].filter((slot) => slot !== 1 && slot !== 18);
    const whole = toDense(grapheneModel(options).matrix);
    expect([...damaged.geometry.lattice.slots]).toEqual(kept);
    for (const part of ["re", "im"]) {
      const expected = whole[part].selection(kept, kept);
      expect(toDense(damaged.matrix)[part].to1DArray()).toEqual(expected.to1DArray());
    }
  });

  it("removes an exact fraction of the sites, each equally often", () => {
    const survivals = Array(10).fill(0);
    for (let seed = 0; seed < 400; seed++) {
      const { slots } = onSiteOnly({ size: [10], vacancies: { fraction: 0.3 }, seed }).geometry
        .lattice;
      expect(slots.length).toBe(7);
      for (const slot of slots) survivals[slot]++;
    }
    const standardDeviation = Math.sqrt(400 * 0.3 * 0.7);
    expectClose(survivals, Array(10).fill(280), 4 * standardDeviation);
  });

  it("shapes per-site results like the lattice, where that is complete", () => {
    expect(fieldShape(andersonModel({ size: [3, 4] }))).toEqual([3, 4]);
    expect(fieldShape(grapheneModel({ size: [3, 4] }))).toEqual([3, 4, 2]);
    expect(fieldShape(andersonModel({ size: [3, 4], vacancies: [[1, 1]] }))).toEqual([11]);
    expect(fieldShape({ matrix: toSparse([[1]]) })).toEqual([1]);
  });

  const hop = (cell, more) => ({ cell, value: 1, ...more });
  it.each([
    [{ size: [0] }, /one to three whole numbers/],
    [{ size: 8 }, /one to three whole numbers/],
    [{ size: [2, 2, 2, 2] }, /one to three whole numbers/],
    [{ size: [1e5, 1e5] }, /too large/],
    [{ size: [1e7], hoppings: indices([3000]).map(([r]) => hop([r + 1])) }, /matrix entries/],
    [{ boundary: "closed" }, /"periodic", "open" or/],
    [{ boundary: ["open", "open"] }, /one for each of the 1 axes/],
    [{ hoppings: [hop([1]), hop([-1])] }, /hoppings 0 and 1.*both directions/],
    [{ hoppings: [hop([1, 0])] }, /hopping 0.*cell of 1 whole/],
    [{ hoppings: [hop([0.5])] }, /whole numbers/],
    [{ hoppings: [hop([1], { to: 1 })] }, /names orbital 1/],
    [{ hoppings: [hop([1], { value: NaN })] }, /finite value/],
    [{ hoppings: [hop([1], { value: 1e308 })], size: [1] }, /overflow/],
    [{ hoppings: [hop([0], { value: { re: 0, im: 1 } })] }, /must be real/],
    [{ overlaps: [hop([0])] }, /overlap 0.*itself/],
    [{ size: [2, 2], latticeVectors: [[1], [2]] }, /linearly dependent/],
    [{ vacancies: [[4]] }, /no site of a lattice/],
    [{ size: [1], vacancies: [[0]] }, /leave no site/],
    [{ vacancies: { fraction: 1 } }, /fraction/],
    [{ seed: 1.5 }, /seed/],
    [{ disorder: -1 }, /disorder/],
    [{ unit: "joule" }, /energy unit/],
    [{ potential: () => NaN }, /NaN at site 0/],
    [{ potential: [1, 2, 3] }, /4 values, got 3/],
  ])("refuses bad specification %#", (change, message) => {
    const build = () => onSiteOnly({ size: [4], ...change });
    expect(build).toThrow(InputError);
    expect(build).toThrow(message);
  });
});

describe("the Anderson model", () => {
  it.each([[[7]], [[1, 5]], [[2, 2]], [[6, 3]], [[3, 2, 4]]])(
    "has the levels d − Σ cos k at size %j, twisted or not",
    (size) => {
      for (const twists of [
        [0, 0, 0],
        [0.3, -2, 9],
      ]) {
        const boundary = size.map((_, axis) => ({ twist: twists[axis] }));
        const band = (k) => k.reduce((sum, ka) => sum + 1 - Math.cos(ka), 0);
        const { matrix } = andersonModel({ size, boundary, disorder: 0 });
        expectClose(levels(matrix), ascending(waveVectors(size, twists).map(band)));
      }
    },
  );

  it("has standing waves between open ends", () => {
    const { matrix } = andersonModel({ size: [6], boundary: "open", disorder: 0 });
    const expected = [1, 2, 3, 4, 5, 6].map((n) => 1 - Math.cos((Math.PI * n) / 7));
    expectClose(levels(matrix), expected);
  });

  it("draws its disorder from NumPy's RandomState(seed), with seed 1 and W = 0.001 unless told", () => {
    const seedOne = [0.417022004702574, 0.7203244934421581, 0.00011437481734488664];
    expect(diagonalOf(andersonModel({ size: [3] }))).toEqual(seedOne.map((v) => 1 + 0.001 * v));
    const last = (seed) => onSiteOnly({ size: [1000], disorder: 1, seed }).matrix.re[999];
    expect([0, 42, 2 ** 32 - 1].map(last)).toEqual([
      0.6771411441114241, 0.44600577295795574, 0.556626859384112,
    ]);
  });
});

describe("graphene", () => {
  it.each([[[1, 1]], [[2, 1]], [[3, 3]], [[6, 5]]])("matches its k-sum at size %j", (size) => {
    const bands = waveVectors(size, [0, 0.7]).flatMap(([k1, k2]) => {
      const f = Math.hypot(1 + Math.cos(k1) + Math.cos(k2), Math.sin(k1) + Math.sin(k2));
      return [-2.7 * f, 2.7 * f];
    });
    const { matrix } = grapheneModel({ size, boundary: ["periodic", { twist: 0.7 }] });
    expectClose(levels(matrix), ascending(bands));
  });

  it("bonds exactly the sites that are 1.42 Å apart", () => {
    const { matrix, geometry } = grapheneModel({ size: [3, 3], boundary: "open" });
    const at = (site) => geometry.positions.subarray(3 * site, 3 * site + 3);
    const distance = (i, j) => Math.hypot(...at(i).map((x, k) => x - at(j)[k]));
    const expected = indices([18, 18]).map(([i, j]) =>
      Math.abs(distance(i, j) - 1.42) < 0.001 ? -2.7 : 0,
    );
    expect(toDense(matrix).re.to1DArray()).toEqual(expected);
  });

  it("keeps its physical hopping in another unit", () => {
    const { matrix, unit } = grapheneModel({ size: [1, 1], unit: "hartree" });
    expect(unit).toBe("hartree");
    expectClose(levels(matrix), [-8.1 / 27.211386245988, 8.1 / 27.211386245988]);
  });
});

describe("a potential", () => {
  const values = (length) => Float64Array.from({ length }, (_, k) => k + 1);

  it("is called with the position, else the cell, else the site's number", () => {
    const potential = (x, y, z, orbital) => 1000 * x + 100 * y + 10 * z + orbital;
    const onCells = { size: [2, 1, 2], orbitals: 2, potential };
    expect(diagonalOf(onSiteOnly(onCells))).toEqual([0, 1, 10, 11, 1000, 1001, 1010, 1011]);
    const placed = { size: [2], latticeVectors: [[0, 2]], orbitals: [{ position: [0.5] }] };
    expect(diagonalOf(onSiteOnly({ ...placed, potential }))).toEqual([100, 300]);
    const noDiagonal = toSparse([
      [0, { re: 0, im: 1 }],
      [{ re: 0, im: -1 }, 0],
    ]);
    const shifted = toDense(withPotential({ matrix: noDiagonal }, { potential }).matrix);
    expect([shifted.re.diag(), shifted.im.getRow(0)]).toEqual([
      [0, 1000],
      [0, 1],
    ]);
  });

  it("reads an ndarray through its strides, and refuses a transposed one", () => {
    const stored = ndarray(values(6), [3, 2]);
    const model = onSiteOnly({ size: [2, 3], potential: stored.transpose(1, 0) });
    expect(diagonalOf(model)).toEqual([1, 3, 5, 2, 4, 6]);
    expect(() => onSiteOnly({ size: [2, 3], potential: stored })).toThrow(/2 × 3, got 3 × 2/);
  });

  it("may be given per cell, per site, or for the lattice without its vacancies", () => {
    const damaged = (potential) =>
      diagonalOf(onSiteOnly({ size: [3], orbitals: 2, vacancies: [[1, 0]], potential }));
    expect(damaged(values(3))).toEqual([1, 1, 2, 3, 3]);
    expect(damaged(values(5))).toEqual([1, 2, 3, 4, 5]);
    expect(damaged(ndarray(values(6), [3, 2]))).toEqual([1, 2, 4, 5, 6]);
  });

  it("leaves the original system as it was", () => {
    const clean = andersonModel({ size: [3], disorder: 0 });
    expect(diagonalOf(withPotential(clean, { potential: [1, 2, 3] }))).toEqual([2, 3, 4]);
    expect(diagonalOf(clean)).toEqual([1, 1, 1]);
  });
});

import { describe, expect, test } from "vitest";
import { buildModel, continuumModel, grapheneModel } from "../../../src/electronic/index.js";
import { cloudOf } from "../../../src/electronic/scf/coulomb/cloud.js";
import { coulombOf } from "../../../src/electronic/scf/coulomb/coulomb.js";
import { FINE, particleMeshSum, ROUGH } from "../../../src/electronic/scf/coulomb/particle-mesh.js";
import { randomStream } from "../../support/random.js";
import { E2, largestDifference, pairSum, sum } from "./oracles.js";

/** K in units of e²/Å, for Ohno's kernel with this softening length. */
async function kernelOf(system, softening) {
  const options = { permittivity: E2, onsiteCoulomb: 1 / softening };
  return (await coulombOf(system, options)).exact;
}

function randomCharges(count, seed = 1) {
  const random = randomStream(seed);
  const values = Float64Array.from({ length: count }, () => random() - 0.5);
  const mean = sum(values) / count;
  return values.map((value) => value - mean);
}

const cubic = (size, options) =>
  buildModel({
    size,
    unit: "ev",
    latticeVectors: size.map((_, a) => size.map((_, k) => Number(a === k))),
    hoppings: [],
    ...options,
  });

const SKEW = [
  [2, 0, 0.2],
  [0.7, 1.8, 0],
  [0.3, -0.4, 2.2],
];
const skew = (size, boundary) =>
  cubic(size, {
    boundary,
    latticeVectors: SKEW,
    orbitals: [{ position: [0, 0, 0] }, { position: [0.3, 0.4, 0.6] }],
  });

describe("alternating charges have the Madelung constant", () => {
  test.each([
    [[6], 2 * Math.LN2],
    [[8, 8], 1.61554262671],
    [[2, 14], 1.61554262671],
    [[4, 6, 2], 1.74756459463],
  ])("on a periodic lattice of %j", async (size, constant) => {
    const system = cubic(size);
    const { positions } = system.geometry;
    const charges = new Float64Array(system.matrix.size).map(
      (_, i) => (-1) ** sum(positions.subarray(3 * i, 3 * i + 3)),
    );
    const softening = 2 ** -17;
    const periods = size.map((n, a) => [0, 1, 2].map((k) => (k === a ? n : 0)));
    const loose = particleMeshSum(cloudOf(positions, periods), softening, FINE);
    const expected = charges.map((charge) => charge * (1 / softening - constant));
    for (const kernel of [await kernelOf(system, softening), loose]) {
      expect(largestDifference(kernel(charges), expected)).toBeLessThan(1e-8);
    }
  });
});

test.each([
  [
    "graphene with vacancies",
    grapheneModel({
      size: [7, 5],
      boundary: "open",
      vacancies: [
        [0, 1, 1],
        [2, 0, 0],
      ],
    }),
  ],
  ["a skew solid", skew([3, 4, 2], "open")],
  ["a single cell", skew([1, 1, 1], "open")],
])("the transforms on an open lattice give the sum over pairs: %s", async (_, system) => {
  const charges = randomCharges(system.matrix.size).map((charge) => charge + 0.3);
  const expected = pairSum(system.geometry.positions, 1.5, charges);
  expect(largestDifference((await kernelOf(system, 1.5))(charges), expected)).toBeLessThan(1e-12);
});

test.each([
  ["a line", [400, 0, 0]],
  ["a sheet", [50, 30, 0]],
  ["a buckled sheet", [50, 30, 1]],
  ["a solid", [12, 15, 10]],
])("the mesh gives the sum over pairs of loose sites in %s", (_, box) => {
  const random = randomStream(7);
  const positions = new Float64Array(3 * 600).map((_, k) => 5 + box[k % 3] * random());
  const charges = randomCharges(600).map((charge) => charge + 0.1);
  const expected = pairSum(positions, 0.4, charges);
  const errorOf = (accuracy) =>
    largestDifference(particleMeshSum(cloudOf(positions, []), 0.4, accuracy)(charges), expected);
  expect(errorOf(FINE)).toBeLessThan(1e-9);
  expect(errorOf(ROUGH)).toBeLessThan(0.03);
});

test.each([
  [["periodic", "open", "open"], 400],
  [["periodic", "open", "periodic"], 16],
])("the images along %j sum as they do one by one", async (boundary, reach) => {
  const size = [3, 2, 2];
  const system = skew(size, boundary);
  const { positions } = system.geometry;
  const charges = randomCharges(24);
  const periods = SKEW.map((v, a) =>
    boundary[a] === "open" ? undefined : v.map((x) => x * size[a]),
  );
  const upTo = (most) => {
    const potential = new Float64Array(24);
    const [p, q = [0, 0, 0]] = periods.filter(Boolean);
    const across = periods[2] ? most : 0;
    for (let m = -most; m <= most; m++) {
      for (let n = -across; n <= across; n++) {
        for (let pair = 0; pair < 24 * 24; pair++) {
          const [i, j] = [Math.floor(pair / 24), pair % 24];
          let square = 1;
          for (let k = 0; k < 3; k++) {
            square += (positions[3 * i + k] - positions[3 * j + k] + m * p[k] + n * q[k]) ** 2;
          }
          potential[i] += charges[j] / Math.sqrt(square);
        }
      }
    }
    return potential;
  };
  // The rest is a series in 1/L, L = most + ½: of even powers on a line, and of odd ones in a plane.
  let rows = [reach, 2 * reach, 4 * reach].map((most) => ({ L: most + 0.5, values: upTo(most) }));
  const [first, second] = periods[2] ? [1, 3] : [2, 4];
  rows = rows.map(({ L, values }) => ({ terms: [L ** -first, L ** -second], values }));
  for (const k of [0, 1]) {
    rows = rows.slice(1).map((row, r) => {
      const share = row.terms[k] / (rows[r].terms[k] - row.terms[k]);
      const beyond = (name) => row[name].map((v, i) => v + share * (v - rows[r][name][i]));
      return { terms: beyond("terms"), values: beyond("values") };
    });
  }
  const lessMean = (values) => values.map((value) => value - sum(values) / 24);
  const expected = lessMean(rows[0].values);
  expect(largestDifference((await kernelOf(system, 1))(charges), expected)).toBeLessThan(1e-8);
  const loose = particleMeshSum(cloudOf(positions, periods), 1, FINE)(charges);
  expect(largestDifference(lessMean(loose), expected)).toBeLessThan(1e-8);
});

test("a periodic cell of many orbitals acts as the lattice that it is cut from", async () => {
  const lattice = skew([3, 2, 2], "periodic");
  const vectors = SKEW.map((vector, a) => vector.map((x) => x * [3, 2, 2][a]));
  const cell = {
    ...lattice,
    crystal: { vectors },
    geometry: {
      ...lattice.geometry,
      lattice: { size: [1, 1, 1], periodic: [true, true, true], orbitals: 24 },
    },
  };
  const charges = randomCharges(24).map((charge) => charge + 1);
  const [one, other] = [await kernelOf(lattice, 0.8), await kernelOf(cell, 0.8)];
  expect(largestDifference(one(charges), other(charges))).toBeLessThan(1e-9);
});

describe("in a continuum", () => {
  const spacing = [0.5, 0.45, 0.4];
  const potentialOf = async (size, boundary, density) => {
    const grid = continuumModel({ size, spacing, boundary });
    const at = (f) =>
      new Float64Array(grid.matrix.size).map((_, i) =>
        f(...grid.geometry.positions.subarray(3 * i, 3 * i + 3)),
      );
    const { exact } = await coulombOf(grid, {});
    return { at, potential: exact(at(density).map((n) => n * 0.5 * 0.45 * 0.4)) };
  };

  test("a charge −Δφ/4π in an open box has the potential φ, and a Gaussian its own energy", async () => {
    const square = (x, y, z) => (x - 6.7) ** 2 + (y - 6.6) ** 2 + (z - 6.5) ** 2;
    const phi = (...r) => Math.exp(-square(...r) / 2);
    const shell = (...r) => ((3 - square(...r)) * phi(...r)) / (4 * Math.PI);
    const neutral = await potentialOf([28, 30, 34], "open", shell);
    expect(largestDifference(neutral.potential, neutral.at(phi))).toBeLessThan(1e-8);

    const gaussian = (...r) => phi(...r) / (2 * Math.PI) ** 1.5;
    const { at, potential } = await potentialOf([28, 30, 34], "open", gaussian);
    const energy = sum(at(gaussian).map((n, i) => n * potential[i])) * 0.5 * 0.45 * 0.4;
    expect(energy).toBeCloseTo(1 / Math.sqrt(Math.PI), 9);
  });

  test("a wave in a periodic box has the potential 4π/k²", async () => {
    const k = [(2 * Math.PI) / 3, (4 * Math.PI) / 2.25, 0];
    const wave = (x, y) => Math.cos(k[0] * x + k[1] * y + 1);
    const { at, potential } = await potentialOf([6, 5, 4], "periodic", (x, y) => 2 + wave(x, y));
    const expected = at(wave).map((n) => (4 * Math.PI * n) / Math.hypot(...k) ** 2);
    expect(largestDifference(potential, expected)).toBeLessThan(1e-10);
  });

  test("a double layer in a slab has the step 4π times its dipole", async () => {
    const layer = (x, y, z) => ((z - 7) * Math.exp(-((z - 7) ** 2) / 2)) / Math.sqrt(2 * Math.PI);
    const { potential } = await potentialOf([3, 4, 36], ["periodic", "periodic", "open"], layer);
    expect(potential[35] - potential[0]).toBeCloseTo(4 * Math.PI, 8);
  });
});

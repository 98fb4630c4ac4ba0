import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { andersonModel, buildModel, continuumModel } from "../../../src/electronic/index.js";
import { density } from "../../support/poles.js";
import { findEntry } from "../../../src/linalg/sparse/matrix.js";
import { backends } from "../../support/backends.js";
import { matrixOf, randomStream } from "../../support/random.js";
import { roughPotential, separable } from "../../support/separable.js";
import {
  KINDS,
  largestDifference,
  logUniform,
  matrixDifference,
  randomSystem,
} from "../systems.js";

const ROUNDING = 1e-12;
const bothMatrices = { densityMatrix: true, energyDensityMatrix: true };

describe("the pole method against full diagonalisation", () => {
  it.each(KINDS)("keeps within its error bound for the kind: %s", async (kind) => {
    const agrees = async (seed) => {
      const random = randomStream(seed);
      const system = randomSystem(kind, 2 + Math.floor(28 * random()), random);
      const { size } = system.matrix;
      const tol = logUniform(1e-10, 1e-3, random);
      const spin = random() < 0.5 ? 1 : 2;
      const common = { ...bothMatrices, kT: logUniform(3e-3, 10, random), spin };
      const filling =
        random() < 0.5 ? { mu: 4 * random() - 2 } : { electrons: spin * size * random() };

      const result = await density(system, { ...common, ...filling, tol });
      const exact = await density(system, { ...common, mu: result.mu, method: "dense" });
      const error = largestDifference(result.density.data, exact.density.data);
      expect(error).toBeLessThan(result.errorBound + ROUNDING);
      expect(result.errorBound).toBeLessThanOrEqual(tol);
      expect(Math.abs(exact.electrons - (filling.electrons ?? result.electrons))).toBeLessThan(
        size * tol,
      );
      expect(matrixDifference(result.densityMatrix, exact.densityMatrix)).toBeLessThan(4 * tol);
      expect(matrixDifference(result.energyDensityMatrix, exact.energyDensityMatrix)).toBeLessThan(
        100 * tol,
      );
      for (const name of ["energy", "freeEnergy", "entropy"]) {
        expect(Math.abs(result[name] - exact[name]), name).toBeLessThan(10 * size * tol);
      }
    };
    await fc.assert(fc.asyncProperty(fc.nat(), agrees), { seed: KINDS.indexOf(kind), numRuns: 8 });
  });

  it.each([1e-8, 1e-11])("gives W with an overlap to %s where blocks are wide", async (tol) => {
    const along = (value) =>
      [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ].map((cell) => ({ cell, value }));
    const model = buildModel({
      size: [6, 6, 6],
      disorder: 3,
      hoppings: along(-1),
      overlaps: along(0.1),
    });
    const common = { ...bothMatrices, mu: 8, kT: 2 };
    const result = await density(model, { ...common, tol });
    const exact = await density(model, { ...common, method: "dense" });
    expect(matrixDifference(result.energyDensityMatrix, exact.energyDensityMatrix)).toBeLessThan(
      100 * tol,
    );
  });

  it("keeps the energy's digits beside a barrier a million times the bandwidth", async () => {
    const model = andersonModel({ size: [6, 6], potential: (x) => (x === 3 ? 1e6 : 0) });
    const options = { mu: 1, kT: 0.01 };
    const exact = await density(model, { ...options, method: "dense" });
    const { energy, entropy } = await density(model, options);
    expect(energy).toBeCloseTo(exact.energy, 6);
    expect(entropy).toBeCloseTo(exact.entropy, 6);
  });

  it("finds the lowest level of the compact stencil", async () => {
    const model = continuumModel({ size: [4, 4], stencil: "compact" });
    const options = { electrons: 4, kT: 0.2 };
    const exact = await density(model, { ...options, method: "dense" });
    expect((await density(model, options)).mu).toBeCloseTo(exact.mu, 8);
  });
});

describe("the pole method on lattices", () => {
  const oracle = separable(roughPotential(40, 0.3), roughPotential(33, 0.3, 5));
  const model = andersonModel({ size: oracle.size, disorder: 0, potential: oracle.potential });

  it.each(backends)("keeps within its error bound at every site, on %s", async (backend) => {
    const agrees = async (seed) => {
      const random = randomStream(seed);
      const [kT, tol] = [logUniform(5e-4, 0.1, random), logUniform(1e-10, 1e-4, random)];
      const electrons = 2 * model.matrix.size * random() ** 2;
      const result = await density(model, { electrons, kT, tol, backend });
      const error = largestDifference(result.density.data, oracle.density(result.mu, kT));
      expect(error).toBeLessThan(result.errorBound + ROUNDING);
      expect(result.errorBound).toBeLessThanOrEqual(tol);
      expect(result.electrons).toBeCloseTo(electrons, 9);
      expect(result.density.shape).toEqual([40, 33]);
    };
    await fc.assert(fc.asyncProperty(fc.nat(), agrees), { seed: 3, numRuns: 3 });
  });

  it("reaches 1e-12 at room temperature without a warning", async () => {
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    const { kT, ...result } = await density(model, {
      mu: 0.4,
      temperature: 300,
      tol: 1e-12,
      onWarning,
    });
    expect(largestDifference(result.density.data, oracle.density(0.4, kT))).toBeLessThan(1e-12);
    expect(warnings).toEqual([]);
  });

  it("takes at most 12 inversions, and no count, for the Anderson model at 300 K", async () => {
    const result = await density(andersonModel({ size: [32, 32] }), {
      mu: 0.09535,
      temperature: "300 K",
    });
    expect(result.poles).toBeLessThanOrEqual(12);
    expect(result.counts).toBe(0);
    expect(result.electrons).toBeCloseTo(32, 0);
  });

  it("saves poles by tightening a loose bound on the spectrum", async () => {
    // The spectrum is −1 and 39, but Gershgorin's discs reach down to −39.
    const complete = Array.from({ length: 40 }, (_, i) =>
      Array.from({ length: 40 }, (_, j) => (i === j ? 0 : 1)),
    );
    const options = { mu: -0.99, kT: 0.01 };
    const loose = await density(complete, options);
    const tight = await density(
      [
        [-1, 0],
        [0, 39],
      ],
      options,
    );
    expect(loose.electrons).toBeCloseTo((2 * 39) / (1 + Math.exp(-1)), 6);
    expect(loose.poles).toBeLessThanOrEqual(tight.poles + 2);
  });
});

describe("the density matrices", () => {
  it.each(["complex", "complex overlap"])(
    "give dF = Tr(P dH) − Tr(W dS) for the kind: %s",
    async (kind) => {
      const { matrix, overlap } = randomSystem(kind, 20, randomStream(7));
      // Real factors that are symmetric in i and j keep a matrix Hermitian.
      const scaled = (a, factor) => {
        const factors = a.re.map((_, e) => factor(Math.sin(1e3 * a.re[e])));
        const times = (part) => part.map((value, e) => value * factors[e]);
        return { ...a, re: times(a.re), im: times(a.im) };
      };
      const trace = (p, a) => {
        let sum = 0;
        for (let i = 0; i < a.size; i++) {
          for (let e = a.rowStart[i]; e < a.rowStart[i + 1]; e++) {
            const mirror = findEntry(p, a.columns[e], i);
            sum += p.re[mirror] * a.re[e] - p.im[mirror] * a.im[e];
          }
        }
        return sum;
      };
      const at = (step) => {
        const move = (a) => a && scaled(a, (rate) => 1 + step * rate);
        const options = { ...bothMatrices, electrons: 17, kT: 0.05, tol: 1e-10 };
        return density(move(matrix), { ...options, overlap: move(overlap) });
      };
      const [before, here, after] = [await at(-1e-5), await at(0), await at(1e-5)];
      const pulay = overlap
        ? trace(
            here.energyDensityMatrix,
            scaled(overlap, (rate) => rate),
          )
        : 0;
      const slope =
        trace(
          here.densityMatrix,
          scaled(matrix, (rate) => rate),
        ) - pulay;
      expect((after.freeEnergy - before.freeEnergy) / 2e-5).toBeCloseTo(slope, 5);
    },
  );

  it("are not transposed on a ring with a flux", async () => {
    const [re, im] = [-Math.cos(0.3), -Math.sin(0.3)];
    const ring = matrixOf(
      3,
      [0, 1, 2].flatMap((j) => [
        [j, (j + 1) % 3, re, im],
        [(j + 1) % 3, j, re, -im],
      ]),
    );
    const result = await density(ring, { ...bothMatrices, mu: 0, kT: 0.1, spin: 1, tol: 1e-11 });
    const { densityMatrix: p, energyDensityMatrix: w } = result;
    const entry = findEntry(p, 0, 1);
    const found = [p.re[entry], p.im[entry], w.re[entry], w.im[entry]];
    const expected = [0.331380189, 0.003382697, -0.637757243, 0.001500035];
    expect(largestDifference(found, expected)).toBeLessThan(1e-9);
  });

  it("give Mulliken populations for a dimer with an overlap", async () => {
    const result = await density(
      [
        [0, -1],
        [-1, 0],
      ],
      {
        overlap: [
          [1, 0.2],
          [0.2, 1],
        ],
        electrons: 2,
        kT: 1e-3,
        densityMatrix: true,
      },
    );
    expect(largestDifference(result.density.data, [1, 1])).toBeLessThan(1e-8);
    expect(result.densityMatrix.re[0]).toBeCloseTo(5 / 6, 7);
    expect(result.energy).toBeCloseTo(-5 / 3, 8);
  });

  it("half fill two dimers and a site with no entry", async () => {
    const pieces = matrixOf(5, [
      [0, 1, -1],
      [1, 0, -1],
      [2, 3, -2],
      [3, 2, -2],
    ]);
    const result = await density(pieces, { mu: 0, kT: 0.01, spin: 1 });
    expect(largestDifference(result.density.data, Array(5).fill(0.5))).toBeLessThan(1e-8);
  });
});

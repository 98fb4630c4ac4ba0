import { describe, expect, test } from "vitest";
import { andersonModel, continuumModel } from "../../../src/electronic/index.js";
import { density } from "../../support/poles.js";
import { findEntry, InputError } from "../../../src/linalg/index.js";
import { roughPotential, separable } from "../../support/separable.js";
import { expectClose } from "../models/dense.js";
import { diagonalMatrix } from "../systems.js";

const dense = (system, options) => density(system, { method: "dense", ...options });
const sum = (values) => values.reduce((total, value) => total + value, 0);
const phase = (modulus, angle) => ({
  re: modulus * Math.cos(angle),
  im: modulus * Math.sin(angle),
});
const diagonal = (...levels) =>
  levels.map((level, i) => levels.map((_, j) => (i === j ? level : 0)));

function entry(matrix, row, column) {
  const e = findEntry(matrix, row, column);
  return [matrix.re[e], matrix.im?.[e] ?? 0];
}

/** A ring of three with M[j, j + 1] = modulus·e^(i·angle). */
function ring(onSite, modulus, angle) {
  const [next, previous] = [phase(modulus, angle), phase(modulus, -angle)];
  return [
    [onSite, next, previous],
    [previous, onSite, next],
    [next, previous, onSite],
  ];
}

describe("the dense method", () => {
  test("matches a separable potential in density, energy and free energy", async () => {
    const exact = separable(roughPotential(7, 0.8), roughPotential(5, 0.5, 2));
    const model = andersonModel({ size: exact.size, disorder: 0, potential: exact.potential });
    const kT = 0.05;
    const result = await dense(model, { electrons: 23, kT });
    const { mu } = result;
    const energy = 2 * sum(exact.energies.map((e) => e / (1 + Math.exp((e - mu) / kT))));
    const grand = -2 * kT * sum(exact.energies.map((e) => Math.log1p(Math.exp((mu - e) / kT))));
    expectClose(result.density.data, exact.density(mu, kT));
    expectClose(
      [result.electrons, result.energy, result.freeEnergy],
      [23, energy, grand + 23 * mu],
    );
  });

  test("does not transpose the density matrices of a complex ring", async () => {
    const wanted = { densityMatrix: true, energyDensityMatrix: true };
    const result = await dense(ring(0, -1, 0.3), { mu: 0, kT: 0.1, spin: 1, ...wanted });
    expectClose(entry(result.densityMatrix, 0, 1), [0.331380189, 0.003382697], 1e-9);
    expectClose(entry(result.energyDensityMatrix, 0, 1), [-0.637757243, 0.001500035], 1e-9);
  });

  test("gives Mulliken populations with an overlap", async () => {
    const pair = (onSite, bond) => [
      [onSite, bond],
      [bond, onSite],
    ];
    const options = { overlap: pair(1, 0.2), electrons: 2, kT: 0.01, densityMatrix: true };
    const result = await dense(pair(0, -1), options);
    expectClose(result.density.data, [1, 1]);
    expectClose([entry(result.densityMatrix, 0, 0)[0], result.energy], [5 / 6, -5 / 3]);
  });

  test.each([0, 0.3])(
    "matches plane waves with a complex overlap, hopping phase %d",
    async (angle) => {
      const [mu, kT] = [0.2, 0.4];
      const waves = [0, 1, 2].map((m) => {
        const k = (2 * Math.PI * m) / 3;
        const norm = 1 + 0.4 * Math.cos(k + 0.7);
        const level = (-2 * Math.cos(k + angle)) / norm;
        return { k, norm, level, held: 2 / (1 + Math.exp((level - mu) / kT)) };
      });
      const overlap = ring(1, 0.2, 0.7);
      const result = await dense(ring(0, -1, angle), { overlap, mu, kT, densityMatrix: true });
      const mean = (term) => sum(waves.map((wave) => wave.held * term(wave))) / 3;
      expectClose(result.density.data, new Array(3).fill(mean(() => 1)));
      expectClose([result.energy], [3 * mean(({ level }) => level)]);
      expectClose(entry(result.densityMatrix, 0, 1), [
        mean(({ k, norm }) => Math.cos(k) / norm),
        mean(({ k, norm }) => -Math.sin(k) / norm),
      ]);
    },
  );

  test("has the compact stencil's dispersion", async () => {
    const [mu, kT, size] = [1.1, 0.2, [5, 4]];
    const differences = (n) =>
      Array.from({ length: n }, (_, m) => 2 * Math.cos((2 * Math.PI * m) / n) - 2);
    const levels = differences(5).flatMap((x) =>
      differences(4).map((y) => -(x + y + (x * y) / 6) / 2 / (1 + (x + y) / 12)),
    );
    const held = levels.map((level) => 2 / (1 + Math.exp((level - mu) / kT)));
    const result = await dense(continuumModel({ size, spacing: 1, stencil: "compact" }), {
      mu,
      kT,
    });
    expectClose(result.density.data, new Array(20).fill(sum(held) / 20));
    expectClose([result.energy], [sum(levels.map((level, k) => level * held[k]))]);
  });

  test.each([
    [[-1, 1], 2, [2, 0]],
    [[-1, 0, 1], 3, [2, 1, 0]],
  ])("puts μ at 0 for the levels %j and %d electrons", async (levels, electrons, occupations) => {
    const result = await dense(diagonal(...levels), { electrons, kT: 0.01 });
    expectClose([result.mu, ...result.density.data], [0, ...occupations]);
  });

  test.each([0, 4])("fills two levels with %d electrons", async (electrons) => {
    const result = await dense(diagonal(-1, 1), { electrons, kT: 0.01 });
    expectClose(result.density.data, [electrons / 2, electrons / 2]);
    expect(Number.isFinite(result.mu)).toBe(true);
  });

  test("refuses an overlap that is not positive definite", async () => {
    const run = dense(diagonal(-1, 1), {
      overlap: [
        [1, 2],
        [2, 1],
      ],
      mu: 0,
      kT: 0.1,
    });
    await expect(run).rejects.toThrow(/positive definite/);
  });

  test("refuses too large a system, and says why", async () => {
    const run = dense(andersonModel({ size: [600, 600] }), { mu: 1, kT: 0.1 });
    await expect(run).rejects.toThrow(InputError);
    await expect(run).rejects.toThrow(/memory/);
  });
});

test("a count that rounds to just above a closed shell leaves μ in the middle of the gap", async () => {
  // 1.1 × 100 = 110.00000000000001
  const levels = Array.from({ length: 100 }, (_, k) => (k < 55 ? -1 : 1));
  const options = { electronsPerSite: 1.1, kT: 0.005, method: "dense" };
  const { mu } = await density(diagonalMatrix(levels), options);
  expect(mu).toBeCloseTo(0.0025 * Math.log(55 / 45), 10);
});

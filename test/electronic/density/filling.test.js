// What a system's spin and its missing sites mean for a filling, and when a gap is reported.
import { describe, expect, test, vi } from "vitest";
import { andersonModel, buildModel, grapheneModel } from "../../../src/index.js";
import { density } from "../../support/poles.js";
import { randomStream } from "../../support/random.js";
import { diagonalMatrix } from "../systems.js";

describe("the degeneracy", () => {
  const matrix = diagonalMatrix([-3, -2, -1, 1]);

  test.each([
    [undefined, undefined, 2, -6],
    ["channel", undefined, 1, -5],
    ["spinors", undefined, 1, -5],
    ["channel", 2, 2, -6],
  ])("of rows of %s, given as %s, is %d", async (rows, spin, used, energy) => {
    for (const method of ["poles", "matsubara", "dense"]) {
      const result = await density(
        { matrix, spin: rows },
        { electrons: 2, kT: 0.02, spin, method },
      );
      expect(result.spin).toBe(used);
      expect(result.energy).toBeCloseTo(energy, 6);
    }
  });
});

describe("electrons per cell", () => {
  const chain = (orbitals, vacancies) =>
    buildModel({
      size: [6],
      orbitals,
      hoppings: [
        { cell: [0], from: 0, to: 1, value: -1 },
        { cell: [1], from: 1, to: 0, value: -1 },
      ],
      vacancies,
    });
  const state = { electronsPerCell: 2, kT: 0.05 };

  test.each([
    { vacancies: { fraction: 0.05 } },
    { boundary: "open", trim: true },
    { boundary: "open", shape: (x) => x < 8 },
  ])("keep graphene neutral with %j", async (cut) => {
    const onWarning = vi.fn();
    const result = await density(grapheneModel({ size: [6, 6], ...cut }), { ...state, onWarning });
    expect(result.sites).toBeLessThan(72);
    expect(result.electrons).toBeCloseTo(result.sites, 9);
    expect(result.mu).toBeCloseTo(0, 6);
    expect(onWarning).not.toHaveBeenCalled();
  });

  test.each([[[{ energy: 1 }, { energy: -1 }]], [[{ species: "B" }, { species: "N" }]]])(
    "of the unlike sites %j are known only if both are lost alike",
    async (orbitals) => {
      await expect(density(chain(orbitals, [[2, 0]]), state)).rejects.toThrow(/sites differ/);
      expect(
        (
          await density(
            chain(orbitals, [
              [2, 0],
              [4, 1],
            ]),
            state,
          )
        ).electrons,
      ).toBeCloseTo(10, 9);
    },
  );

  test("take sites that only their names tell apart as alike", async () => {
    const model = chain([{ name: "A" }, { name: "B" }], [[2, 0]]);
    expect((await density(model, state)).electrons).toBeCloseTo(11, 9);
  });
});

describe("a gap above zero temperature", () => {
  test("is not reported for a half-filled shell", async () => {
    const square = andersonModel({ size: [4, 4], disorder: 0 });
    const { gap, highestOccupied, lowestEmpty } = await density(square, {
      electrons: 16,
      kT: 0.01,
    });
    expect([gap, highestOccupied, lowestEmpty]).toEqual([null, null, null]);
  });

  test("lies between the last full level and the first empty one", async () => {
    let wide = 0;
    const holds = async (seed) => {
      const random = randomStream(seed);
      const levels = Array.from({ length: 12 }, () => Math.floor(6 * random())).sort();
      const kT = 10 ** (-0.5 - 3 * random());
      const closed = 2 * levels.filter((level) => level < 3).length;
      const filling = [
        { electrons: closed },
        { electrons: 1 + Math.floor(22 * random()) },
        { mu: levels[5] + 20 * kT * random() ** 2 },
      ][seed % 3];
      const { gap, mu } = await density(diagonalMatrix(levels), { ...filling, kT });
      if (filling.electrons === closed && kT < 0.05) {
        wide++;
        expect(gap).not.toBeNull();
      }
      if (!gap) return;
      const full = levels.filter((level) => level < mu).length;
      expect(2 * full).toBe(filling.electrons ?? 2 * full);
      expect(Math.min(mu - levels[full - 1], levels[full] - mu)).toBeGreaterThan(3 * kT);
      expect(gap.lower).toBeLessThanOrEqual(levels[full] - levels[full - 1]);
      expect(gap.upper).toBeGreaterThanOrEqual(levels[full] - levels[full - 1]);
    };
    for (let seed = 1; seed <= 45; seed++) await holds(seed);
    expect(wide).toBeGreaterThan(3);
  });
});

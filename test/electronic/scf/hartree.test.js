import { describe, expect, test } from "vitest";
import {
  buildModel,
  continuumModel,
  grapheneModel,
  withPositions,
} from "../../../src/electronic/index.js";
import { selfConsistent } from "../../support/poles.js";
import { wrappedBond } from "../../../src/electronic/scf/coulomb/periods.js";
import { listener } from "../../runs/workdir/support.js";
import { largestDifference, SQUARE } from "./oracles.js";

const onWarning = expect.unreachable;
const hartree = { hartree: true, onsiteCoulomb: 9.3, onWarning };
const flake = grapheneModel({ size: [4, 4], boundary: "open" });
const bare = ({ matrix, unit, geometry: { positions } }) => ({
  matrix,
  unit,
  geometry: { positions },
});

describe("the neutral filling", () => {
  const options = { electrons: 36, kT: 0.025, ...hartree };

  test("of graphene is one electron on a site", async () => {
    expect((await selfConsistent(flake, options)).energy).toBeCloseTo(-94.24968, 4);
  });

  test("of an open continuum is none", async () => {
    const box = continuumModel({ size: [3, 3, 3], boundary: "open" });
    const trap = { electrons: 2, kT: 0.1, hartree: true, onWarning };
    const [unsaid, said] = [trap, { ...trap, neutral: 0 }].map((o) => selfConsistent(box, o));
    expect((await unsaid).energy).toBe((await said).energy);
  });

  test.each([
    ["a bare matrix", bare(flake)],
    ["an open model of one's own", buildModel({ ...SQUARE, size: [6, 6], boundary: "open" })],
    [
      "unlike sites",
      buildModel({ ...SQUARE, size: [5, 5], orbitals: [{ energy: 1 }, { energy: 0 }] }),
    ],
  ])("of %s must be given", (_, system) =>
    expect(selfConsistent(system, options)).rejects.toThrow("give --neutral"),
  );

  test("that leaves a periodic system charged draws a note", async () => {
    const { warnings, controls } = listener();
    const sheet = buildModel({ ...SQUARE, size: [3, 3] });
    await selfConsistent(sheet, { electrons: 8, kT: 0.5, ...hartree, neutral: 1, ...controls });
    expect(warnings).toEqual([expect.stringContaining("net charge of -1 electrons")]);
  });
});

describe("a periodic matrix", () => {
  const options = { electrons: 24, kT: 0.2, neutral: 1, ...hartree };
  test.each([[["periodic", "periodic"]], [["open", "periodic"]]])(
    "that is %j has its model's field once it has the periods, and is refused without",
    async (boundary) => {
      const model = grapheneModel({ size: [4, 3], boundary, disorder: 2 });
      const atoms = {
        positions: model.geometry.positions,
        species: Array(24).fill("C"),
        latticeVectors: model.crystal.vectors.map((v, axis) => v.map((x) => x * [4, 3][axis])),
        periodic: boundary.map((kind) => kind === "periodic"),
      };
      const placed = withPositions({ matrix: model.matrix, unit: "ev" }, atoms);
      const [expected, result] = await Promise.all(
        [model, placed].map((s) => selfConsistent(s, options)),
      );
      expect(largestDifference(result.potential.data, expected.potential.data)).toBeLessThan(1e-5);
      await expect(selfConsistent(bare(model), options)).rejects.toThrow("needs the periods");
    },
  );

  test("is told from an open one, however small or narrow", () => {
    const further = [
      ...SQUARE.hoppings,
      { cell: [1, 1], value: 0.3 },
      { cell: [2, 0], value: 0.1 },
    ];
    const models = [
      (boundary) => buildModel({ ...SQUARE, size: [3, 3], boundary }),
      (boundary) => buildModel({ ...SQUARE, size: [4, 40], boundary: [boundary, "open"] }),
      (boundary) => buildModel({ ...SQUARE, size: [8, 3], hoppings: further, boundary }),
      (boundary) => grapheneModel({ size: [2, 2], boundary }),
      (boundary) => grapheneModel({ size: [3, 30], boundary: [boundary, "open"] }),
      (boundary) => grapheneModel({ size: [9, 9], vacancies: { fraction: 0.1 }, boundary }),
    ];
    for (const boundary of ["periodic", "open"]) {
      const wraps = models.map((make) => {
        const { matrix, geometry } = make(boundary);
        return wrappedBond(matrix, geometry.positions) !== undefined;
      });
      expect(wraps).toEqual(models.map(() => boundary === "periodic"));
    }
  });
});

describe("rows that hold one electron", () => {
  const options = { electrons: 9, kT: 0.2, neutral: 1, ...hartree };
  const model = buildModel({ ...SQUARE, size: [3, 3], boundary: "open", disorder: 1 });
  const hoppings = [0, 1].flatMap((k) => SQUARE.hoppings.map((h) => ({ ...h, from: k, to: k })));
  const doubled = buildModel({ ...SQUARE, size: [3, 3], boundary: "open", orbitals: 2, hoppings });
  const spinors = { ...doubled, spin: "spinors" };

  test("of spinors have the charge and the energy of the same sites with two spins", async () => {
    const plain = buildModel({ ...SQUARE, size: [3, 3], boundary: "open" });
    const expected = await selfConsistent(plain, { ...options, electrons: 7 });
    const result = await selfConsistent(spinors, { ...options, electrons: 7, neutral: 0.5 });
    expect(result.freeEnergy).toBeCloseTo(expected.freeEnergy, 7);
    expect(2 * result.density.data[0]).toBeCloseTo(expected.density.data[0], 5);
  });

  test("are refused a term that needs both spins of a site", async () => {
    await expect(selfConsistent(spinors, { ...options, hubbard: 1 })).rejects.toThrow("spinors");
    await expect(selfConsistent({ ...model, spin: "channel" }, options)).rejects.toThrow("channel");
  });
});

// The values are the limit of Newton's method with dense diagonalisation, down to kT = 2⁻²² eV.
test("at kT = 0 the levels that are pinned at μ share their electrons unequally", async () => {
  const result = await selfConsistent(flake, { electrons: 34, kT: 0, ...hartree });
  expect(result).toMatchObject({ converged: true, kT: 0, freeEnergy: result.energy });
  expect(result.energy).toBeCloseTo(-113.6387333, 5);
  const first = [1.349051959, 0.978827969, 1.130448044, 1.001609536];
  expect(largestDifference(result.density.data.slice(0, 4), first)).toBeLessThan(1e-6);
});

test("a kT too low for plain steps is reached by cooling", async () => {
  const result = await selfConsistent(flake, { electrons: 34, kT: 1e-5, ...hartree });
  expect(result.converged).toBe(true);
  expect(result.freeEnergy).toBeCloseTo(-113.6387333 - 1e-5 * 2.4553, 5);
});

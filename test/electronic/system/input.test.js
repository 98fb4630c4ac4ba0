import { describe, expect, it } from "vitest";
import { andersonModel, countBelow, density, ldos } from "../../../src/electronic/index.js";
import { InputError } from "../../../src/support/errors.js";
import { diagonalMatrix } from "../systems.js";

const twoLevels = diagonalMatrix([-1, 1]);
const pair = (diagonal, coupling) => [
  [diagonal, coupling],
  [coupling, diagonal],
];
const usual = { electrons: 2, kT: 0.1 };
const grid = { from: 0, to: 1, points: 3, broadening: 0.1 };

async function expectRefusal(promise, message) {
  await expect(promise).rejects.toThrow(InputError);
  await expect(promise).rejects.toThrow(message);
}

async function warningsOf(system, options) {
  const warnings = [];
  await density(system, { ...options, onWarning: (message) => warnings.push(message) });
  return warnings;
}

describe("bad options", () => {
  it.each([
    [{ electrons: 5 }, /5 electrons are more than the 4 states/],
    [{ electrons: 3, spin: 1 }, /more than the 2 states/],
    [{ electrons: -1 }, /electrons must be 0 or more/],
    [{ electrons: NaN }, /electrons must be 0 or more/],
    [{ electrons: "2" }, /got "2"/],
    [{ electrons: undefined }, /give the number of electrons/],
    [{ mu: 0 }, /give one filling, got electrons and mu/],
    [{ electrons: undefined, mu: NaN }, /mu: expected an energy/],
    [{ electrons: undefined, mu: 0, muGuess: 0 }, /guess of μ needs an electron count/],
    [{ electrons: undefined, electronsPerCell: 1 }, /need a lattice/],
    [{ kT: -1 }, /not be below zero/],
    [{ kT: 1e-30, method: "poles" }, /must be at least 1.0e-12/],
    [{ kT: undefined }, /give a temperature or kT/],
    [{ kT: undefined, temperature: 300 }, /needs the matrix's energy unit/],
    [{ tol: 1e-30 }, /tolerance must be from 1e-12 to 1e-3/],
    [{ tol: 0.1 }, /tolerance must be from/],
    [{ spin: 3 }, /1 or 2/],
    [{ method: "fast" }, /poles, matsubara, dense/],
    [{ poles: 20 }, /setting of the method "matsubara"/],
    [{ method: "matsubara", rCut: 1.5 }, /radius must be a whole number/],
    [{ unit: "joule" }, /energy unit must be/],
    [{ threads: 0 }, /threads/],
  ])("density refuses %o", async (change, message) => {
    await expectRefusal(density(twoLevels, { ...usual, ...change }), message);
  });

  it.each([
    [{ points: 0 }, /number of energies must be a whole number/],
    [{ points: 1 }, /one point cannot span/],
    [{ points: 1e13 }, /memory/],
    [{ broadening: 0 }, /broadening must be above zero/],
    [{ from: 2 }, /must ascend/],
    [{ to: undefined }, /to is missing/],
  ])("ldos refuses %o", async (change, message) => {
    await expectRefusal(ldos(twoLevels, { ...grid, ...change }), message);
  });

  it("refuses a call without its options or its energy", async () => {
    await expectRefusal(density(twoLevels), /expected an object of options/);
    await expectRefusal(countBelow(twoLevels), /the energy is missing/);
  });

  it.each([
    ["tolerance", /density has no option "tolerance": the nearest is "tol"/],
    ["kt", /nearest is "kT"/],
    ["density_matrix", /nearest is "densityMatrix"/],
    ["electorns", /nearest is "electrons"/],
    ["disorder", /belongs to the system/],
    ["constructor", /has no option "constructor"/],
  ])("refuses the option %s", async (name, message) => {
    await expectRefusal(density(twoLevels, { ...usual, [name]: 1 }), message);
  });
});

describe("bad systems", () => {
  const chain = andersonModel({ size: [2] });
  const indefinite = [
    [1, 0.9, 0.9],
    [0.9, 1, -0.9],
    [0.9, -0.9, 1],
  ];

  it.each([
    ["a matrix that is not square", [[1, 2]], /square/],
    ["NaN", pair(NaN, 1), /not a finite number/],
    ["no matrix", undefined, /expected a matrix/],
    [
      "an unsymmetric H",
      [
        [0, 1],
        [2, 0],
      ],
      /the Hamiltonian is not Hermitian/,
    ],
    ["an overlap of another size", { matrix: twoLevels, overlap: [[1]] }, /overlap has 1 rows/],
    [
      "an unsymmetric overlap",
      {
        matrix: twoLevels,
        overlap: [
          [1, 0.5],
          [0, 1],
        ],
      },
      /the overlap is not Hermitian/,
    ],
    [
      "a singular overlap",
      { matrix: twoLevels, overlap: pair(1, 1) },
      /overlap is not positive definite/,
    ],
    [
      "a negative norm",
      { matrix: twoLevels, overlap: pair(-1, 0) },
      /overlap is not positive definite/,
    ],
    [
      "an indefinite overlap",
      { matrix: diagonalMatrix([1, 2, 3]), overlap: indefinite },
      /overlap is not positive definite: 1 of its/,
    ],
    [
      "a mass form that is not Hermitian",
      { matrix: twoLevels, mass: pair(1, 0.2) },
      /not Hermitian/,
    ],
    ["a lattice of another size", { ...chain, matrix: [[1]] }, /the lattice has 2 sites/],
  ])("every function refuses %s", async (_, system, message) => {
    await expectRefusal(density(system, usual), message);
    await expectRefusal(ldos(system, grid), message);
    await expectRefusal(countBelow(system, 0), message);
  });

  it("refuses a unit or an overlap that contradicts the system's", async () => {
    await expectRefusal(density(chain, { ...usual, unit: "ev" }), /is in hartree/);
    const overlap = pair(1, 0.1);
    await expectRefusal(density({ ...chain, overlap }, { ...usual, overlap }), /overlap already/);
  });

  it("repairs a nearly Hermitian H with a warning, and refuses one that is further off", async () => {
    const lossy = (im) => [
      [{ re: 0, im }, -1],
      [-1, 0],
    ];
    expect(await warningsOf(lossy(1e-6), usual)).toEqual([
      expect.stringMatching(/nearly Hermitian/),
    ]);
    await expectRefusal(density(lossy(0.1), usual), /not Hermitian/);
  });
});

describe("a tolerance out of reach", () => {
  it("is reported when a nearly singular overlap amplifies the fit's error", async () => {
    const options = { overlap: pair(1, 1 - 1e-8), mu: 0, kT: 0.1, tol: 1e-12 };
    expect(await warningsOf(pair(0, 1e-8), options)).toContainEqual(
      expect.stringMatching(/cannot be reached/),
    );
  });

  it("is reported when a level's rounding is not small against kT", async () => {
    const options = { mu: 1, kT: 1e-8, tol: 1e-10 };
    expect(await warningsOf(pair(0, 1), options)).toContainEqual(
      expect.stringMatching(/cannot be reached/),
    );
  });
});

describe("fillings", () => {
  it("come per cell, or from the system itself", async () => {
    const model = andersonModel({ size: [3, 4] });
    expect((await density(model, { electronsPerCell: 0.5, kT: 0.1 })).electrons).toBeCloseTo(6, 12);
    expect((await density({ ...model, electrons: 5 }, { kT: 0.1 })).electrons).toBeCloseTo(5, 12);
  });
});

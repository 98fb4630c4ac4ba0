import { describe, expect, test } from "vitest";
import { bands, density, dftb, Solver, structureModel, withPotential } from "../../../src/index.js";
import { ELEMENTS, overlaps, SKF_FILES } from "../../support/skf.js";
import { largestDifference } from "../systems.js";
import { expectSlopes } from "./slopes.js";

const [BOHR, HARTREE] = [0.529177210903, 27.211386245988];
const run = (atoms, options) => dftb(atoms, { parameters: SKF_FILES, tol: 1e-9, ...options });
const WATER = {
  species: ["O", "H", "H"],
  positions: [
    [0, 0, 0],
    [0.96, 0.1, 0],
    [-0.24, 0.93, 0.2],
  ],
};
const MIXED = {
  species: [...WATER.species, "S", "O"],
  positions: [...WATER.positions, [0.3, -1.2, 1.6], [1.9, -1.5, 1.9]],
};
const CELL = [
  [3.1, 0.2, 0],
  [-0.4, 3.3, 0.1],
  [0.3, 0.2, 3.6],
];
const ICE = { ...WATER, latticeVectors: CELL };

function repeated({ species, positions, latticeVectors, periodic }, axis, count) {
  const shifted = (n) =>
    positions.map((place) => place.map((x, k) => x + n * latticeVectors[axis][k]));
  const cells = [...Array(count).keys()];
  return {
    periodic,
    species: cells.flatMap(() => species),
    positions: cells.flatMap(shifted),
    latticeVectors: latticeVectors.with(
      axis,
      latticeVectors[axis].map((x) => count * x),
    ),
  };
}

describe("dftb", () => {
  test("gives H₂⁺ the energy of its closed form", async () => {
    const r = 1.5;
    const {
      energies: [level],
      hubbard,
    } = ELEMENTS.H;
    const s = overlaps(r)[9];
    const x = 3.2 * hubbard * r;
    const gamma = (1 - Math.exp(-x) * (1 + (11 * x) / 16 + (3 * x ** 2) / 16 + x ** 3 / 48)) / r;
    const exact = (level * (1 + 1.8 * s)) / (1 + s) + (hubbard + gamma) / 4 + 0.08 * (3 - r) ** 3;
    const result = await run(
      {
        species: "H",
        positions: [
          [0, 0, 1],
          [0, 0, 1 + r * BOHR],
        ],
      },
      { charge: 1 },
    );
    expect(result.energy).toBeCloseTo(exact * HARTREE, 7);
    expect(result.dipole[2]).toBeCloseTo(1 + (r * BOHR) / 2, 8);
  });

  test.each([
    ["without self-consistent charges", MIXED, { scc: false }],
    ["with d shells, when hot", MIXED, { temperature: 8000 }],
    ["of an ion, to third order", MIXED, { charge: -1, thirdOrder: true, temperature: 3000 }],
    ["at zero temperature", WATER, { temperature: 0 }],
    [
      "of a charged crystal on a shifted mesh",
      ICE,
      { kMesh: [2, 3, 1], kShift: true, charge: 0.3, temperature: 3000 },
    ],
    ["of a crystal, to third order", ICE, { kMesh: "1x1x1", thirdOrder: true }],
    ["of a sheet", { ...ICE, periodic: [true, false, true] }, { kMesh: [2, 1, 1] }],
    ["of a wire", { ...WATER, latticeVectors: CELL.slice(0, 1) }, { kMesh: [3] }],
  ])(
    "has forces and a stress that are the slopes of the free energy, %s",
    async (_, atoms, options) => {
      const result = await expectSlopes(atoms, (moved) => run(moved, options));
      expect(result.converged).toBe(true);
      expect(result.charges.reduce((sum, q) => sum + q)).toBeCloseTo(options.charge ?? 0, 8);
      expect(result.stress !== null).toBe(atoms === ICE);
    },
  );

  test.each(["dense", "poles", "purify"])(
    "by %s gives on a mesh what the equal supercell has",
    async (method) => {
      const meshed = await run(ICE, { kMesh: [3, 1, 1], method, tol: 1e-7 });
      const whole = await run(repeated(ICE, 0, 3), { kMesh: [1, 1, 1] });
      expect(meshed.method).toBe(method);
      expect(meshed.freeEnergy).toBeCloseTo(whole.freeEnergy / 3, 5);
      expect(largestDifference(meshed.charges, whole.charges.slice(0, 3))).toBeLessThan(1e-7);
      expect(largestDifference(meshed.forces.data, whole.forces.data.slice(0, 9))).toBeLessThan(
        1e-5,
      );
    },
  );

  test("gives a molecule in a wide cell its own energy, less that of its dipole's images", async () => {
    const alone = await run(WATER);
    const side = 40;
    const latticeVectors = [
      [side, 0, 0],
      [0, side, 0],
      [0, 0, side],
    ];
    const [x, y, z] = alone.dipole.map((moment) => (14.3996 * moment ** 2) / side ** 3);
    // Sums of 1/r³ over a chain and a square lattice, and Lorentz's field in a cube.
    const shifts = [
      1.2020569 * (y + z - 2 * x),
      9.0336217 * (z / 2 - (x + y) / 4),
      ((-2 * Math.PI) / 3) * (x + y + z),
    ];
    for (const [k, shift] of shifts.entries()) {
      const { energy } = await run({ ...WATER, latticeVectors: latticeVectors.slice(0, k + 1) });
      expect(Math.abs(energy - alone.energy - shift)).toBeLessThan(0.02 * (x + y + z));
    }
  });

  test("returns H and S as a system that has the same charges, and bands", async () => {
    const { hamiltonian, charges } = await run(WATER, { hamiltonian: true });
    const { byAtom } = await density(hamiltonian, { temperature: 300, byAtom: true });
    expect(
      largestDifference(byAtom.data, [6 - charges[0], 1 - charges[1], 1 - charges[2]]),
    ).toBeLessThan(1e-8);
    const crystal = await run(ICE, { kMesh: [1, 1, 1], temperature: 0, hamiltonian: true });
    const { energies } = await bands(crystal.hamiltonian, { kpoints: [[0, 0, 0]] });
    expect((energies.data[3] + energies.data[4]) / 2).toBeCloseTo(crystal.mu, 8);
  });

  test.each(["dense", "purify"])(
    "in a Solver, by %s, follows moving atoms in fewer steps to the same result",
    async (method) => {
      const start = repeated(ICE, 0, 4);
      const at = (t) => ({
        ...start,
        positions: start.positions.map((place, a) =>
          place.map((x, k) => x + 0.1 * Math.sin(0.1 * t + a + k)),
        ),
      });
      const options = { parameters: SKF_FILES, kMesh: [1, 1, 1], tol: 1e-6, method };
      const solver = new Solver(start);
      let warm;
      for (let t = 0; t <= 5; t++) warm = await solver.dftb(at(t), options);
      const cold = await dftb(at(5), options);
      expect(warm.steps).toBeLessThanOrEqual(cold.steps / 2);
      expect(largestDifference(warm.charges, cold.charges)).toBeLessThan(2e-6);
      const ion = await solver.dftb(at(5), {
        ...options,
        charge: 2,
        method: "dense",
        temperature: 3000,
      });
      expect(ion.charges.reduce((sum, q) => sum + q)).toBeCloseTo(2, 6);
      await solver.dispose();
    },
  );

  test("in a Solver, lets no error of the total charge grow along a trajectory", async () => {
    const solver = new Solver(MIXED);
    const at = (t) => ({
      ...MIXED,
      positions: MIXED.positions.map((place, a) =>
        place.map((x, k) => x + 0.003 * t + 0.05 * Math.sin((0.03 + 0.02 * (3 * a + k)) * t + a)),
      ),
    });
    const options = { parameters: SKF_FILES, maxSteps: 30 };
    let warm;
    for (let t = 0; t <= 300; t++) {
      warm = await solver.dftb(at(t), options);
      expect(warm.converged).toBe(true);
    }
    await solver.dispose();
    expect(largestDifference(warm.charges, (await run(at(300))).charges)).toBeLessThan(1e-5);
  });

  test("converges where a broken bond's levels cross μ", async () => {
    const { converged, charges } = await run(
      { species: ["O", "H"], positions: [0, 0, 0, 0, 0, 8] },
      { tol: 1e-6 },
    );
    expect(converged).toBe(true);
    // Both levels lie at μ: ε_O + U_O q − γq = ε_H − U_H q + γq, but for some kT.
    expect(charges[1]).toBeCloseTo((0.33 - 0.24) / (0.42 + 0.5 - (2 * BOHR) / 8), 1);
  });

  test("never calls charges converged that are not", async () => {
    const warnings = [];
    const result = await run(MIXED, { maxSteps: 3, onWarning: (said) => warnings.push(said) });
    expect(result).toMatchObject({ converged: false, steps: 3 });
    expect(warnings.join()).toMatch(/^not converged: step 3/);
  });

  const changed = (name, change) => ({
    parameters: { ...SKF_FILES, [name]: change(SKF_FILES[name]) },
  });
  const without = (name) => ({
    parameters: Object.fromEntries(Object.entries(SKF_FILES).filter(([key]) => key !== name)),
  });
  test.each([
    [WATER, without("H-O.skf"), /no file H-O.skf/],
    [{ ...WATER, species: ["O", "H", "Xe"] }, {}, /no element "Xe".* has H, O, S/],
    [WATER, changed("O-H.skf", (text) => text.slice(0, 9000)), /O-H.skf, line \d+: /],
    [
      WATER,
      changed("O-H.skf", (text) => text.replace(/e-1 /, "e-1x ")),
      /O-H.skf, line 8: expected a number of row 6/,
    ],
    [
      WATER,
      changed("O-H.skf", (text) => text.replace("2 3 ", "2.1 3 ")),
      /O-H.skf.*does not go on/,
    ],
    [
      WATER,
      changed("O-H.skf", (text) => text.slice(0, text.indexOf("Spline"))),
      /O-H.skf.*cut short/,
    ],
    [WATER, changed("O-O.skf", (text) => `@ ${text}`), /O-O.skf.*f shells/],
    [
      {
        species: "H",
        positions: [
          [0, 0, 0],
          [0, 0, 0.1],
        ],
      },
      {},
      /atoms 0 and 1.*0.100 Å apart.*H-H.skf begins at/,
    ],
    [WATER, { shells: "O=s" }, /O has electrons in its p shell/],
    [WATER, { shells: "o=p" }, /an element's symbol/],
    [WATER, { charge: 9 }, /leaves -1 electrons/],
    [WATER, { kMesh: [2, 2, 2] }, /axis 1, which is not periodic/],
    [WATER, { damping: 4.2 }, /only to the third order/],
    [WATER, { parameters: "no/such/folder" }, /cannot read the parameters in no\/such/],
    [ICE, {}, /Γ alone cannot stand for the crystal/],
    [{ ...ICE, periodic: [true, false, false] }, { kMesh: null }, /Γ alone cannot stand/],
    [{ ...ICE, periodic: [true, true, false] }, { charge: 1, kMesh: [2, 2] }, /charged sheet/],
    [[[1]], {}, /expected bare atoms/],
  ])("names the cause of a refusal, case %#", async (atoms, options, cause) => {
    await expect(run(atoms, options)).rejects.toThrow(cause);
  });
});

describe("the forces of a density", () => {
  const options = { electronsPerSite: 0.8, kT: 0.3, forces: true, tol: 1e-11 };
  const decaying = (factor) => `${factor} * exp(-r) * (3.4 - r)^3`;
  const tables = {
    species: { O: { s: -5, p: 1 }, H: { s: -1 } },
    bonds: [
      {
        between: ["O", "H"],
        cutoff: 3.4,
        sss: decaying(-1),
        pss: decaying(0.7),
        sps: 0,
        overlap: { sss: decaying(0.03) },
      },
      { between: ["H", "H"], cutoff: 3.4, sss: decaying(-0.5) },
      { between: ["O", "O"], cutoff: 3.4, pps: decaying(9), ppp: decaying(-3), sps: decaying(4) },
    ],
  };

  test("are refused for a solver's bare matrix, whose atoms may have moved", async () => {
    const model = await structureModel({ atoms: WATER, hopping: decaying(-1), cutoff: 3.4 });
    const solver = new Solver(model);
    await expect(solver.density(model.matrix, options)).rejects.toThrow(/forces need a structure/);
    await solver.dispose();
  });

  test.each([
    [
      "a hopping that depends on the direction",
      { hopping: `${decaying(-1)} * (1 + dx * dy / r^2)`, cutoff: 3.4 },
    ],
    ["Slater-Koster tables with an overlap and a potential", { slaterKoster: tables }],
  ])("are the slopes of its free energy, for %s", async (_, rule) => {
    await expectSlopes(ICE, async (atoms) => {
      const model = await structureModel({ atoms, size: [1, 1, 1], ...rule });
      const potential = Float64Array.from(model.crystal.orbitals, ({ atom }) => 0.3 * atom);
      return density(withPotential(model, potential), options);
    });
  });

  test("of a supercell with a vacancy are those of its atoms as one cell", async () => {
    const cut = await structureModel({
      atoms: ICE,
      size: [2, 1, 1],
      slaterKoster: tables,
      vacancies: [[1, 0, 0, 5]],
    });
    const { species, positions, latticeVectors } = repeated(ICE, 0, 2);
    const atoms = {
      species: species.slice(0, 5),
      positions: positions.slice(0, 5),
      latticeVectors,
    };
    const whole = await structureModel({ atoms, size: [1, 1, 1], slaterKoster: tables });
    const [ours, theirs] = [await density(cut, options), await density(whole, options)];
    expect(largestDifference(ours.forces.data, theirs.forces.data)).toBeLessThan(1e-8);
  });

  test("are refused for a bare matrix", async () => {
    await expect(density([[1]], options)).rejects.toThrow(/forces need a structure/);
  });
});

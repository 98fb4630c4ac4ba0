import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { buildModel, grapheneModel, Solver } from "../../../src/electronic/index.js";
import { selfConsistent } from "../../support/poles.js";
import { loadSystem } from "../../../src/runs/index.js";
import { listener } from "../../runs/workdir/support.js";
import {
  E2,
  flake,
  largestDifference,
  oneSpin,
  pairSum,
  SQUARE,
  staggeredMoment,
  sum,
} from "./oracles.js";

const onWarning = expect.unreachable;
const square = (side, options) => buildModel({ ...SQUARE, size: [side, side], ...options });

test.each(["triangle", "zigzag-flake", "doped-flake"])(
  "the %s is as diagonalisation gives it",
  async (name) => {
    const { folder, expected, positions, moments } = flake(name);
    const { matrix } = await loadSystem(fileURLToPath(new URL("H.mtx", folder)));
    const { electrons, kT, hubbard, permittivity, onsite, neutral } = expected;
    const terms = hubbard
      ? { hubbard, moments }
      : { hartree: true, permittivity, onsiteCoulomb: onsite, neutral };
    const system = { matrix, unit: "ev", geometry: { positions } };
    const result = await selfConsistent(system, { electrons, kT, ...terms, onWarning });
    expect(result.converged).toBe(true);
    expect(largestDifference(result.up.data, expected.up)).toBeLessThan(1e-6);
    expect(largestDifference(result.down.data, expected.down)).toBeLessThan(1e-6);
    expect(Math.abs(result.energy / expected.energy - 1)).toBeLessThan(1e-8);
    expect(Math.abs(result.freeEnergy / expected.freeEnergy - 1)).toBeLessThan(1e-8);
    expect(result.mu).toBeCloseTo(expected.mu, 5);
    expect(result.magnetization).toBeCloseTo(expected.magnetization, 6);
  },
);

test("at zero temperature the antiferromagnet has the moment of its ground state", async () => {
  const options = { electronsPerSite: 1, kT: 0, hubbard: 4, moments: "staggered", onWarning };
  const { moments, entropy } = await selfConsistent(square(4), options);
  expect(moments.get(0, 0)).toBeCloseTo(staggeredMoment(4, 4, 0), 6);
  expect(entropy).toBe(0);
});

describe("the antiferromagnet solves the gap equation", () => {
  const chessboard = (m) =>
    Array.from({ length: 36 }, (_, i) => m * (-1) ** (i + Math.floor(i / 6)));
  test.each([
    ["from staggered moments", 4, 0.1, "staggered", 15],
    ["from moments so slight that the start is nearly a solution", 3, 0.1, chessboard(1e-5), 30],
    ["just below its transition", 2, 0.2, "staggered", 20],
  ])("%s", async (_, hubbard, kT, moments, maxSteps) => {
    const options = { electronsPerSite: 1, kT, hubbard, moments, maxSteps, onWarning };
    const result = await selfConsistent(square(6), options);
    const exact = staggeredMoment(6, hubbard, kT);
    expect(exact).toBeGreaterThan(0.01);
    expect(largestDifference(result.moments.data, chessboard(exact))).toBeLessThan(1e-6);
    expect(result.moments.shape).toEqual([6, 6]);
  });
});

describe("diagonalising in the field of the result gives the result", () => {
  const open = square(4, { boundary: "open", disorder: 1 });
  const s = open.matrix.re.map((h) => (h === -1 ? 0.12 : 1));
  const hubbard = Array.from({ length: 16 }, (_, i) => 3 + (i % 3));
  const hartree = { hartree: true, onsiteCoulomb: 6, permittivity: 3, neutral: 1 };
  test.each([
    ["with an overlap", { ...open, overlap: { ...open.matrix, re: s } }, { electrons: 15 }],
    ["in a magnetic field", square(4, { boundary: "open", flux: 0.05 }), { electrons: 16 }],
    ["at a fixed μ", open, { mu: 2.2 }],
    ["at a fixed magnetization", open, { electrons: 15, magnetization: 3 }],
    ["with one spin empty", open, { electrons: 5, magnetization: -5 }],
  ])("%s", async (_, system, filling) => {
    const kT = 0.1;
    const options = { ...filling, ...hartree, kT, hubbard, moments: "staggered", tol: 1e-9 };
    const result = await selfConsistent(system, { ...options, onWarning });
    const [up, down] = [result.up.data, result.down.data];
    const excess = up.map((n, i) => n + down[i] - 1);
    const field = pairSum(system.geometry.positions, E2 / 3 / 6, excess).map((v) => (v * E2) / 3);
    const potentials = [down, up].map((other) => field.map((v, i) => v + hubbard[i] * other[i]));
    const spins = potentials.map((v, k) => oneSpin(system, v, result.muBySpin[k], kT));

    expect(largestDifference(up, spins[0].density)).toBeLessThan(1e-7);
    expect(largestDifference(down, spins[1].density)).toBeLessThan(1e-7);
    expect(largestDifference(result.potentialDown.data, potentials[1])).toBeLessThan(1e-7);
    expect(Math.max(...result.moments.data.map(Math.abs))).toBeGreaterThan(0.1);
    const energies = {
      band: spins[0].band + spins[1].band,
      hubbard: sum(up.map((n, i) => hubbard[i] * n * down[i])),
      hartree: sum(excess.map((n, i) => n * field[i])) / 2,
    };
    for (const name in energies) expect(result.energies[name]).toBeCloseTo(energies[name], 6);
    const entropy = spins[0].entropy + spins[1].entropy;
    expect(result.freeEnergy).toBeCloseTo(sum(Object.values(energies)) - kT * entropy, 6);
    for (const name in filling) expect(result[name]).toBeCloseTo(filling[name], 9);
  });
});

test("a term of one's own is as good as the built-in one, in a Solver too", async () => {
  const system = grapheneModel({ size: [3, 3], boundary: "open" });
  const u = (site) => (site % 2 ? 2 : 5);
  const evaluate = ({ up, down }) => ({
    energy: sum(up.map((n, i) => u(i) * n * down[i])),
    potential: { up: Array.from(down, (n, i) => u(i) * n), down: up.map((n, i) => u(i) * n) },
  });
  const options = { electrons: 18, kT: 0.05, moments: "staggered", method: "poles", onWarning };
  const byOrbital = await selfConsistent(system, { ...options, hubbard: [5, 2] });
  const [solver, steps] = [new Solver(system), []];
  const terms = [{ name: "mine", evaluate }];
  const own = await solver.run("scf", system, { ...options, terms, onStep: (s) => steps.push(s) });
  await solver.dispose();
  expect(largestDifference(own.up.data, byOrbital.up.data)).toBeLessThan(1e-9);
  expect(own.energies.mine).toBeCloseTo(byOrbital.energies.hubbard, 8);
  expect(steps).toEqual(own.history);
});

test("a term that tells the spins apart only once the charge has moved still polarises them", async () => {
  const system = square(3, { disorder: 2 });
  const evaluate = ({ up, down, total }) => {
    // ½ Σ m (n − 1)²
    const [m, excess] = [up.map((n, i) => n - down[i]), total.map((n) => n - 1)];
    const slope = (sign) => excess.map((x, i) => m[i] * x + (sign * x * x) / 2);
    const energy = sum(excess.map((x, i) => (m[i] * x * x) / 2));
    return { energy, potential: { up: slope(1), down: slope(-1) } };
  };
  const terms = [{ name: "coupling", evaluate }];
  const result = await selfConsistent(system, { electrons: 9, kT: 0.3, terms, onWarning });
  const { potential } = evaluate({
    up: result.up.data,
    down: result.down.data,
    total: result.density.data,
  });
  const { density } = oneSpin(system, potential.down, result.mu, 0.3);
  expect(largestDifference(result.down.data, density)).toBeLessThan(1e-6);
  expect(result.magnetization).toBeLessThan(-1e-3);
});

test("a run that is cut short says so", async () => {
  const { warnings, controls } = listener();
  const options = { electrons: 14, kT: 0.1, hubbard: 4, maxSteps: 2, ...controls };
  const result = await selfConsistent(square(4, { disorder: 1 }), options);
  expect(result).toMatchObject({
    converged: false,
    steps: 2,
    magnetization: 0,
    spinResolved: true,
  });
  expect(warnings).toEqual([expect.stringMatching("not converged")]);
});

const constant = (potential, energy = 0) => [
  { name: "x", evaluate: () => ({ potential, energy }) },
];
test.each([
  [{}, "give an interaction"],
  [{ hubbard: [1, 2] }, "hubbard must have 4 values"],
  [{ hubbard: [1, 2, NaN, 4] }, "hubbard must be finite"],
  [{ hubbard: 1, spin: 1 }, "needs two spins"],
  [{ hubbard: 1, moments: "ferro" }, '"staggered", "random"'],
  [{ hubbard: 1, moments: [2, 0, 0, 0] }, "moments must be from -1 to 1"],
  [{ hubbard: 1, magnetization: 4 }, "from -3 to 3"],
  [{ hubbard: 1, tol: 0 }, "tolerance"],
  [{ hubbard: 1, maxSteps: 0 }, "maxSteps"],
  [{ hubbard: 1, neutral: 1 }, "setting of hartree"],
  [{ hartree: true }, "--onsite-coulomb"],
  [{ hartree: true, onsiteCoulomb: 0 }, "above zero"],
  [{ hartree: true, onsiteCoulomb: 5, permittivity: -1 }, "permittivity"],
  [{ hartree: true, onsiteCoulomb: 5, moments: "random" }, "tells the spins apart"],
  [{ xc: "lda" }, "three dimensions"],
  [{ terms: [{}] }, "name and evaluate"],
  [{ terms: constant([0]) }, "potential of 4 values"],
  [{ terms: constant([0, 0, NaN, 0]) }, "NaN at site 2"],
  [{ terms: constant([0, 0, 0, 0], null) }, "finite energy"],
])("%j is refused", async (options, words) => {
  const run = selfConsistent(square(2), { electrons: 3, kT: 0.1, ...options, onWarning() {} });
  await expect(run).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining(words),
  });
});

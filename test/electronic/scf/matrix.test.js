import { describe, expect, test } from "vitest";
import { energyOf } from "../../../src/electronic/scf/matrix/energy.js";
import * as terms from "../../../src/electronic/scf/matrix/terms.js";
import { variablesOf } from "../../../src/electronic/scf/matrix/variables.js";
import { hartreeTerm } from "../../../src/electronic/scf/terms/hartree.js";
import { hubbardTerm } from "../../../src/electronic/scf/terms/hubbard.js";
import { ldaTerm } from "../../../src/electronic/scf/terms/lda.js";
import { MATRIX_VARIABLES } from "../../../src/electronic/scf/terms/term.js";
import { bands, buildModel, density, selfConsistent, transmission } from "../../../src/index.js";
import { square } from "./lattices.js";

const run = (system, options) => selfConsistent(system, { threads: 1, ...options });
const sizeOf = ({ re, im }, k) => Math.hypot(re[k], im[k]);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const overZone = (n, f) =>
  mean(
    Array.from({ length: n * n }, (_, k) =>
      f(...[k % n, Math.floor(k / n)].map((m) => Math.cos((2 * Math.PI * m) / n))),
    ),
  );

describe("every term's slopes are those of its energy", () => {
  const u = Float64Array.of(1.5, -0.7, 2.2);
  const coulomb = (n) =>
    n.map((_, i) => n.reduce((sum, q, j) => sum + q / (1 + Math.abs(i - j)), 0));
  const hartree = (sites) => hartreeTerm({ exact: coulomb }, new Float64Array(sites).fill(0.2));
  const plain = ({ name, evaluate }) => ({ name, evaluate });
  test.each([
    plain(hubbardTerm(u)),
    plain(hartree(3)),
    plain(ldaTerm(2, 1)),
    terms.onSpinorRows(hartree(6), { up: Int32Array.of(0, 2, 4), down: Int32Array.of(1, 3, 5) }),
    terms.vectorHubbardTerm(u),
    terms.bondRepulsionTerm(0.8),
    terms.pairingTerm(u.map(Math.abs)),
    terms.bondPairingTerm(1.3),
  ])("$name", (term) => {
    const variables = variablesOf(MATRIX_VARIABLES, 3, Int32Array.of(0, 1, 0, 0, 0, 2, 2, 1, 0, 0));
    const x = new Float64Array(variables.length).map((_, k) => (k < 3) + 0.3 * Math.sin(k * k + 1));
    const at = (point) => energyOf([term], variables, point, false);
    const { slopes } = at(x);
    for (const part of term.variables ?? ["charge"]) {
      expect(Math.max(...slopes.slice(...variables.parts.get(part)).map(Math.abs))).toBeGreaterThan(
        0.1,
      );
    }
    slopes.forEach((slope, k) => {
      const [less, more] = [-1e-5, 1e-5].map(
        (step) => at(x.with(k, x[k] + step)).energies[term.name],
      );
      expect(slope).toBeCloseTo((more - less) / 2e-5, 8);
    });
  });
});

test.each([{ mu: -0.5 }, { electrons: 0.4 }, { electrons: 0.05, pairing: 10 }])(
  "a clean lattice obeys the gap equation at %o",
  async (filling) => {
    const [n, kT, pairing] = [10, 0.1, filling.pairing ?? 3];
    const result = await run(square([1, 1]), {
      ...filling,
      kMesh: [n, n],
      kT,
      pairing,
      tol: 1e-8,
      meanField: true,
    });
    const { mu, electrons } = result;
    const gap = sizeOf(result.gap, 0);
    const sum = (f) =>
      overZone(n, (x, y) => {
        const [xi, level] = [-2 * (x + y) - mu, Math.hypot(2 * (x + y) + mu, gap)];
        return (f(xi) * Math.tanh(level / (2 * kT))) / level;
      });
    expect(gap).toBeGreaterThan(0.2);
    expect(sum(() => pairing / 2)).toBeCloseTo(1, 6);
    expect(1 - sum((xi) => xi)).toBeCloseTo(filling.electrons ?? electrons, 6);
    const { energies } = await bands(result.meanField, { kpoints: [[0.25, 0]] });
    expect(energies.get(0, 1)).toBeCloseTo(Math.hypot(2 + mu, gap), 10);
  },
);

test("attraction on the bonds of a square lattice gives a d wave", async () => {
  const options = { electrons: 0.9, kMesh: [12, 12], kT: 0.05, bondPairing: 2, tol: 1e-8 };
  const { bondGap, mu } = await run(square([1, 1]), options);
  const gap = sizeOf(bondGap, 0);
  expect(gap).toBeGreaterThan(0.1);
  expect(Math.hypot(bondGap.re[0] + bondGap.re[1], bondGap.im[0] + bondGap.im[1])).toBeLessThan(
    1e-6,
  );
  const sum = overZone(12, (x, y) => {
    const level = Math.hypot(2 * (x + y) + mu, 2 * gap * (x - y));
    return ((x - y) ** 2 * Math.tanh(level / 0.1)) / level;
  });
  expect(sum).toBeCloseTo(1, 6);
});

test("a mesh gives what its supercell gives, with an overlap and spins that turn", async () => {
  const chain = (cells) =>
    buildModel({
      size: [cells],
      zeeman: [0.1, 0.05, 0.2],
      hoppings: [
        {
          cell: [1],
          value: [
            [-1, -0.2],
            [0.2, -1],
          ],
        },
      ],
      overlaps: [{ cell: [1], value: 0.1 }],
    });
  const options = {
    electronsPerCell: 0.8,
    kT: 0.1,
    tol: 1e-8,
    nonCollinear: true,
    hubbard: 0.5,
    bondRepulsion: 0.2,
    pairing: 4,
    gap: 1,
  };
  const cell = await run(chain(1), { ...options, kMesh: [5], method: "poles" });
  const whole = await run(chain(5), options);
  expect(sizeOf(cell.gap, 0)).toBeGreaterThan(0.2);
  expect(sizeOf(cell.gap, 0)).toBeCloseTo(sizeOf(whole.gap, 3), 6);
  expect(5 * cell.freeEnergy).toBeCloseTo(whole.freeEnergy, 6);
});

test("a normal lead meets a long superconductor with Andreev reflection alone", async () => {
  const wire = buildModel({ size: [60], boundary: "open", hoppings: [{ cell: [1], value: -1 }] });
  const pairing = Array.from({ length: 60 }, (_, i) => (i < 4 || i > 55 ? 0 : 3));
  const { meanField } = await run(wire, { mu: -0.3, kT: 0.02, pairing, meanField: true });
  const law = [
    [-1, 0],
    [0, 1],
  ];
  const leads = { leads: ["-x", "+x"], conservationLaws: [law, law], threads: 1 };
  const result = await transmission(meanField, { ...leads, energies: [0.01] });
  const [[normal], [andreev]] = result.blockTransmission[0];
  expect(normal + andreev).toBeCloseTo(1, 6);
  expect(andreev).toBeGreaterThan(0.8);
});

test("a run on the density alone gives P and W of its mean field", async () => {
  const state = {
    electrons: 16,
    kT: 0.1,
    densityMatrix: true,
    energyDensityMatrix: true,
    threads: 1,
  };
  const result = await run(square([4, 4]), { ...state, hubbard: 4, meanField: true });
  const again = await density(result.meanField, state);
  expect(Math.abs(result.moments.get(0, 0))).toBeGreaterThan(0.5);
  expect(again.density.get(0, 0, 0)).toBeCloseTo(result.up.get(0, 0), 6);
  for (const name of ["densityMatrix", "energyDensityMatrix"]) {
    expect(result[name].columns).toEqual(again[name].columns);
    result[name].re.forEach((value, e) => expect(value).toBeCloseTo(again[name].re[e], 6));
  }
});

test.each([
  [{ pairing: 2, hubbard: 1, magnetization: 1 }, /magnetization does not go with pairing/],
  [{ pairing: 2, spin: 1 }, /pairing needs two spins/],
  [{ pairing: -2 }, /must be 0 or more/],
  [{ hubbard: 2, gap: 0.1 }, /gap needs pairing/],
  [{ pairing: 2, gap: [1, 2] }, /must have 9 values, got 2/],
  [{ hubbard: 2, nonCollinear: true, moments: [1, 0] }, /three numbers/],
  [
    { terms: [{ name: "a", variables: ["pairs"], evaluate: () => ({ energy: 0 }) }] },
    /slope by pairs/,
  ],
  [{ terms: [{ name: "a", variables: ["gap"], evaluate: () => ({ energy: 0 }) }] }, /are among/],
])("%o is refused", async (options, message) => {
  await expect(run(square([3, 3]), { electrons: 8, kT: 0.1, ...options })).rejects.toThrow(message);
});

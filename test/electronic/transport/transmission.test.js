import { describe, expect, test } from "vitest";
import { andersonModel, buildModel, grapheneModel, transmission } from "../../../src/index.js";
import { backends } from "../../support/backends.js";
import { randomStream } from "../../support/random.js";
import { expectClose } from "../models/dense.js";
import { build, dagger, plus, solveDensely, unit, ZERO } from "./oracle.js";

const quiet = { threads: 1, onWarning: () => undefined };
const HOPPINGS = [
  { cell: [1, 0], value: -1 },
  { cell: [0, 1], value: -1 },
];
const square = (size, more) => buildModel({ size, boundary: "open", hoppings: HOPPINGS, ...more });
const leads = ["-x", "+x"];
const through = (result) => result.transmission.map((t) => t[1][0]);
const CHAIN = { cell: [[0]], hopping: [[-1]], coupling: [[-1]] };

describe("random devices agree with dense algebra", () => {
  const cases = Array.from({ length: 12 }, (_, seed) => ({
    seed,
    complex: seed % 2 > 0,
    hasOverlap: seed % 4 > 1,
    backend: backends[(seed >> 2) % backends.length],
  }));
  test.each(cases)("%o", async ({ seed, complex, hasOverlap, backend }) => {
    const random = randomStream(seed);
    const draw = (rows, columns, scale, isThere = () => true) =>
      build(rows, columns, (i, j) =>
        isThere(i, j)
          ? { re: scale * (random() - 0.5), im: complex ? scale * (random() - 0.5) : 0 }
          : ZERO,
      );
    const hermitian = (a) => plus(a, dagger(a));
    const [sites, isNear] = [22, (i, j) => Math.abs(i - j) < 3];
    const device = {
      matrix: hermitian(draw(sites, sites, 2, isNear)),
      overlap: hasOverlap
        ? plus(unit(sites), hermitian(draw(sites, sites, 0.1, isNear)))
        : undefined,
    };
    const three = [2, 3, 4].map((size, k) => {
      // The last hopping is singular, and the first two leads share a site.
      const blocks = (scale) => ({
        cell: hermitian(draw(size, size, scale / 3)),
        hopping: draw(size, size, scale, (i) => k < 2 || i < 2),
        coupling: draw(sites, size, scale, (i) => Math.abs(i - [1, 3, 20][k]) < 2),
      });
      const overlap = blocks(0.1);
      return {
        ...blocks(3),
        ...(hasOverlap && { overlap: { ...overlap, cell: plus(unit(size), overlap.cell) } }),
      };
    });
    const energy = random() - 0.5;
    const expected = solveDensely(device, three, energy);
    const options = { ...quiet, backend, leads: three, energies: [energy] };
    const result = await transmission(device, { ...options, injected: true, currents: true });
    expect(result.marked).toEqual([]);
    expect(Math.max(...result.modes[0])).toBeGreaterThan(0);
    const between = (t) => t.flatMap((row, a) => row.with(a, 0));
    expectClose(between(result.transmission[0]), between(expected.transmission), 1e-7);
    expectClose(result.injected.data, expected.injected, 1e-7);
    result.currents[0].forEach(({ from, to, current }, lead) =>
      expectClose(
        current,
        current.map((_, k) => expected.current(lead, from[k], to[k])),
        1e-7,
      ),
    );
    const { ldos } = await transmission(device, { ...options, ldos: true });
    const total = (i) =>
      [0, 1, 2].reduce((sum, lead) => sum + expected.injected[lead * sites + i], 0);
    expectClose(
      ldos.data,
      ldos.data.map((_, i) => total(i)),
      1e-7,
    );
  });
});

test("one impurity in a chain has its closed form", async () => {
  const result = await transmission([[0.7]], {
    ...quiet,
    leads: [CHAIN, CHAIN],
    from: -1.99,
    to: 1.99,
    points: 21,
  });
  expectClose(
    through(result),
    result.energies.map((e) => (4 - e * e) / (4.49 - e * e)),
    1e-12,
  );
});

test.each([5, 30])(
  "a clean wire of width %i has integer steps and a flat density",
  async (width) => {
    const energies = [-4.5, -3.3, -1.7, 0, 2.9];
    const result = await transmission(square([6, width]), {
      ...quiet,
      leads,
      energies,
      ldos: true,
    });
    const waves = Array.from({ length: width }, (_, n) => (Math.PI * (n + 1)) / (width + 1));
    energies.forEach((energy, k) => {
      const open = waves.filter((q) => Math.abs(energy + 2 * Math.cos(q)) < 2);
      expect(result.modes[k]).toEqual([open.length, open.length]);
      expectClose([through(result)[k]], [open.length], 1e-10);
      const share = (q) =>
        (2 * Math.sin(q) ** 2) /
        (width + 1) /
        Math.PI /
        Math.sqrt(4 - (energy + 2 * Math.cos(q)) ** 2);
      expectClose(
        [result.ldos.get(k, 3, 0, 0)],
        [open.reduce((sum, q) => sum + share(q), 0)],
        1e-10,
      );
    });
  },
);

test("modes of one λ and opposite directions are told apart, with an overlap too", async () => {
  // A zero term that reaches two cells would be dropped, so this one is merely tiny. It folds the band.
  const chain = (far) =>
    buildModel({
      size: [6],
      boundary: "open",
      hoppings: [
        { cell: [1], value: -1 },
        { cell: [2], value: far },
      ],
      overlaps: [{ cell: [1], value: 0.2 }],
      disorder: 1,
    });
  const [plain, folded] = await Promise.all(
    [0, 1e-30].map((far) =>
      transmission(chain(far), { ...quiet, leads, energies: [0, 1e-12], ldos: true }),
    ),
  );
  expect(folded.marked).toEqual([]);
  expectClose(through(folded), through(plain), 1e-10);
  expectClose(folded.ldos.data, plain.ldos.data, 1e-10);
});

test.each([
  ["a field, along x", square([7, 26], { flux: 0.03 }), leads],
  ["a field, along y", square([8, 5], { flux: 0.07 }), ["-y", "+y"]],
  ["a twisted tube", square([3, 6], { boundary: ["open", { twist: 1 }] }), leads],
  ["a tube with degenerate modes", square([3, 28], { boundary: ["open", "periodic"] }), leads],
  ["graphene in a field", grapheneModel({ size: [4, 13], boundary: "open", flux: 0.02 }), leads],
  [
    "a bar with long hoppings in a slanting field",
    buildModel({
      size: [3, 4, 2],
      boundary: "open",
      flux: [0.02, 0.05, 0.03],
      hoppings: [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
        [1, 2, 0],
        [0, 1, 1],
      ].map((cell, k) => ({ cell, value: -1 / (k + 1) })),
    }),
    ["-y", "+y"],
  ],
])("leads continue a clean sample without reflection: %s", async (_, sample, faces) => {
  const result = await transmission(sample, { ...quiet, leads: faces, energies: [-1.13, 0.81] });
  expect(result.marked).toEqual([]);
  expect(result.modes[0][0]).toBeGreaterThan(0);
  expectClose(
    through(result),
    result.modes.map(([count]) => count),
    1e-10,
  );
});

test("a Hall bar has plateaus at h/νe², and no resistance along them", async () => {
  const bar = square([72, 32], { flux: 0.04, disorder: 0.05 });
  const probes = ["-y:10..23", "+y:10..23", "-y:48..61", "+y:48..61"];
  const { resistances } = await transmission(bar, {
    ...quiet,
    leads: [...leads, ...probes],
    energies: [-3.5, -3.02],
    resistances: [[0, 1, 2, 3], "0,1,2,4"],
  });
  expectClose(resistances.flat().map(Math.abs), [1, 0, 1 / 2, 0], 1e-4);
});

test("results do not depend on the unit of energy", async () => {
  const scaled = async (t) => {
    const hoppings = HOPPINGS.map(({ cell }) => ({ cell, value: -t }));
    const sample = square([4, 4], { hoppings, disorder: t });
    const result = await transmission(sample, { ...quiet, leads, energies: [0.3 * t], ldos: true });
    return [...through(result), ...result.ldos.data.map((x) => x * t)];
  };
  for (const t of [1e-20, 1e12]) expectClose(await scaled(t), await scaled(1), 1e-11);
});

describe("an energy with no answer of its own is marked", () => {
  const reasonsOf = async (device, options) => {
    const warnings = [];
    const result = await transmission(device, {
      threads: 1,
      onWarning: (text) => warnings.push(text),
      ...options,
    });
    expect(warnings.length).toBe(result.marked.length);
    return { ...result, reasons: result.marked.map(({ index, reason }) => [index, reason]) };
  };

  test("at a band edge, but not 1e-10 from one", async () => {
    const result = await reasonsOf([[0]], {
      leads: [CHAIN, CHAIN],
      energies: [-2, -2 + 1e-10, -2 - 1e-10, 2],
    });
    expect(result.reasons).toEqual([
      [0, "band edge"],
      [3, "band edge"],
    ]);
    expectClose(through(result), [1, 1, 0, 0], 1e-9);
  });

  test("on a state bound below the band", async () => {
    const result = await reasonsOf([[-1.5]], { leads: [CHAIN, CHAIN], energies: [-2.5, -2.4] });
    expect(result.reasons).toEqual([[0, "bound state"]]);
  });

  test("on a state bound inside the band", async () => {
    const device = [
      [0, 0.3, 0.7],
      [0.3, 0.1, 0],
      [0.7, 0, 0.1],
    ];
    const lead = { ...CHAIN, coupling: [[-1], [0], [0]] };
    const result = await reasonsOf(device, { leads: [lead, lead], energies: [0.1], ldos: true });
    expect(result.reasons).toEqual([[0, "bound state"]]);
    expectClose([result.ldos.data[1] / result.ldos.data[2]], [9 / 49], 1e-6);
  });

  test("on the end state of a dimerised lead", async () => {
    const lead = {
      cell: [
        [0, 0.5],
        [0.5, 0],
      ],
      hopping: [
        [0, 0],
        [1, 0],
      ],
      coupling: [[1, 0]],
    };
    const result = await reasonsOf([[0.2]], { leads: [CHAIN, lead], energies: [0] });
    expect(result.marked).toMatchObject([{ reason: "end state", lead: 1 }]);
    expectClose(result.transmission[0].flat(), [1, 0, 0, 0], 1e-9);
  });
});

describe("integrals over energy", () => {
  const fermi = (x) => 1 / (1 + Math.exp(x));
  const clean = { ...quiet, leads: [CHAIN, CHAIN] };

  test("a warm chain conducts the Fermi function of its band edge", async () => {
    const energies = [-2.03, -1.99, -1.9];
    const result = await transmission([[0]], { ...clean, energies, kT: 0.02, spin: 2 });
    const expected = energies.map((mu) => 2 * fermi((-2 - mu) / 0.02));
    expectClose(
      result.conductance.map((g) => g[0][0]),
      expected,
      2e-5,
    );
    expect(result.integrationError).toBeLessThan(1e-5);
  });

  test("the current through an impurity has its closed form", async () => {
    const { leadCurrents } = await transmission([[1]], {
      ...clean,
      energies: [0.2],
      bias: 1,
      tol: 1e-7,
    });
    const primitive = (e) => e - Math.atanh(e / Math.sqrt(5)) / Math.sqrt(5);
    const current = primitive(0.7) - primitive(-0.3);
    expectClose(leadCurrents[0], [current, -current], 1e-7);
  });

  test("a warm current over a band edge has its closed form", async () => {
    const { leadCurrents } = await transmission([[0]], {
      ...clean,
      energies: [-2],
      bias: [0, 0.1],
      kT: 0.03,
    });
    const filled = (mu) => 0.03 * Math.log1p(Math.exp(mu / 0.03));
    expectClose(leadCurrents[0], [filled(0) - filled(0.1), filled(0.1) - filled(0)], 1e-6);
  });
});

test("two-terminal resistance is 1/T, and not a number where nothing flows", async () => {
  const options = {
    ...quiet,
    leads: [CHAIN, CHAIN],
    energies: [0, 3],
    resistances: [[0, 1, 0, 1]],
  };
  const { resistances } = await transmission([[1]], options);
  expectClose(resistances[0], [5 / 4], 1e-12);
  expect(resistances[1]).toEqual([NaN]);
});

test("a coupling is taken in every form", async () => {
  const forms = [
    [[0], [-1]],
    { shape: [2, 1], rows: [1], columns: [0], re: [-1] },
    { shape: [2, 1], indptr: [0, 0, 1], indices: [0], data: [-1] },
    { shape: [2, 1], get: (i) => -i },
  ];
  for (const coupling of forms) {
    const both = [
      { ...CHAIN, coupling: [[-1], [0]] },
      { ...CHAIN, coupling },
    ];
    const result = await transmission(
      [
        [0, -1],
        [-1, 1],
      ],
      { ...quiet, leads: both, energies: [0] },
    );
    expectClose(through(result), [4 / 5], 1e-12);
  }
});

const inField = square([4, 4], { flux: 0.1 });
test.each([
  [[[0]], [{ ...CHAIN, coupling: [[0]] }], "lead 0: it touches no site"],
  [[[0]], [CHAIN, { ...CHAIN, cell: [[{ re: 0, im: 1 }]] }], /lead 1: its cell.*Hermitian/],
  [{ matrix: [[0]], overlap: [[1]] }, [CHAIN], "lead 0: the device has an overlap"],
  [
    { matrix: [[0]], overlap: [[1]] },
    [{ ...CHAIN, overlap: { ...CHAIN, cell: [[1]] } }],
    "not positive definite",
  ],
  [{ ...inField, phases: undefined }, ["+x"], "has a phase that the crystal"],
  [square([4, 4], { flux: 0.1, boundary: ["open", "periodic"] }), ["+x"], "a field through a tube"],
  [inField, ["+y:2..4"], "no range of the cells 0..3 along x"],
  [andersonModel({ size: [3], boundary: "open" }), ["+y"], "no axis y"],
  [[[0]], [], "one lead at least"],
])("faulty leads are refused: %#", async (device, given, message) => {
  await expect(transmission(device, { leads: given, energies: [0] })).rejects.toThrow(message);
});

test("tunnelling keeps its digits far below the rounding of 1", async () => {
  const barrier = buildModel({
    size: [60],
    boundary: "open",
    hoppings: [{ cell: [1], value: -1 }],
    potential: () => 2.5,
  });
  const result = await transmission(barrier, { ...quiet, leads, energies: [0] });
  // The wave halves from site to site.
  expectClose([through(result)[0] * 2 ** 120], [1.44], 1e-10);
});

test("0 °C is 273.15 K, and not absolute zero", async () => {
  const chain = buildModel({
    size: [3],
    boundary: "open",
    unit: "ev",
    hoppings: [{ cell: [1], value: -1 }],
  });
  const options = { leads: ["-x", "+x"], energies: [2.01], temperature: "0 °C" };
  const { conductance } = await transmission(chain, options);
  // The band ends at 2 eV, and transmits fully below.
  const share = 1 / (1 + Math.exp(0.01 / (273.15 * 8.617333262e-5)));
  expect(conductance[0][1][0]).toBeCloseTo(-share, 5);
});

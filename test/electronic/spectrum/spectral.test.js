import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { andersonModel, bands, grapheneModel, spectral } from "../../../src/index.js";
import { readSystem } from "../../../src/io/system.js";
import { LINES, projector, worst } from "./lines-oracle.js";

const sweep = { from: -7, to: 8, energies: 46, broadening: 0.2, threads: 1 };
const row = ({ spectrum, energies }, k) => Array.from(energies, (_, e) => spectrum.get(k, e));

test.each([
  ["lorentzian", {}],
  [
    "gaussian",
    {
      vacancies: [
        [1, 1, 0],
        [2, 0, 0],
      ],
      boundary: "open",
    },
  ],
  ["lorentzian", { twist: 0.9, vacancies: [[0, 2, 1]] }],
])("%s lines of a disordered sample match a diagonalisation, with %j", async (lineShape, more) => {
  const system = grapheneModel({ size: [4, 3], disorder: 2, ...more });
  const kpoints = [
    [0, 0],
    [0.5, 0],
    [2 / 3, 1 / 3],
    [0.137, -1.41],
  ];
  const found = await spectral(system, { ...sweep, kpoints, lineShape });
  const of = projector(system, found);
  const slots = Array.from(
    { length: found.sites },
    (_, i) => system.geometry.lattice.slots?.[i] ?? i,
  );
  kpoints.forEach(([a, b], k) => {
    const [first, second] = [0, 1].map((orbital) => {
      const length = Math.sqrt(slots.filter((slot) => slot % 2 === orbital).length);
      const part = (f) =>
        slots.map((slot) =>
          slot % 2 === orbital
            ? f(2 * Math.PI * (a * Math.floor(slot / 6) + b * ((slot >> 1) % 3))) / length
            : 0,
        );
      return of([...part(Math.cos), ...part(Math.sin)]);
    });
    expect(
      worst(
        row(found, k),
        first.map((x, e) => x + second[e]),
      ),
    ).toBeLessThan(found.errorBound);
  });
  expect(found.errorBound).toBeLessThan(1e-11);
});

test("a clean sample that tells k from −k has its crystal's bands, to the tolerance", async () => {
  const bytes = readFileSync(new URL("../../../examples/haldane.json", import.meta.url));
  const haldane = await readSystem({ "haldane.json": bytes });
  const kpoints = [
    [2 / 3, 1 / 3],
    [1 / 3, 2 / 3],
    [1 / 24, 5 / 24],
  ];
  const levels = (await bands(haldane.crystal, { kpoints })).energies;
  const found = await spectral(haldane, { ...sweep, kpoints, tol: 1e-6 });
  kpoints.forEach((_, k) => {
    const exact = found.energies.map((energy) =>
      [0, 1].reduce((sum, n) => sum + LINES.lorentzian(energy - levels.get(k, n), 0.2), 0),
    );
    expect(worst(row(found, k), exact)).toBeLessThan(1e-6);
  });
  expect(worst(row(found, 0), row(found, 1))).toBeGreaterThan(0.1);
});

test("a twist moves the wave vectors that fit, and not the band", async () => {
  const k = (2 + 0.9 / (2 * Math.PI)) / 9;
  const found = await spectral(andersonModel({ size: [9], disorder: 0, twist: 0.9 }), {
    ...sweep,
    kpoints: [[k]],
  });
  const exact = found.energies.map((energy) =>
    LINES.lorentzian(energy - 1 + Math.cos(2 * Math.PI * k), 0.2),
  );
  expect(worst(row(found, 0), exact)).toBeLessThan(1e-11);
});

test("more k-points than share a product each keep their own row", async () => {
  const kpoints = Array.from({ length: 300 }, (_, n) => [n / 7]);
  const found = await spectral(andersonModel({ size: [7], disorder: 0 }), {
    ...sweep,
    kpoints,
    lineShape: "gaussian",
  });
  kpoints.forEach(([k], n) => {
    const exact = found.energies.map((energy) =>
      LINES.gaussian(energy - 1 + Math.cos(2 * Math.PI * k), 0.2),
    );
    expect(worst(row(found, n), exact)).toBeLessThan(1e-11);
  });
});

const chain = andersonModel({ size: [2], boundary: "open" });
test.each([
  [chain.matrix, {}, /position in a lattice/],
  [
    chain,
    {
      overlap: [
        [1, 0.1],
        [0.1, 1],
      ],
    },
    /has an overlap/,
  ],
  [chain, { kpoints: [[0, 0.5]] }, /k2 must be 0/],
  [chain, { energies: 1e12 }, /of memory/],
  [chain, { tol: 0 }, /tolerance/],
])("refuses what it cannot unfold: %#", (system, options, message) =>
  expect(spectral(system, { ...sweep, kpoints: [[0]], ...options })).rejects.toThrow(message),
);

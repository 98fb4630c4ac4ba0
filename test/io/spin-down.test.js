import { expect, test } from "vitest";
import { density, ldos } from "../../src/electronic/index.js";
import { readSystem } from "../../src/io/system.js";

const bytes = (text) => new TextEncoder().encode(text);
const chain = (energy, value, more) =>
  bytes(
    JSON.stringify({
      ...{ formatVersion: 1, size: [6], orbitals: [{ energy }], hoppings: [{ cell: [1], value }] },
      ...{ overlaps: [{ cell: [1], value: 0.1 }], ...more },
    }),
  );
const both = (down, options) =>
  readSystem(
    { "up.json": chain(-0.4, -1), "down.json": down },
    { spinDown: "down.json", ...options },
  );
const levelsOf = (energy, hopping) =>
  [0, 1, 2, 3, 4, 5]
    .map((n) => 2 * Math.cos((Math.PI * n) / 3))
    .map((sum) => (energy + hopping * sum) / (1 + 0.1 * sum));
const LEVELS = [levelsOf(-0.4, -1), levelsOf(0.5, -0.7)];
const meanOf = (of) =>
  LEVELS.map((levels) => levels.reduce((sum, level) => sum + of(level) / 6, 0));

test.each([
  [{}, {}],
  [{ supercell: [1] }, { kMesh: [6] }],
  [{ supercell: [2] }, { kMesh: [3], method: "poles" }],
])("two channels share one μ: %j %j", async (read, mesh) => {
  const system = await both(chain(0.5, -0.7), read);
  const found = await density(system, { electronsPerCell: 0.9, kT: 0.1, ...mesh });
  const [up, down] = meanOf((level) => 1 / (1 + Math.exp((level - found.mu) / 0.1)));
  expect(up + down).toBeCloseTo(0.9, 7);
  expect([...found.density.data.subarray(0, 2)]).toEqual(
    [up, down].map((n) => expect.closeTo(n, 7)),
  );
  const { local } = await ldos(system, { energies: [0.2], broadening: 0.3, ...mesh });
  const states = meanOf((level) => 0.3 / Math.PI / ((level - 0.2) ** 2 + 0.09));
  expect([...local.data.subarray(0, 2)]).toEqual(states.map((n) => expect.closeTo(n, 10)));
});

test.each([
  [{ size: [5] }, "number of rows"],
  [{ boundary: "open" }, "boundaries"],
  [{ unit: "ev" }, "unit"],
  [{ overlaps: undefined }, "basis"],
  [{ spinors: true }, "both spins already"],
])("a second channel with %j is refused", (more, message) =>
  expect(both(chain(0, 1, more))).rejects.toThrow(message),
);

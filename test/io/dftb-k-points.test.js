import { expect, test } from "vitest";
import { countBelow, density, ldos } from "../../src/electronic/index.js";
import { readSystem } from "../../src/io/system.js";

// Two orbitals, joined by −1 within a cell and by −0.5 across it, with an overlap of −0.1 times that.
const bondAt = (k) => [-1 - 0.5 * Math.cos(2 * Math.PI * k), -0.5 * Math.sin(2 * Math.PI * k)];
const square = (waves, diagonal, factor) =>
  [`# REAL NALLORB NKPOINT\n F 2 ${waves.length}`]
    .concat(
      waves.map((k, point) => {
        const [re, im] = bondAt(k).map((part) => factor * part);
        return `# IKPOINT\n ${point + 1}\n# MATRIX\n${diagonal} 0 ${re} ${im}\n${re} ${-im} ${diagonal} 0`;
      }),
    )
    .join("\n") + "\n";
const WAVES = [0, 0.25, 0.5];
const FOLDING = "SupercellFolding {\n4 0 0\n0 1 0\n0 0 1\n0 0 0\n}";

function read(list, options, more) {
  const texts = {
    "hamsqr1.dat": square(WAVES, 0, 1),
    "oversqr.dat": square(WAVES, 1, -0.1),
    ...(list && { "dftb_pin.hsd": `Hamiltonian = DFTB {\n  KPointsAndWeights = ${list}\n}\n` }),
    ...more,
  };
  const files = Object.entries(texts).map(([name, text]) => [name, new TextEncoder().encode(text)]);
  return readSystem(Object.fromEntries(files), options);
}

const sumOver = (weights, of) =>
  WAVES.reduce((sum, k, point) => {
    const bond = Math.hypot(...bondAt(k));
    return sum + weights[point] * (of(-bond / (1 + 0.1 * bond)) + of(bond / (1 - 0.1 * bond)));
  }, 0);

test.each([
  [FOLDING, [0.25, 0.5, 0.25], "dense"],
  [FOLDING, [0.25, 0.5, 0.25], "poles"],
  ["{\n0 0 0 1.0\n0.25 0 0 1.5\n0.5 0 0 2.5\n}", [0.2, 0.3, 0.5], "auto"],
])("the weights of %j", async (list, weights, method) => {
  const system = await read(list);
  const found = await density(system, { electrons: 1.3, kT: 0.2, method });
  const filled = (level) => 2 / (1 + Math.exp((level - found.mu) / 0.2));
  expect(sumOver(weights, filled)).toBeCloseTo(1.3, 7);
  expect(found.density.data[0]).toBeCloseTo(0.65, 7);
  expect(found.energy).toBeCloseTo(
    sumOver(weights, (level) => level * filled(level)),
    7,
  );
  const { total } = await ldos(system, { energies: [-1], broadening: 0.1, method });
  expect(total[0]).toBeCloseTo(
    sumOver(weights, (level) => 0.1 / Math.PI / ((level + 1) ** 2 + 0.01)),
    10,
  );
});

test("two spin channels, each written as half", async () => {
  const halves = { "hamsqr1.dat": square(WAVES, 0, 0.5), "hamsqr2.dat": square(WAVES, 0, 0.4) };
  const system = await read(FOLDING, { spinDown: "hamsqr2.dat" }, halves);
  const { energy } = await density(system, { electrons: 2, kT: 0 });
  expect(energy).toBeCloseTo(1.8 * sumOver([0.25, 0.5, 0.25], (level) => Math.min(level, 0)), 10);
});

test("what would leave a k-point or an option out is refused", async () => {
  const state = { mu: 0, kT: 0.1 };
  await expect(read()).rejects.toThrow("keep the run's dftb_pin.hsd");
  await expect(read(FOLDING.replace("4", "6"))).rejects.toThrow("do not match");
  await expect(read("Klines {\n1 0 0 0\n2 0.5 0 0\n}")).rejects.toThrow("have no weights");
  await expect(read(FOLDING, {}, { "oversqr.dat": square([0], 1, 0.1) })).rejects.toThrow(
    "same k-points",
  );
  await expect(density(await read(FOLDING, { disorder: 0.1 }), state)).rejects.toThrow(
    "changes its matrices",
  );
  const system = await read(FOLDING);
  await expect(density(system, { ...state, kMesh: [4] })).rejects.toThrow("its own k-points");
  await expect(density(system, { ...state, densityMatrix: true })).rejects.toThrow(
    "no density matrix",
  );
  await expect(countBelow(system, 0)).rejects.toThrow("only density and ldos");
});

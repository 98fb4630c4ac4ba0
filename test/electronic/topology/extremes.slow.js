// Lattice Dirac models with random, narrow gaps. Their invariants follow from the signs of the mass
// at the points where −k is k.
import { expect, it } from "vitest";
import { couplingsFrom } from "../../../src/electronic/system/crystal.js";
import { topology } from "../../../src/index.js";
import { randomStream } from "../../support/random.js";

const matrix = (...entries) => [entries.slice(0, 2), entries.slice(2)];
const ONE = matrix([1, 0], [0, 0], [0, 0], [1, 0]);
const PAULI = [
  matrix([0, 0], [1, 0], [1, 0], [0, 0]),
  matrix([0, 0], [0, -1], [0, 1], [0, 0]),
  matrix([1, 0], [0, 0], [0, 0], [-1, 0]),
];
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const kron = (a, b) =>
  [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => times(a[i >> 1][j >> 1], b[i & 1][j & 1])));

/** (mass + Σ b_a cos q_a) Γ₀ + speed Σ sin q_a Γ_a. Without `spin`, the q are sheared and moved off the mesh. */
function dirac(random, mass, b, speed, spin) {
  const gammas = spin
    ? [kron(PAULI[2], ONE), ...PAULI.map((s) => kron(PAULI[0], s))]
    : [PAULI[2], PAULI[0], PAULI[1]];
  const terms = [];
  const add = ([dx, dy, dz], factor, block = []) =>
    block.forEach((row, from) =>
      row.forEach((entry, to) => {
        const [re, im] = times(factor, entry);
        terms.push(
          { dx, dy, dz, from, to, re, im },
          { dx: -dx, dy: -dy, dz: -dz, from: to, to: from, re, im: -im },
        );
      }),
    );
  add([0, 0, 0], [mass / 2, 0], gammas[0]);
  b.forEach((size, axis) => {
    const cell = axis === 0 && !spin ? [1, Math.floor(3 * random()), 0] : [0, 0, 0].with(axis, 1);
    const angle = spin ? 0 : 7 * random();
    const phase = [Math.cos(angle), Math.sin(angle)];
    add(cell, times(phase, [size / 2, 0]), gammas[0]);
    add(cell, times(phase, [0, -speed / 2]), gammas[axis + 1]);
  });
  const orbitals = [0, 1].flatMap(() =>
    Array(spin ? 2 : 1).fill({ position: [random(), random(), 0] }),
  );
  return { dimension: b.length, orbitals, hamiltonian: couplingsFrom(terms) };
}

function nearTransition(seed, dimension) {
  const random = randomStream(seed);
  const sign = () => (random() < 0.5 ? -1 : 1);
  const b = Array.from({ length: dimension }, () => 0.3 + random());
  const mass = b.reduce((sum, size) => sum + sign() * size, sign() * 10 ** (-4 * random()));
  const corners = Array.from({ length: 2 ** dimension }, (_, bits) =>
    b.map((_, axis) => (bits >> axis) & 1),
  );
  const inverted = corners.filter(
    (at) => b.reduce((sum, size, axis) => sum + (1 - 2 * at[axis]) * size, mass) < 0,
  );
  return { random, b, mass, speed: 10 ** (-2 * random()), inverted };
}

const SEEDS = Array.from({ length: 12 }, (_, k) => k + 1);

it.each(SEEDS)(
  "the Chern number counts the inverted corners with their signs, seed %i",
  async (seed) => {
    const { random, b, mass, speed, inverted } = nearTransition(seed, 2);
    const { chern } = await topology(dirac(random, mass, b, speed), { bands: 1, threads: 1 });
    expect(chern).toBe(inverted.reduce((sum, [x, y]) => sum + (x === y ? -1 : 1), 0));
  },
);

it.each(SEEDS)("Z₂ is the parity of the inverted corners, seed %i", async (seed) => {
  const { random, b, mass, speed, inverted } = nearTransition(seed, 2 + (seed % 2));
  const { z2 } = await topology(dirac(random, mass, b, speed, true), {
    bands: 2,
    z2: true,
    threads: 1,
  });
  const weak =
    b.length === 3 ? b.map((_, axis) => inverted.filter((at) => at[axis]).length % 2) : [];
  expect(z2).toEqual([inverted.length % 2, ...weak]);
});

it.each(SEEDS)("a close pair of Weyl points is found, seed %i", async (seed) => {
  const { random, b, speed } = nearTransition(seed, 3);
  const crystal = dirac(random, 0.1 * 10 ** (-4 * random()) - b[0] - b[1] - b[2], b, speed);
  await expect(topology(crystal, { bands: 1, threads: 1 })).rejects.toThrow(/closes at k/);
});

import { expect, test } from "vitest";
import { checkAtoms } from "../../../src/electronic/models/structure/atoms.js";
import { forEachPair } from "../../../src/electronic/models/structure/neighbours.js";
import { SmoothSum } from "../../../src/electronic/scf/coulomb/smooth-sum.js";
import { erfc } from "../../../src/electronic/scf/coulomb/split.js";
import { randomStream } from "../../support/random.js";
import { largestDifference } from "../systems.js";

function potentialOf(given, charges) {
  const atoms = checkAtoms(given);
  const sum = new SmoothSum(atoms, [6, 11]);
  const potential = sum.potential(Float64Array.from(charges));
  forEachPair(atoms, sum.radius, (atom, { atom: other, r }) => {
    potential[atom] += (charges[other] * erfc(sum.beta * r)) / r;
    potential[other] += (charges[atom] * erfc(sum.beta * r)) / r;
  });
  return potential;
}

test("a cloud of charges has the potential of the direct sum", () => {
  const random = randomStream(2);
  const positions = Array.from({ length: 60 }, () => [20, 13, 0].map((side) => side * random()));
  const charges = positions.map(() => random() - 0.3);
  const distance = (a, b) => Math.hypot(...a.map((x, k) => x - b[k])) || Infinity;
  const exact = positions.map((a) =>
    positions.reduce((v, b, j) => v + charges[j] / distance(a, b), 0),
  );
  expect(largestDifference(potentialOf({ positions }, charges), exact)).toBeLessThan(1e-7);
});

test.each([
  ["a chain", [[2, 0, 0]], 2 * Math.LN2],
  [
    "a sheet",
    [
      [1, 1, 0],
      [1, -1, 0],
    ],
    1.6155426267,
  ],
  [
    "rock salt",
    [
      [1, 1, 0],
      [1, 0, 1],
      [0, 1, 1],
    ],
    1.7475645946,
  ],
])("%s has Madelung's constant", (_, cell, constant) => {
  const latticeVectors = cell.map((vector) => vector.map((x) => 2.5 * x));
  const positions = [
    [0.1, 0.2, 0.3],
    [2.6, 0.2, 0.3],
  ];
  expect(2.5 * potentialOf({ positions, latticeVectors }, [1, -1])[1]).toBeCloseTo(constant, 6);
});

test("one charge in a cube has Wigner's constant", () => {
  const latticeVectors = [
    [7, 0, 0],
    [0, 7, 0],
    [0, 0, 7],
  ];
  expect(7 * potentialOf({ positions: [1, 2, 3], latticeVectors }, [1])[0]).toBeCloseTo(
    -2.8372974795,
    6,
  );
});

// Forces and stress against central differences of the free energy.
import { expect } from "vitest";
import { combination, volumeOf } from "../../../src/electronic/system/frame.js";
import { randomStream } from "../../support/random.js";

const STEP = 2e-4;

/** Along one random direction of all positions, and one random strain. `solve` takes atoms. */
export async function expectSlopes(atoms, solve, within = 1e-5) {
  const random = randomStream(3);
  const result = await solve(atoms);
  const expectSlope = async (expected, moved) => {
    const [ahead, behind] = [await solve(moved(STEP)), await solve(moved(-STEP))];
    expect(Math.abs(expected)).toBeGreaterThan(1e3 * within);
    expect(Math.abs((ahead.freeEnergy - behind.freeEnergy) / (2 * STEP) - expected)).toBeLessThan(
      within,
    );
  };
  const direction = atoms.positions.map((place) => place.map(() => random() - 0.5));
  await expectSlope(
    direction.flat().reduce((sum, x, k) => sum - x * result.forces.data[k], 0),
    (t) => ({
      ...atoms,
      positions: atoms.positions.map((place, a) => place.map((x, k) => x + t * direction[a][k])),
    }),
  );
  if (!result.stress) return result;
  const six = Array.from({ length: 6 }, () => 0.4 * (random() - 0.3));
  const strain = [0, 1, 2].map((a) => [0, 1, 2].map((b) => six[a === b ? a : 2 + a + b]));
  const strained = (t) => (vector) => combination(vector, strain).map((x, k) => vector[k] + t * x);
  await expectSlope(
    volumeOf(atoms.latticeVectors) *
      strain.flat().reduce((sum, x, k) => sum + x * result.stress.data[k], 0),
    (t) => ({
      ...atoms,
      positions: atoms.positions.map(strained(t)),
      latticeVectors: atoms.latticeVectors.map(strained(t)),
    }),
  );
  return result;
}

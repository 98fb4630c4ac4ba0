import { describe, expect, test } from "vitest";
import { algebraOn } from "../../../src/linalg/dense/algebra.js";
import { zeros } from "../../../src/linalg/dense/matrix.js";
import { chainEnds } from "../../../src/linalg/open/half-chain.js";
import { backends } from "../../support/backends.js";

function matrixOf(size, element) {
  const a = zeros(size, size);
  a.re.forEach((_, at) => (a.re[at] = element(at % size, Math.floor(at / size))));
  return a;
}

/** The corner of (H − E − i0)⁻¹ for a half chain with the hopping −1: g = 1/(−E − g). */
function cornerOfChain(energy) {
  const root = Math.sqrt(Math.abs(4 - energy ** 2));
  if (Math.abs(energy) < 2) return [-energy / 2, root / 2];
  return [(-energy + Math.sign(energy) * root) / 2, 0];
}

describe.each(backends)("on %s", (backend) => {
  const ends = (cell, forward, splits = true) =>
    chainEnds(algebraOn(backend), cell, forward, [1, -1], { splits });

  // From 24 rows the sign function takes the place of a Schur form.
  test.each([
    [1, 0.3],
    [1, -7],
    [5, 1.1],
    [30, 0.37],
    [30, -3.9],
    [30, 1e3],
  ])("a strip of %i rows at %d ends as the sum of its transverse waves", (width, energy) => {
    const cell = matrixOf(width, (i, j) => (i === j ? -energy : -Number(Math.abs(i - j) === 1)));
    const forward = matrixOf(width, (i, j) => -Number(i === j));
    const angles = Array.from({ length: width }, (_, m) => (Math.PI * (m + 1)) / (width + 1));
    const along = angles.map((q) => energy + 2 * Math.cos(q));
    const exact = (part) =>
      matrixOf(width, (i, j) =>
        angles.reduce((sum, q, m) => {
          const weight = (2 / (width + 1)) * Math.sin(q * (i + 1)) * Math.sin(q * (j + 1));
          return sum + weight * cornerOfChain(along[m])[part];
        }, 0),
      ).re;
    const near = (values) => Array.from(values, (value) => expect.closeTo(value, 9));
    for (const { corner, channels } of [...ends(cell, forward), ...ends(cell, forward, false)]) {
      expect([[...corner.re], [...corner.im]]).toEqual([near(exact(0)), near(exact(1))]);
      expect(channels.columns).toBe(along.filter((e) => Math.abs(e) < 2).length);
    }
  });

  test("a wave that stands still, and a state at the end, are named", () => {
    const number = (value) => matrixOf(1, () => value);
    expect(ends(number(2), number(-1))).toEqual(["band edge", "band edge"]);
    // Su, Schrieffer and Heeger's chain, cut through its strong bonds.
    const weak = matrixOf(2, (i, j) => (i === j ? 0 : 0.5));
    const strong = matrixOf(2, (i, j) => Number(i === 1 && j === 0));
    expect(ends(weak, strong)).toEqual(["end state", "end state"]);
  });
});

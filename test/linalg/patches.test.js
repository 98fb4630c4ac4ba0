import { describe, expect, test } from "vitest";
import { instructionSets } from "../../src/linalg/kernels/native/machine.js";
import {
  AREA,
  IN_DOUBLES,
  patchKernel,
  patchMemory,
  TRANSPOSED,
} from "../../src/linalg/kernels/patches.js";
import { numbersAt } from "../../src/linalg/patches/matrix.js";
import { clusterRanks } from "../../src/linalg/patches/order.js";
import { matrixOf, randomStream } from "../support/random.js";

describe.each([...instructionSets(), "wasm"])("the sum of patches on %s", (name) => {
  test.each([0, IN_DOUBLES])(
    "is right for every transposition, with the precision flag %i",
    (precision) => {
      const kernel = patchKernel(patchMemory(name === "wasm" ? name : "native", 2 ** 17), name);
      const random = randomStream(5);
      const [a, b, d, out, scratch] = [10, 20, 30, 40, 50].map((slot) => 4 * slot + precision);
      for (const place of [a, b, d])
        numbersAt(kernel, place).set(Array.from({ length: AREA }, () => random() - 0.5));
      const element = (place, i, j) =>
        numbersAt(kernel, place)[place & TRANSPOSED ? j + 16 * i : i + 16 * j];
      const terms = [0, 1, 2, 3].map((k) => [a | (k & 1), b | (k >> 1)]);
      new Int32Array(kernel.buffer, kernel.origin + 1024).set(terms.flat());

      const square = kernel.sum(4, 128, d, 5, out, 0.5, -2, 3, precision ? 0 : Infinity, scratch);
      const expected = Array.from({ length: AREA }, (_, at) => {
        const [i, j] = [at % 16, at >> 4];
        let sum = -2 * element(d, i, j) + (i === j && i < 5 ? 3 : 0);
        for (const [left, right] of terms)
          for (let k = 0; k < 16; k++) sum += 0.5 * element(left, i, k) * element(right, k, j);
        return sum;
      });
      const worst = Math.max(...expected.map((x, at) => Math.abs(x - numbersAt(kernel, out)[at])));
      expect(worst).toBeLessThan(precision ? 1e-14 : 1e-6);
      expect(Math.sqrt(square)).toBeCloseTo(Math.hypot(...expected), 5);
    },
  );
});

test("the strips of shuffled rings that do not touch are runs of neighbours", () => {
  const [length, size] = [160, 320];
  const siteOf = (k) => (77 * k) % size;
  const entries = Array.from({ length: size }, (_, k) => {
    const next = k - (k % length) + ((k + 1) % length);
    return [
      [siteOf(k), siteOf(k), 1],
      [siteOf(k), siteOf(next), 1],
      [siteOf(next), siteOf(k), 1],
    ];
  });
  const ranks = clusterRanks(matrixOf(size, entries.flat()), 16);
  expect(new Set(ranks).size).toBe(size);
  const cutBonds = entries.filter(([, [i, j]]) => ranks[i] >> 4 !== ranks[j] >> 4);
  expect(cutBonds.length).toBeLessThanOrEqual(1.5 * (size / 16));
});

import { expect } from "vitest";
import { buildModel, states } from "../../../src/electronic/index.js";
import { eigenstates } from "../../support/eigenstates.js";

function times(matrix, { re, im = re.map(() => 0) }) {
  if (!matrix) return { re, im };
  const y = { re: re.map(() => 0), im: re.map(() => 0) };
  for (let i = 0; i < matrix.size; i++) {
    for (let e = matrix.rowStart[i]; e < matrix.rowStart[i + 1]; e++) {
      const [j, a, b] = [matrix.columns[e], matrix.re[e], matrix.im?.[e] ?? 0];
      y.re[i] += a * re[j] - b * im[j];
      y.im[i] += a * im[j] + b * re[j];
    }
  }
  return y;
}

export function denseLevels(system) {
  const embed = Boolean(system.matrix.im ?? system.overlap?.im);
  return eigenstates(system, embed).levels.filter((_, k) => !embed || k % 2 === 0);
}

/** The distances are the least of `levels`, and the vectors are orthonormal eigenvectors, by both methods. */
export async function check(system, levels, options, scale = 1) {
  if (levels.length <= 500)
    await checkMethod(system, levels, { ...options, method: "dense" }, scale);
  return checkMethod(system, levels, { ...options, method: "lanczos" }, scale);
}

async function checkMethod(system, levels, options, scale) {
  const warnings = [];
  const result = await states(system, { ...options, onWarning: (text) => warnings.push(text) });
  const { energies, vectors } = result;
  const distances = (list) => Float64Array.from(list, (e) => Math.abs(e - options.near)).sort();
  const [got, wanted] = [distances(energies), distances(levels)];
  expect(got).toHaveLength(options.count);
  expect([...energies]).toEqual([...energies.toSorted()]);
  const worst = { energy: 0, residual: 0, overlap: 0 };
  vectors.forEach((x, k) => {
    worst.energy = Math.max(worst.energy, Math.abs(got[k] - wanted[k]) / scale);
    const [hx, sx] = [times(system.matrix, x), times(system.overlap ?? system.mass, x)];
    const square = hx.re.reduce(
      (sum, re, i) =>
        sum + (re - energies[k] * sx.re[i]) ** 2 + (hx.im[i] - energies[k] * sx.im[i]) ** 2,
      0,
    );
    worst.residual = Math.max(worst.residual, Math.sqrt(square) / scale);
    const weighted = times(system.overlap, x);
    vectors.slice(0, k + 1).forEach(({ re, im }, l) => {
      let [a, b] = [l === k ? -1 : 0, 0];
      for (let i = 0; i < re.length; i++) {
        a += re[i] * weighted.re[i] + (im ? im[i] * weighted.im[i] : 0);
        b += re[i] * weighted.im[i] - (im ? im[i] * weighted.re[i] : 0);
      }
      worst.overlap = Math.max(worst.overlap, Math.hypot(a, b));
    });
  });
  expect(worst.energy).toBeLessThan(1e-10);
  expect(worst.residual).toBeLessThan(1e-10);
  expect(worst.overlap).toBeLessThan(1e-12);
  const ties = wanted
    .slice(options.count)
    .filter((distance) => distance < got.at(-1) + 1e-11 * scale);
  expect(result.leftOut).toBe(ties.length);
  expect(warnings).toHaveLength(result.leftOut > 0 ? 1 : 0);
  return result;
}

export const chain = (size) =>
  buildModel({ size: [size], boundary: "open", hoppings: [{ cell: [1], value: -1 }] });
export const square = (side) =>
  buildModel({
    size: [side, side],
    hoppings: [
      [1, 0],
      [0, 1],
    ].map((cell) => ({ cell, value: -1 })),
  });
export const mesh = (side, level) =>
  Array.from({ length: side ** 2 }, (_, k) =>
    level((2 * Math.PI * Math.floor(k / side)) / side, (2 * Math.PI * k) / side),
  );
